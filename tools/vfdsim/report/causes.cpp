#include "tools/vfdsim/report/causes.h"

#include <algorithm>

#include "models/chips.h"
#include "models/common/paced_bus.h"
#include "models/diagnosis/bus_sense.h"
#include "models/pt6314/spec.h"
#include "sim/check/common_rules.h"
#include "sim/mcu/firmware_rules.h"

namespace vfdsim {

bool is_about_meaning(const Report& report, const Finding& finding) {
  constexpr std::array kOfTheWires{&kOscillatorRange, &kTraceGap,   &kUndrivenInput,      &kSpiMode,
                                   &kBusNotIdle,      &kLogicLevel, &kPartialByte,        &kUnclosedFrame,
                                   &kStartsInFrame,   &kStuckData,  &paced::kClockIdleLow};
  return std::ranges::count(other_rules(*report.interface), finding.rule, &Rule::name) > 0 &&
         std::ranges::count(kOfTheWires, finding.rule, &Rule::name) == 0;
}

namespace {

/// Whether the first frame would have switched the display on, but for the stray bit in front of it.
bool stray_bit_kept_it_dark(const ChipSpec& chip, const Frames& opening) {
  if (opening.empty() || opening.front().empty() || std::ranges::count(opening.front(), kUnknownByte) > 0) return false;
  const std::vector<Byte> first = in_order_of(chip, {opening.front()}).front();
  constexpr int kLastBit = 7;
  return std::ranges::any_of(std::array{0, 1}, [&](Byte lost_bit) {
    std::vector<Byte> meant;
    for (std::size_t at = 0; at < first.size(); ++at)
      meant.push_back(first[at] >> 1 | ((at + 1 < first.size() ? first[at + 1] : lost_bit) & 1) << kLastBit);
    return chip.assess_frame(in_order_of(chip, {meant}).front()).switches_on;
  });
}

bool follows_from_stray_bit(const Report& report, const Finding& finding, const Finding& cause, const Frames& opening) {
  if (finding.rule == kDarkDisplay.name) return stray_bit_kept_it_dark(*report.chip, opening);
  if (finding.rule == pt6314::kNoFunctionSet.name) return true;  // it is about the first frame that counted
  const bool is_in_first_frame =
      finding.count == finding.occurrences.size() && finding.occurrences.back().time <= cause.occurrences.front().time;
  // These hang on where a byte ends, or on the clock's level as the frame opens.
  const auto timing = std::ranges::find(report.timing, finding.rule, &RuleTiming::rule);
  const bool is_out_of_step = finding.rule == kPartialByte.name ||
                              (timing != report.timing.end() && is_between_bytes(*timing->spec)) ||
                              finding.rule == paced::kClockIdleLow.name;
  return is_in_first_frame && (is_out_of_step || is_about_meaning(report, finding));
}

/// Whether it is about the traffic, and all its occurrences lie in these stretches.
bool lies_within(const Report& report, const Finding& finding, const std::vector<Span>& spans) {
  const bool is_of_traffic = std::ranges::count(other_rules(*report.interface), finding.rule, &Rule::name) > 0 ||
                             std::ranges::count(report.timing, finding.rule, &RuleTiming::rule) > 0;
  return is_of_traffic && std::ranges::all_of(finding.occurrences, [&](const Occurrence& one) {
           return std::ranges::any_of(spans, [&](Span span) { return span.from <= one.time && one.time <= span.to; });
         });
}

bool follows_from(const Report& report, const Finding& finding, const Finding& cause, const Frames& opening,
                  const std::vector<Span>& spoiled) {
  if (cause.rule == kBusNotIdle.name) return follows_from_stray_bit(report, finding, cause, opening);
  if (!spoiled.empty() || cause.rule == kBusRace.name) return lies_within(report, finding, spoiled);
  // Splitting a frame loses no command.
  if (cause.rule == kSplitFrame.name && finding.rule == kDarkDisplay.name)
    return TrafficFit(*report.chip, opening).switches_on;
  if (is_about_meaning(report, finding)) return true;
  const auto timing = std::ranges::find(report.timing, finding.rule, &RuleTiming::rule);
  const bool is_timing = timing != report.timing.end();
  if (cause.rule == kSelectPolarity.name) {
    return is_timing ? timing->spec->edges == TimingRule::Edges::kSelectOnly
                     : finding.rule == kPartialByte.name || finding.rule == kUnclosedFrame.name;
  }
  // A chip that the traffic lights up is at least a close relative, whose timing is worth mending.
  const Finding* dark = report.finding(kDarkDisplay.name);
  const bool lights_up = dark == nullptr || dark->severity == Severity::kNote;
  return cause.rule == kWrongChip.name && !lights_up && (is_timing || finding.rule == paced::kClockIdleLow.name);
}

}  // namespace

void find_cause(Report& report, const Frames& opening, const DisplayNets* nets) {
  for (const Rule* rule :
       {&kSelectPolarity, &kBitOrder, &kWrongChip, &kStuckData, &kSplitFrame, &kBusRace, &kBusNotIdle}) {
    const Finding* cause = report.finding(rule->name);
    if (cause == nullptr || report.is_waived(cause->rule)) continue;
    report.cause = cause->rule;
    const std::vector<Span> spoiled = nets == nullptr ? std::vector<Span>{} : nets->spoiled_by(cause->rule);
    for (const Finding& finding : report.findings) {
      if (&finding != cause && !report.is_waived(finding.rule) &&
          follows_from(report, finding, *cause, opening, spoiled))
        report.consequences.insert(finding.rule);
    }
    return;
  }
}

}  // namespace vfdsim
