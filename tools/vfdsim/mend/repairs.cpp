#include "tools/vfdsim/mend/repairs.h"

#include <fmt/format.h>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/mend/wait_call.h"

namespace vfdsim::mend {
namespace {

bool is_within_transfer(const Shortfall& interval) {
  return interval.to.cause.transfer != 0 && interval.to.cause.transfer == interval.from.cause.transfer;
}

/// To three digits.
std::int64_t rounded_down(std::int64_t hertz) {
  constexpr std::int64_t kFourDigits = 1000;
  std::int64_t unit = 1;
  while (hertz / unit >= kFourDigits) unit *= 10;
  return hertz / unit * unit;
}

void slow_the_spi(const Shortfall& interval, Sources& sources, Repairs& repairs) {
  const std::int64_t was = interval.to.cause.spi_hertz;
  const Time taken = interval.limit - interval.missing;
  // An edge's time is rounded to a picosecond.
  const double share = static_cast<double>(taken + 1) / static_cast<double>(interval.limit);
  const std::int64_t hertz = rounded_down(static_cast<std::int64_t>(static_cast<double>(was) * share));
  if (taken <= 0 || hertz == 0) {
    repairs.obstacles[interval.rule->name] = "the SPI makes both edges at once, whatever its rate; check its mode";
    return;
  }
  if (!repairs.rate) repairs.rate = Repairs::Rate{};
  Repairs::Rate& rate = *repairs.rate;
  rate.rules.insert(interval.rule->name);
  if (rate.hertz != 0 && rate.hertz <= hertz) return;
  rate = {hertz, was, find_rate_setting(sources, sources.stack_of(interval.to.cause.site), was, hertz), rate.rules};
}

/// What a slower SPI adds between two of its transfers.
Time gain_from(const std::optional<Repairs::Rate>& rate, const Shortfall& interval) {
  if (!rate || interval.from.cause.transfer == 0 || interval.to.cause.transfer == 0) return 0;
  const Time of_a_period = kSecond / rate->hertz - kSecond / rate->was;
  return interval.from.kind() == interval.to.kind() ? of_a_period : of_a_period / 2;
}

/// A wait within a byte also serves the gaps around it, and so is settled first.
int stage_of(const Shortfall& interval, const BusSpec& bus) {
  const auto is_of_a_bit = [&](const EdgeLog::Edge& edge) {
    return bus.pins[edge.pin].role != PinRole::kSelect && bus.pins[edge.pin].role != PinRole::kReset;
  };
  if (is_between_bytes(*interval.rule)) return 2;
  if (!is_of_a_bit(interval.from) || !is_of_a_bit(interval.to)) return 3;
  return interval.from.kind() == interval.to.kind() ? 1 : 0;
}

struct PlacedWait {
  SourceLine anchor;
  int stage;
};

bool lengthens(const WaitPlace& place, const PlacedWait& wait, const Shortfall& interval, int stage, Sources& sources) {
  // A whole period of the clock holds every wait of a bit.
  if (stage == 1) return wait.stage == 0;
  const Stack& stack =
      sources.stack_of((place.side == WaitPlace::Side::kAfter ? interval.from : interval.to).cause.site);
  return wait.stage <= stage &&
         std::ranges::any_of(stack, [&](const SourceLine& frame) { return frame.is_same_line(wait.anchor); });
}

std::string describe_wait(const WaitPlace& place, Time lasts, Sources& sources) {
  const SourceText& file = sources.text_of(place.file);
  const SourceStatement& statement = file.statement(place.statement);
  const WaitCall call = call_to_wait(lasts, sources.dialect(), file);
  const bool is_after = place.side == WaitPlace::Side::kAfter;
  const std::string what = call.code.empty() ? "a wait of " + format_time_rounded_up(lasts)
                                             : call.code.substr(0, call.code.find_last_not_of(';') + 1);
  const std::string side = is_after ? "after" : "before";
  const std::string line = sources.place_of(place.file, file.line_at(is_after ? statement.end - 1 : statement.begin));
  const std::string braces = file.lacks_braces(statement) ? ", with braces round both" : "";
  if (statement.kind == SourceStatement::Kind::kLoop && is_after)
    return fmt::format("add {} after the loop that ends at {}{}", what, line, braces);
  if (file.begins_line(statement) && file.ends_line(statement.end))
    return fmt::format("add {} {} {}{}", what, side, line, braces);
  const std::string_view code =
      file.text_of(statement.begin, std::min(statement.end, file.end_of_line_at(statement.begin)));
  return fmt::format("add {} within {}, right {} '{}'{}", what, line, side, printable(trim(code)), braces);
}

std::string describe_rate(const Repairs::Rate& rate, Sources& sources) {
  std::string text =
      fmt::format("run the SPI at {} or less, not {}", format_frequency(rate.hertz), format_frequency(rate.was));
  if (!rate.setting) return text;
  const RateSetting& setting = *rate.setting;
  const std::string place = sources.place_of(setting.file, sources.text_of(setting.file).line_at(setting.begin));
  return setting.value.empty() ? fmt::format("{}; no divider of {} at {} is large enough", text, setting.name, place)
                               : fmt::format("{}: give {} {} at {}", text, setting.name, setting.value, place);
}

}  // namespace

Repairs find_repairs(const std::vector<Shortfall>& intervals, const BusSpec& bus, const EdgeLog& edges,
                     Sources& sources) {
  std::multimap<std::pair<int, Time>, const Shortfall*> in_order;
  Repairs repairs;
  for (const Shortfall& interval : intervals) {
    if (is_within_transfer(interval)) {
      slow_the_spi(interval, sources, repairs);
    } else {
      in_order.emplace(std::pair(stage_of(interval, bus), -interval.missing), &interval);
    }
  }
  std::map<WaitPlace, PlacedWait> placed;
  for (const auto& [order, interval] : in_order) {
    const std::string_view rule = interval->rule->name;
    Time missing = interval->missing - gain_from(repairs.rate, *interval);
    if (missing < interval->missing) repairs.rate->rules.insert(rule);
    for (const auto& [place, wait] : placed) {
      if (!lengthens(place, wait, *interval, order.first, sources)) continue;
      missing -= repairs.waits[place].lasts;
      repairs.waits[place].helped.insert(rule);
    }
    if (missing <= 0) continue;
    const Placing placing = place_wait(*interval, bus, edges, sources);
    if (placing.places.empty()) repairs.obstacles[rule] = placing.why_not;
    for (const WaitPlace& place : placing.places) {
      const auto [known, is_new] = placed.try_emplace(place, PlacedWait{placing.anchor, order.first});
      Repairs::Wait& wait = repairs.waits[place];
      const bool is_counted = !is_new && lengthens(place, known->second, *interval, order.first, sources);
      const Time needed = is_counted ? wait.lasts + missing : std::max(wait.lasts, missing);
      wait.lasts = call_to_wait(needed, sources.dialect(), sources.text_of(place.file)).lasts;
      wait.rules.insert(rule);
    }
  }
  return repairs;
}

void Repairs::add(const Repairs& more) {
  if (more.rate) {
    rate = more.rate;
    return;  // a slower SPI changes what every wait must be
  }
  for (const auto& [place, wait] : more.waits) {
    waits[place].lasts += wait.lasts;
    waits[place].rules.insert(wait.rules.begin(), wait.rules.end());
  }
}

std::string Repairs::describe(std::string_view rule, Sources& sources,
                              std::map<std::string, std::string_view>& told) const {
  constexpr std::size_t kMostSpelledOut = 3;
  std::vector<std::string> changes;
  if (rate && rate->rules.contains(rule)) changes.push_back(describe_rate(*rate, sources));
  std::set<std::string_view> others;
  for (const auto& [place, wait] : waits) {
    if (wait.rules.contains(rule)) {
      changes.push_back(describe_wait(place, wait.lasts, sources));
    } else if (wait.helped.contains(rule)) {
      others.insert(*wait.rules.begin());
    }
  }
  std::erase_if(changes, [&](const std::string& change) {
    const auto [entry, is_new] = told.try_emplace(change, rule);
    if (!is_new) others.insert(entry->second);
    return !is_new;
  });
  others.erase(rule);
  if (const std::size_t count = changes.size(); count > kMostSpelledOut) {
    changes.resize(kMostSpelledOut);
    changes.push_back(fmt::format("{} more, which --patch writes", count - kMostSpelledOut));
  }
  std::string own = fmt::format("{}", fmt::join(changes, ", and "));
  if (others.empty()) return own;
  return own.empty() ? fmt::format("the fix for {} mends this too", fmt::join(others, " and "))
                     : fmt::format("{}, besides the fix for {}", own, fmt::join(others, " and "));
}

}  // namespace vfdsim::mend
