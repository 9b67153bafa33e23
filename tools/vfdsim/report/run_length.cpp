#include "tools/vfdsim/report/run_length.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/units.h"
#include "sim/check/common_rules.h"

namespace vfdsim {
namespace {

std::string advise_on_duration(const Report& report, const FirmwareFeed& feed, const DisplayCode& code,
                               const DisplayHistory& history) {
  const std::string duration = format_time(feed.setup().duration);
  if (feed.setup().is_live) return "";
  if (code.is_before_main_loop() && feed.is_still_running())
    return fmt::format("The run ended after {}, before the program's main loop began; a longer --for may help.",
                       duration);
  const bool is_empty =
      report.finding(kDarkDisplay.name) != nullptr || (report.chip->dot_rows > 0 && is_blank_text(report.display.text));
  if (feed.waited_for_loop()) {
    return fmt::format(
        fmt::runtime(
            code.has_more_to_run() && feed.is_still_running()
                ? "The run went on to {}, and the main loop had still not come round; a longer --for may help."
                : "Code that drives the display had yet to run after the first second, so the run went on to {}."),
        duration);
  }
  if (!is_empty && feed.setup().goes_on_until_shown && feed.setup().duration > kSecond)
    return fmt::format("Nothing was shown in the first second, so the run went on to {}.", duration);
  const bool changed_lately = history.entries().back().from > feed.setup().duration / 3 * 2;
  const bool is_misread = report.finding(kBitOrder.name) != nullptr || report.finding(kWrongChip.name) != nullptr;
  if (!feed.is_still_running() || is_misread || (!is_empty && !changed_lately)) return "";
  return fmt::format("The run ended after {} with the display {}; a longer --for may help.", duration,
                     is_empty ? "showing nothing" : "still changing");
}

}  // namespace

void add_run_length(const Report& report, FirmwareReport& firmware, const FinishedRun& run) {
  const FirmwareFeed& feed = *run.traffic.firmware;
  const DisplayCode code = feed.display_code();
  firmware.advice = advise_on_duration(report, feed, code, *run.displays.front().history);
  firmware.explored = run.traffic.trials.explored;
  Coverage coverage = code.coverage();
  if (coverage.ran.empty() && coverage.never_ran.empty()) return;
  coverage.add(run.traffic.trials.coverage);
  FirmwareReport::Places& places = firmware.coverage.emplace(FirmwareReport::Places{});
  places.count = coverage.ran.size() + coverage.never_ran.size();
  for (const auto& [file, line] : coverage.never_ran)
    places.never_ran.push_back(run.traffic.program->shown({file, line}));
  if (run.traffic.trials.explored.empty() && !places.never_ran.empty() &&
      (feed.reads_keys() || !feed.buttons().empty()))
    places.advice = "The program reads keys or buttons: --explore presses each in turn.";
}

void excuse_blinking(Report& report, const FirmwareFeed& feed, const DisplayHistory& history) {
  const auto dark = std::ranges::find(report.findings, kDarkDisplay.name, &Finding::rule);
  if (dark == report.findings.end() || !feed.is_still_running() || !history.last_lit()) return;
  // The longest time that the main loop has left it dark, and then lit it.
  Time longest_pause = 0;
  std::optional<Time> lit_until;
  const DisplayCode code = feed.display_code();
  if (!code.completed_loops().empty()) lit_until = code.completed_loops().begin()->second.first;
  for (const DisplayHistory::Entry& entry : history.entries()) {
    if (!entry.is_lit) continue;
    longest_pause = std::max(longest_pause, entry.from - lit_until.value_or(entry.from));
    lit_until = std::max(lit_until.value_or(0), entry.to);
  }
  const DisplayHistory::Entry& last = *history.last_lit();
  const Time dark_for = report.facts.end - last.to;
  if (dark_for <= longest_pause + longest_pause / 4) {
    report.findings.erase(dark);
  } else if (dark_for <= last.to - last.from) {
    // This may be the first pause of a blink.
    dark->severity = Severity::kNote;
  }
}

}  // namespace vfdsim
