#include "sim/trace/pins/display_search.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/text.h"
#include "sim/trace/pins/pin_map.h"
#include "sim/trace/pins/wire_steps.h"

namespace vfdsim {

void DisplaySearch::review(std::span<const std::size_t> counts, const std::function<std::vector<Change>()>& record) {
  bool has_select = false;
  for (int wire = 0; wire < std::ssize(counts); ++wire)
    has_select |= counts[wire] > 2 && query.allows(PinRole::kSelect, wire);
  candidates = has_select ? find_serial_buses(record(), query) : std::vector<SeenBus>{};
}

std::vector<SeenBus> DisplaySearch::displays(Sense::Level least) const {
  std::vector<SeenBus> displays;
  std::ranges::copy_if(candidates, back_inserter(displays), [](const SeenBus& bus) { return bus.sense.is_display(); });
  std::ranges::stable_sort(displays, {}, &SeenBus::first_clock);
  if (candidates.empty() || !query.known.empty() || candidates.front().sense.is_display()) return displays;
  const SeenBus& best = candidates.front();
  const bool has_equal = candidates.size() > 1 && candidates[1].sense.level == best.sense.level &&
                         (best.sense.level > Sense::kNone || candidates[1].is_framed);
  const bool is_noise = best.sense.level == Sense::kNone && !best.is_framed;
  if (best.sense.level >= least && !has_equal && !is_noise) displays.insert(displays.begin(), best);
  return displays;
}

std::vector<bool> DisplaySearch::worth_keeping(std::span<const Change> changes) const {
  constexpr std::size_t kChangesOfABusyWire = 500;
  const std::span older = changes.first(changes.size() / 2);
  const std::vector<std::size_t> counts = count_changes(older);
  std::vector<bool> keeps(changes.size(), true);
  std::vector<std::size_t> latest(counts.size());
  std::vector<bool> is_selected(candidates.size());
  std::size_t kept = 0;
  for (std::size_t at = 0; at < older.size(); ++at) {
    if (older[at].tap >= counts.size()) {
      keeps[at] = older[at].tap != Change::kTimePasses;
      continue;
    }
    const int wire = static_cast<int>(older[at].tap);
    bool is_wanted = counts[wire] < kChangesOfABusyWire;
    for (std::size_t bus = 0; bus < candidates.size(); ++bus) {
      const SerialWires& wires = candidates[bus].wires;
      if (wire == wires.select && is_wanted && std::ranges::count(query.known, wires) == 0) {
        is_selected[bus] = older[at].level == Logic::kLow;
        // The frame needs the levels that its clock and data start from.
        for (const int other : {wires.clock, wires.data}) {
          if (other < std::ssize(latest)) keeps[latest[other]] = true;
        }
      }
      is_wanted = is_wanted || (is_selected[bus] && wires.has(wire));
    }
    keeps[at] = is_wanted && ++kept < older.size() / 2;
    latest[wire] = at;
  }
  for (const std::size_t at : latest) keeps[at] = true;
  return keeps;
}

std::string format_serial_map(SerialWires wires, const BusSpec& bus, const WireName& name_of) {
  PinMap map;
  for (const auto& [role, wire] : wires.by_role())
    map.emplace_back(bus.pins[bus.find(role)].name, wire < 0 ? "PIN" : name_of(wire));
  return quoted_for_shell(format_pin_map(map));
}

std::string describe_buses(std::span<const SeenBus> seen, const BusSpec& bus, const WireName& name_of) {
  constexpr std::size_t kMostListed = 6;
  std::string text;
  for (const SeenBus& one : seen.first(std::min(seen.size(), kMostListed))) {
    const auto [fewest, most] = std::ranges::minmax(one.traffic.bits);
    const std::size_t count = one.traffic.bits.size();
    text += fmt::format("\n  --map {} has {}{} frame{} of {} bits{}", format_serial_map(one.wires, bus, name_of),
                        count == BusTraffic::kMostFrames ? "at least " : "", count, count == 1 ? "" : "s",
                        fewest == most ? std::to_string(most) : fmt::format("{} to {}", fewest, most),
                        one.sense.why.empty() ? "" : ": " + one.sense.why);
  }
  return text;
}

std::string mention_other_selects(const SeenBus& seen, const BusSpec& bus, const WireName& name_of) {
  if (seen.other_selects.empty()) return "";
  const std::string other = name_of(seen.other_selects.front());
  return fmt::format("{} frames the same bytes, with more time around them. If it is the select, use {}.", other,
                     map_option({{std::string(bus.pins[bus.find(PinRole::kSelect)].name), other}}));
}

}  // namespace vfdsim
