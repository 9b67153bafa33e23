#include "tools/vfdsim/report/make_report.h"

#include <fmt/format.h>

#include <algorithm>

#include "models/common/paced_bus.h"
#include "models/diagnosis/misreading.h"
#include "models/diagnosis/traffic_fit.h"
#include "models/glass/names.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/check/common_rules.h"
#include "tools/vfdsim/report/call_costs.h"
#include "tools/vfdsim/report/causes.h"
#include "tools/vfdsim/report/code_advice.h"
#include "tools/vfdsim/report/left_out_doubts.h"
#include "tools/vfdsim/report/logic_levels.h"
#include "tools/vfdsim/report/run_length.h"

namespace vfdsim {
namespace {

/// The file's faults and the cross-check's go with the first display.
void add_findings_of_run(const FinishedRun& run, Checker& checker) {
  const TraceFacts& facts = run.facts;
  for (const TraceWarning& warning : facts.warnings)
    checker.raise({warning.rule, Severity::kWarning, "", "", false}, facts.end, [&] { return warning.message; });
  if (const auto& checked = run.cross_checked; checked && checked->mismatch)
    checker.raise(kCrossCheck, checked->mismatch->time, [message = checked->mismatch->message] { return message; });
}

/// Puts the failures first, and gives each an occurrence, however many there are.
std::vector<ExpectationResult> add_expectations(std::vector<ExpectationResult> results, Checker& checker) {
  std::ranges::stable_sort(results, {},
                           [](const ExpectationResult& one) { return one.failure ? one.failure->time : kForever; });
  for (const ExpectationResult& result : results) {
    if (!result.failure) break;
    const std::size_t entry = checker.log().entry(kExpectation);
    Finding& finding = checker.log().findings()[entry];
    ++finding.count;
    finding.occurrences.push_back({result.failure->time, result.failure->message});
  }
  return results;
}

void name_keys(Report& report, const std::vector<BoardKey>& keys) {
  for (Finding& finding : report.findings) {
    if (finding.rule == kExpectation.name) continue;
    for (Occurrence& occurrence : finding.occurrences) {
      occurrence.message = with_key_names(occurrence.message, keys);
      occurrence.command = with_key_names(occurrence.command, keys);
    }
  }
}

std::vector<RuleTiming> timing_of(const Checker& checker, Time sample_period) {
  std::vector<RuleTiming> rules;
  for (const Timing& timing : checker.timing()) {
    const int number = static_cast<int>(rules.size());
    RuleTiming& rule = rules.emplace_back(RuleTiming{timing, &checker.rules()[number]});
    rule.blur = checker.blur(number);
    const Time distance = checker.closest_undecided(number) - rule.blur;
    if (rule.undecided > 0 && (rule.blur == 0 || distance > 0))
      rule.settling_rate = settling_rate(distance, rule.limit, sample_period);
  }
  return rules;
}

bool made_sense(const Probe& probe) {
  if (!probe.interface().bus.is_serial()) return true;
  const TrafficFit fit(probe.spec(), probe.transfers().opening());
  return fit.errors == 0 || fit.errors < fit.frames || fit.switches_on || fit.writes_ram;
}

void add_firmware_facts(Report& report, const FinishedRun& run, std::size_t number) {
  const FirmwareFeed& feed = *run.traffic.firmware;
  FirmwareReport& firmware = report.firmware.emplace();
  firmware.map = feed.nets(number).map_in_use();
  if (number > 0) return;
  const BuiltProgram& program = *run.traffic.program;
  firmware.found = program.found;
  add_left_out(report, firmware, run);
  firmware.printed.assign(feed.console().lines().begin(), feed.console().lines().end());
  firmware.lines_left_out = feed.console().left_out();
  add_run_length(report, firmware, run);
  if (program.has_unread_lines && !report.findings.empty()) {
    firmware.advice += std::string(firmware.advice.empty() ? "" : " ") +
                       "The web page and the npm package cannot read this file's source lines. For the line behind "
                       "each finding, run vfdsim on Linux or in WSL.";
  }
}

void add_costs_of(const CallLedger* ledger, const BuiltProgram* program, Report& report) {
  if (ledger != nullptr && program != nullptr && program->mcu->call_costs()) {
    add_call_costs(report, *ledger, program->mcu->call_costs(),
                   [&](Site site) { return program->shown_line_of(site); });
  } else if (const auto* recorded = dynamic_cast<const RecordedCalls*>(ledger); recorded && recorded->is_legible()) {
    add_call_costs(report, *recorded, {}, [](Site) { return std::nullopt; });
  }
}

/// A driver whose later frames are in order needs no other mode.
void advise_on_first_frame(Report& report, const Probe& probe) {
  const auto idle = std::ranges::find(report.findings, paced::kClockIdleLow.name, &Finding::rule);
  if (idle == report.findings.end() || idle->count > 1 || report.transfers < 2 ||
      idle->occurrences.front().time > probe.transfers().opening_times().front())
    return;
  idle->advice.remedies = {{"only the first frame is wrong: before it, bring CSB and CLKB high"}};
}

void add_doubts(Report& report, const Traffic& traffic, std::size_t number) {
  std::vector<Doubt>& doubts = report.doubts;
  if (!report.took_bytes) doubts.push_back({kNoBytes.name, "no usable byte reached the chip"});
  if (report.facts.edge_times != EdgeTimes::kAll) {
    doubts.push_back({kNoEdges.name,
                      "the file holds bytes and no clock edges, so bit timing is not measured",
                      {},
                      "export the edges themselves"});
  }
  if (traffic.firmware != nullptr) std::ranges::copy(traffic.firmware->doubts(number), std::back_inserter(doubts));
}

/// The one place at which advice becomes text.
void word_advice(Report& report) {
  const bool has_trace_file = !report.firmware;
  for (AdvisedFinding& finding : report.findings) {
    finding.fix = report.consequences.contains(finding.rule)
                      ? fmt::format("this follows from {}: {}", report.cause,
                                    report.finding(report.cause)->advice.in_words(has_trace_file))
                      : finding.advice.in_words(has_trace_file);
  }
}

Report report_display(const FinishedRun& run, std::size_t number) {
  const Traffic& traffic = run.traffic;
  const Plan& plan = run.plan;
  const TraceFacts& facts = run.facts;
  const SimulatedDisplay& display = run.displays[number];
  const Probe& probe = *display.probe;
  const bool is_first = number == 0;

  Checker checker = probe.concluded(facts.end);
  diagnose_traffic(probe, checker, facts, display.pins, plan.arguments.reverse_bits);
  if (traffic.firmware != nullptr) {
    // What the firmware shows of a fault says more than the bytes do.
    std::vector<AdvisedFinding>& findings = checker.log().findings();
    for (const AdvisedFinding& found : traffic.firmware->findings(number)) {
      const auto same = std::ranges::find(findings, found.rule, &Finding::rule);
      (same == findings.end() ? findings.emplace_back() : *same) = found;
    }
  }
  const std::string unjudged_levels = is_first ? check_levels(plan, display.pins, checker, facts.start) : "";
  if (is_first) add_findings_of_run(run, checker);
  std::vector<ExpectationResult> expectations = add_expectations(display.expectations, checker);

  const Picture last_picture = probe.picture(facts.end);
  Report report{.source = input_name(traffic.path),
                .chip = &probe.spec(),
                .interface = &probe.interface(),
                .facts = facts,
                .pins = display.pins,
                .chip_was_identified = traffic.chip_was_identified && is_first,
                .transfers = probe.transfers().count(),
                .took_bytes = probe.transfers().known_count() > 0,
                .made_sense = made_sense(probe),
                .knows_voltages = plan.vdd || plan.io || !display.pins.swings.empty(),
                .strict = plan.arguments.strict,
                .timing = timing_of(checker, facts.sample_period),
                .findings = checker.findings(),
                .waivers = plan.waivers,
                .expectations = std::move(expectations),
                .cross_check = is_first ? run.cross_checked : std::nullopt,
                .state = probe.state(),
                .display = show(last_picture, plan.board.glass, probe.spec())};
  if (!unjudged_levels.empty()) report.pins.hints.push_back(unjudged_levels);
  report.glass = report_glass(
      is_first ? run.picture.value_or(last_picture) : last_picture, plan.board.glass, probe.spec(), *display.history,
      plan.strings, is_first ? plan.board_command : plan.board_command + " --map " + quoted_for_shell(report.select()));
  report.glass.knows_brightness = plan.bench.conditions.start == Conditions::Start::kPowerOn;
  if (is_first) report.glass.time = plan.picture_time;
  add_doubts(report, traffic, number);
  if (traffic.firmware != nullptr) excuse_blinking(report, *traffic.firmware, *display.history);
  mention_last_light(report.findings, *display.history);
  if (traffic.firmware != nullptr) add_firmware_facts(report, run, number);
  add_costs_of(display.ledger.get(), traffic.program.get(), report);
  find_cause(report, probe.transfers().opening(),
             traffic.firmware == nullptr ? nullptr : &traffic.firmware->nets(number));
  advise_on_first_frame(report, probe);
  name_keys(report, plan.board.keys);
  relate_to_code(report, run, number);
  word_advice(report);
  return report;
}

}  // namespace

Report make_report(const FinishedRun& run) {
  Report report = report_display(run, 0);
  for (std::size_t number = 1; number < run.displays.size(); ++number)
    report.others.push_back(report_display(run, number));
  return report;
}

}  // namespace vfdsim
