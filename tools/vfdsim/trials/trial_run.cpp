#include "tools/vfdsim/trials/trial_run.h"

#include "sim/mcu/firmware_rules.h"
#include "tools/vfdsim/report/make_report.h"

namespace vfdsim {
namespace {

void add_rules(TrialSummary& summary, const Report& report) {
  for (const Finding& finding : report.findings) {
    if (finding.severity != Severity::kNote && !report.is_waived(finding.rule))
      (finding.severity == Severity::kError ? summary.broken : summary.warned).insert(finding.rule);
  }
  for (const RuleTiming& rule : report.timing) {
    if (report.leaves_undecided(rule)) summary.undecided.insert(rule.rule);
  }
  for (const Report& other : report.others) add_rules(summary, other);
}

}  // namespace

TrialRun::TrialRun(const Firmware& firmware, std::function<void(Probe&)> on_chip)
    : traffic_(start_firmware(firmware, true)), plan_(traffic_.plan), displays_(traffic_, plan_, std::move(on_chip)) {
  settle_bus(plan_, traffic_.feed->assignment());
  adopt_facts(plan_.bench.conditions, traffic_.feed->facts());
  for (bool goes_on = true; goes_on;) {
    const std::span<const Instant> instants = traffic_.feed->next();
    displays_.take(0, traffic_.feed->assignment(), instants);
    displays_.take_others(traffic_.feed->others());
    goes_on = !instants.empty();
  }
  displays_.finish(traffic_.feed->facts().end);
}

TrialSummary try_firmware(const Firmware& firmware) try {
  const TrialRun run(firmware);
  const FirmwareFeed& feed = run.feed();
  const DisplayCode code = feed.display_code();
  const Report report = make_report(run.result());
  TrialSummary summary{.was_judged = report.took_bytes,
                       .coverage = code.coverage(),
                       .completed_loops = code.completed_loops(),
                       .duration = feed.setup().duration,
                       .buttons = feed.buttons(),
                       .reads_inputs_from = feed.reads_inputs_from(),
                       .chip_with_keys = feed.reads_keys() ? &feed.chip() : nullptr};
  add_rules(summary, report);
  for (const auto& [marker, visits] : summary.completed_loops)
    summary.keeps_drawing = summary.keeps_drawing || feed.nets(0).edges().latest(kForever).time > visits.first;
  for (const auto& [id, site] : feed.made_up()) summary.made_up.emplace_back(id, firmware.program->line_of(site));
  return summary;
} catch (const NoDisplayError& error) {
  TrialSummary summary;
  for (const std::int64_t id : error.made_up) summary.made_up.emplace_back(id, std::nullopt);
  return summary;
} catch (const InputError&) {
  return {};  // the run that is reported will say what is wrong
}

}  // namespace vfdsim
