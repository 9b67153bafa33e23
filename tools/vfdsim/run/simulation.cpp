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

}  // namespace

Simulation::Simulation(const Traffic& traffic, DisplayHistory::Options options)
    : traffic_(traffic),
      name_(input_name(traffic.path)),
      host_("host", traffic.feed, name_),
      plan_(settled(traffic.plan, host_)),
      bench_("bench", plan_.bench),
      displays_(traffic, plan_) {
  host_.keep_errors();
  host_.attach(bench_.chip());
  displays_.add(host_.pins(), bench_.probe(), bench_.socket().conditions(), options);
  host_.hand_others_to([this](std::span<const OtherDisplay> others) { displays_.take_others(others); });
  if (plan_.arguments.cross_check) cross_check_ = CrossCheck::attach(bench_, plan_.bench);
}

void Simulation::check_is_within_trace(Time time) const {
  const TraceFacts& facts = host_.facts();
  if (time == kNever || time == kForever) return;
  if (time < facts.start) refuse("{} is before {} begins, at {}", format_time(time), name_, format_time(facts.start));
  if (time > facts.end) {
    refuse("{} is after {} ends, at {}{}", format_time(time), name_, format_time(facts.end),
           traffic_.firmware == nullptr ? "" : "; --for sets how long it runs");
  }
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
  if (plan_.picture_time) stop_at(*plan_.picture_time, [this](Time now) { picture_ = bench_.probe().picture(now); });
  for (const auto& [time, look] : stops_) {
    if (time < facts.start || !host_.run_until(time)) check_is_within_trace(time);
    look(time);
  }
  host_.run_until(kForever);
  bench_.socket().end_trace();
  Progress::clear();
  if (!bench_.probe().was_addressed()) refuse("{}: no bus activity: {}", name_, explain_silence());
  for (const Expectation& expectation : plan_.expectations) {
    const Span span = expectation.span.value_or(Span{});
    for_option(fmt::format("expectation '{}'", expectation.source), [&] {
      for (const Time time : {expectation.time.value_or(kNever), span.from, span.to}) check_is_within_trace(time);
    });
  }
  displays_.finish(facts.end);
  if (cross_check_) cross_checked_ = cross_check_->finish(name_, files);
}

}  // namespace vfdsim
