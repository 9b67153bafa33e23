#include "tools/vfdsim/run/displays.h"

#include <fmt/format.h>

#include "sim/base/text.h"

namespace vfdsim {
namespace {

bool counts_calls_in_picoseconds(const TraceFacts& facts) {
  return trim(facts.writer) == "vfdsim recorder, 1 ps a call" && facts.sample_period == 0;
}

}  // namespace

SimulatedDisplay& Displays::open(const PinAssignment& pins, Conditions& conditions) {
  SimulatedDisplay& display = displays_.emplace_back();
  display.pins = pins;
  if (traffic_.firmware == nullptr) {
    if (counts_calls_in_picoseconds(traffic_.feed->facts())) display.ledger = std::make_unique<RecordedCalls>();
    conditions.strictness.leeway = display.ledger.get();
    return display;
  }
  const EdgeLog& edges = traffic_.firmware->nets(displays_.size() - 1).edges();
  if (traffic_.program->mcu->call_costs() || !traffic_.program->left_out.dropped.empty())
    display.ledger = std::make_unique<CountedCalls>(edges);
  display.shortfalls =
      std::make_unique<Shortfalls>(plan_.bench.chip->interface(pins.bus->name).timing, edges, display.ledger.get());
  conditions.strictness.leeway = display.shortfalls.get();
  return display;
}

void Displays::watch(SimulatedDisplay& display, Probe& probe, DisplayHistory::Options options) {
  display.probe = &probe;
  DisplayHistory& history = display.history.emplace(probe, plan_.board.glass, plan_.bench.conditions.origin, options);
  if (!plan_.expectations.empty() || plan_.timeline || !plan_.arguments.png_of.empty()) {
    const std::size_t number = displays_.size() - 1;
    display.checks = std::make_unique<DisplayChecks>(
        plan_, probe, display.pins, number == 0,
        traffic_.firmware == nullptr ? nullptr : &traffic_.firmware->nets(number).edges(), traffic_.mcu_checks.get());
    history.share_with(*display.checks);
  }
  if (traffic_.firmware == nullptr) return;
  traffic_.firmware->attach(displays_.size() - 1, probe, [&] {
    // A cursor alone is nothing yet.
    const auto says_something = [&](bool is_lit, const std::vector<std::string>& text) {
      return is_lit && (probe.spec().dot_rows == 0 || !is_blank_text(text));
    };
    const auto& earlier = history.last_lit();
    const auto now = show(probe.picture(probe.now()), plan_.board.glass, probe.spec());
    return (earlier && says_something(true, earlier->text)) || says_something(now.is_lit(), now.text);
  });
}

void Displays::add(const PinAssignment& pins, Probe& probe, Conditions& conditions, DisplayHistory::Options options) {
  watch(open(pins, conditions), probe, options);
}

void Displays::take(std::size_t number, const PinAssignment& pins, std::span<const Instant> instants) {
  if (number == displays_.size()) {
    BenchSetup setup = plan_.bench;
    setup.presses = presses_on(plan_, pins);
    setup.conditions.strictness.slow_edges = traffic_.feed->assignment().slow_edges;
    SimulatedDisplay& added = open(pins, setup.conditions);
    added.bare_chip = std::make_unique<BareChip>(setup, pins);
    watch(added, *added.bare_chip, {});
    if (on_bare_chip_) on_bare_chip_(*added.bare_chip);
  }
  displays_[number].pins = pins;
  for (const Instant& instant : instants) displays_[number].bare_chip->take(instant);
}

void Displays::take_others(std::span<const OtherDisplay> others) {
  for (std::size_t at = 0; at < others.size(); ++at) take(at + 1, others[at].pins, others[at].instants);
}

void Displays::show_first_to(Viewer& viewer) {
  if (auto& history = displays_.front().history) history->share_with(viewer);
}

void Displays::check_select(std::string_view select, std::string_view option) const {
  std::vector<std::string> selects;
  for (const SimulatedDisplay& display : displays_) {
    if (select.empty() || is_selected_by(display.pins, select)) return;
    if (const int pin = display.pins.bus->find(PinRole::kSelect); pin >= 0)
      selects.push_back(display.pins.channels[pin]);
  }
  refuse("{}: no display has the select '{}'; the selects are: {}", option, select, fmt::join(selects, ", "));
}

void Displays::finish(Time end) {
  displays_.front().pins = traffic_.feed->assignment();
  for (SimulatedDisplay& display : displays_) {
    if (display.bare_chip) display.bare_chip->core().end_trace();
    display.history->finish(end);
    if (!display.checks) continue;
    display.checks->finish(end, traffic_.firmware != nullptr && traffic_.firmware->is_still_running());
    display.expectations = display.checks->results();
  }
  if (traffic_.mcu_checks)
    std::ranges::move(traffic_.mcu_checks->finish(end), back_inserter(displays_.front().expectations));
  for (const Expectation& expectation : plan_.expectations) {
    const std::string option = fmt::format("expectation '{}'", expectation.source);
    if (expectation.is_of_mcu() && !traffic_.mcu_checks) refuse("{}: only 'vfdsim firmware' runs an MCU", option);
    check_select(expectation.select, option);
  }
  for (const auto& [select, press] : plan_.presses) check_select(select, "--press");
  check_select(plan_.arguments.png_of, "--png-of");
}

}  // namespace vfdsim
