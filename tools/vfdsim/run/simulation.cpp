#include "tools/vfdsim/run/simulation.h"

#include "models/diagnosis/misreading.h"
#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim {
namespace {

Plan settled(Plan plan, const TraceHost& host) {
  settle_bus(plan, host.pins());
  adopt_facts(plan.bench.conditions, host.facts());
  plan.dump_span.from = std::max(plan.dump_span.from, host.facts().start);
  if (plan.dump_span.from > plan.dump_span.to)
    refuse("--to {} is before the trace begins, at {}", plan.arguments.to, format_time(host.facts().start));
  return plan;
}

bool counts_calls_in_picoseconds(const TraceFacts& facts) {
  return trim(facts.writer) == "vfdsim recorder, 1 ps a call" && facts.sample_period == 0;
}

}  // namespace

Simulation::Simulation(const Traffic& traffic, DisplayHistory::Options options)
    : traffic_(traffic),
      name_(input_name(traffic.path)),
      host_("host", traffic.feed, name_),
      plan_(settled(traffic.plan, host_)),
      bench_("bench", plan_.bench) {
  host_.keep_errors();
  host_.attach(bench_.chip());
  watch(add_display(host_.pins(), bench_.socket().conditions()), bench_.probe(), std::move(options));
  host_.hand_others_to([this](std::span<const OtherDisplay> others) { take_others(others); });
  if (plan_.arguments.cross_check) cross_check_ = CrossCheck::attach(bench_, plan_.bench);
}

SimulatedDisplay& Simulation::add_display(const PinAssignment& pins, Conditions& conditions) {
  SimulatedDisplay& display = displays_.emplace_back();
  display.pins = pins;
  if (traffic_.program && (traffic_.program->call_costs() || !traffic_.program->origin.left_out.dropped.empty())) {
    display.ledger = std::make_unique<CountedCalls>(traffic_.firmware->nets(displays_.size() - 1).edges());
  } else if (counts_calls_in_picoseconds(host_.facts())) {
    display.ledger = std::make_unique<RecordedCalls>();
  }
  conditions.strictness.leeway = display.ledger.get();
  return display;
}

void Simulation::watch(SimulatedDisplay& display, Probe& probe, DisplayHistory::Options options) {
  display.probe = &probe;
  const DisplayHistory& history =
      display.history.emplace(probe, plan_.board.glass, host_.facts().start, std::move(options));
  if (traffic_.firmware == nullptr) return;
  traffic_.firmware->attach(displays_.size() - 1, probe, [&] {
    return history.last_lit() || show(probe.picture(probe.now()), plan_.board.glass, probe.spec()).is_lit();
  });
}

void Simulation::take_others(std::span<const OtherDisplay> others) {
  for (std::size_t at = 0; at < others.size(); ++at) {
    if (at + 1 == displays_.size()) {
      BenchSetup setup = plan_.bench;
      setup.conditions.strictness.slow_edges = host_.pins().slow_edges;
      SimulatedDisplay& added = add_display(others[at].pins, setup.conditions);
      added.bare_chip = std::make_unique<BareChip>(setup, added.pins);
      watch(added, *added.bare_chip, {});
    }
    SimulatedDisplay& display = displays_[at + 1];
    display.pins = others[at].pins;
    for (const Instant& instant : others[at].instants) display.bare_chip->take(instant);
  }
}

std::string Simulation::check(const Expectation& expectation, Time now) const {
  const Probe& probe = bench_.probe();
  return expectation.check(probe.state(), show(probe.picture(now), plan_.board.glass, probe.spec()), probe.spec());
}

std::string Simulation::explain_silence() const {
  const Probe& probe = bench_.probe();
  const PinAssignment& pins = host_.pins();
  if (const auto inverted = find_inverted_select(probe, host_.facts(), pins)) {
    return fmt::format("{}: {}\n  Fix: {}", inverted->rule, inverted->occurrences.front().message,
                       inverted->advice.in_words(!host_.facts().host_only));
  }
  if (traffic_.firmware != nullptr) return traffic_.firmware->explain_silence();
  const std::string still = probe.list_still_pins();
  return fmt::format(
      "the chip is never {} while selected{}. Check that the select is active low, that open-drain pins have a --pull, "
      "and that these are the right channels: {}{}",
      pins.bus->is_serial() ? "clocked" : "strobed", still.empty() ? "" : " (" + still + ")", pins.as_option(),
      list_warnings(host_.facts()));
}

void Simulation::run(const OutputFiles& files) {
  const TraceFacts& facts = host_.facts();
  const auto judge = [this](const Expectation& expectation, Time now) {
    if (std::string fault = check(expectation, now); !fault.empty()) unmet_.push_back({now, std::move(fault)});
  };
  if (plan_.picture_time) stop_at(*plan_.picture_time, [this](Time now) { picture_ = bench_.probe().picture(now); });
  for (const Expectation& expectation : plan_.expectations) {
    check(expectation, 0);  // refuses a misspelt one before a long run
    if (expectation.time) stop_at(*expectation.time, [&](Time now) { judge(expectation, now); });
  }
  for (const auto& [time, look] : stops_) {
    if (time < facts.start) refuse("{} is before {} begins, at {}", format_time(time), name_, format_time(facts.start));
    if (!host_.run_until(time)) refuse("{} is after {} ends, at {}", format_time(time), name_, format_time(facts.end));
    look(time);
  }
  host_.run_until(kForever);
  bench_.socket().end_trace();
  Progress::clear();
  if (!bench_.probe().was_addressed()) refuse("{}: no bus activity: {}", name_, explain_silence());
  displays_.front().pins = host_.pins();
  for (SimulatedDisplay& display : displays_) {
    if (display.bare_chip) display.bare_chip->core().end_trace();
    display.history->finish(facts.end);
  }
  for (const Expectation& expectation : plan_.expectations) {
    if (!expectation.time) judge(expectation, facts.end);
  }
  if (cross_check_) cross_checked_ = cross_check_->finish(name_, files);
}

}  // namespace vfdsim
