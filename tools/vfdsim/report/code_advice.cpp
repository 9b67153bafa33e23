#include "tools/vfdsim/report/code_advice.h"

#include <fmt/format.h>

#include "models/common/paced_bus.h"
#include "sim/check/common_rules.h"
#include "tools/vfdsim/mend/repairs.h"
#include "tools/vfdsim/report/causes.h"

namespace vfdsim {
namespace {

/// The call of the function that holds the whole frame; or, if the outermost does, the call that sends the byte.
std::size_t sender_in(const mend::Stack& edge, const mend::Stack& frame) {
  const std::size_t shared = std::min(mend::shared_frames(edge, frame), edge.size() - 1);
  return frame.empty() ? 0 : edge.size() - std::max<std::size_t>(shared, 1);
}

void add_places(Report& report, FirmwareReport& firmware, const FirmwareFeed& feed, std::size_t display,
                mend::Sources& sources) {
  for (const Finding& finding : report.findings) {
    for (std::size_t at = 0; at < finding.occurrences.size(); ++at) {
      const Occurrence& occurrence = finding.occurrences[at];
      const bool is_expectation = finding.rule == kExpectation.name;
      ChangeSites sites{feed.site_of(display, finding.rule, occurrence.time),
                        feed.nets(display).edges().latest(occurrence.time).frame_site};
      if (is_expectation && report.expectations[at].failure) sites = report.expectations[at].failure->sites;
      const mend::Stack& stack = sources.stack_of(sites.edge);
      if (stack.empty()) continue;
      std::vector<SourceLine> shown(stack.rbegin(), stack.rend());
      for (SourceLine& line : shown) line = sources.shown(line);
      firmware.places[FirmwareReport::key_of(finding, occurrence)] = {
          std::move(shown),
          is_expectation || is_about_meaning(report, finding) ? sender_in(stack, sources.stack_of(sites.frame)) : 0};
    }
  }
}

void advise_on_timing(Report& report, const mend::Repairs& repairs, mend::Sources& sources) {
  std::map<std::string, std::string_view> told;
  for (AdvisedFinding& finding : report.findings) {
    const auto timing = std::ranges::find(report.timing, finding.rule, &RuleTiming::rule);
    if (timing == report.timing.end() || report.consequences.contains(finding.rule)) continue;
    const std::string fix = repairs.describe(timing->spec->name, sources, told);
    // Where only some of its intervals can be mended so, the wire's words still hold for the rest.
    if (!fix.empty() && !repairs.obstacles.contains(finding.rule)) finding.advice.remedies = {{fix}};
  }
  if (!report.call_cost) return;
  for (const RuleTiming& rule : report.timing) {
    const auto need = report.call_cost->rules.find(rule.rule);
    if (need == report.call_cost->rules.end() || rule.undecided == 0 || rule.violations > 0) continue;
    if (std::string fix = repairs.describe(rule.spec->name, sources, told); !fix.empty())
      need->second.fix = std::move(fix);
  }
}

void advise_on_idle_levels(Report& report, const EdgeLog& edges, Dialect dialect) {
  for (AdvisedFinding& finding : report.findings) {
    // Other cores clear or ignore a level that is written before pinMode.
    if (finding.rule == kBusNotIdle.name && dialect == Dialect::kArduinoOnAvr)
      finding.advice.remedies = {{"set the select and the clock HIGH with digitalWrite before their pinMode"}};
    if (finding.rule == paced::kClockIdleLow.name && finding.count > 1 &&
        edges.latest(finding.occurrences.back().time).cause.transfer == 0)
      finding.advice.remedies = {
          {"lower CLKB at the start of each bit and raise it at the end, so that it rests high between frames"}};
  }
}

}  // namespace

void relate_to_code(Report& report, const FinishedRun& run, std::size_t display) {
  if (!report.firmware) return;
  const BuiltProgram& program = *run.traffic.program;
  const FirmwareFeed& feed = *run.traffic.firmware;
  const EdgeLog& edges = feed.nets(display).edges();
  mend::Sources sources(program, [&](Site site) { return program.mcu->stack_of(site); });
  add_places(report, *report.firmware, feed, display, sources);
  std::vector<Shortfall> intervals = run.displays[display].shortfalls->list();
  std::erase_if(intervals,
                [&](const Shortfall& one) { return report.consequences.contains(std::string(one.rule->name)); });
  advise_on_timing(report, mend::find_repairs(intervals, *report.pins.bus, edges, sources), sources);
  advise_on_idle_levels(report, edges, sources.dialect());
}

}  // namespace vfdsim
