#include "testbenches/firmware/wires/firmware_findings.h"

#include <fmt/format.h>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/mcu/built_program.h"

namespace vfdsim {

void FirmwareFindings::raise(const Rule& rule, Time time, const std::string& message, Site site) {
  constexpr std::size_t kMostDoubts = 200;
  const auto is_same = [&](const auto& known) { return known.second == site && known.first.cause == message; };
  if (rule.is_doubt && doubts_.size() < kMostDoubts && std::ranges::none_of(doubts_, is_same))
    doubts_.emplace_back(Doubt{rule.name, message, {}, std::string(rule.fix)}, site);
  Occurrence* kept = log_.count(log_.entry(rule), time, false);
  if (kept == nullptr) return;
  kept->message = message;
  sites_.push_back({std::string(rule.name), time, site});
}

bool FirmwareFindings::has_error() const {
  return std::ranges::count(findings(), Severity::kError, &Finding::severity) > 0;
}

std::vector<Doubt> FirmwareFindings::doubts(const BuiltProgram& program) const {
  std::vector<Doubt> doubts;
  for (const auto& [doubt, site] : doubts_) {
    Doubt placed = doubt;
    placed.place = program.shown_line_of(site);
    const auto is_same = [&placed](const Doubt& known) {  // sites differ by their callers too
      return known.cause == placed.cause && known.place && placed.place && known.place->is_same_line(*placed.place);
    };
    if (std::ranges::none_of(doubts, is_same)) doubts.push_back(placed);
  }
  return doubts;
}

Site FirmwareFindings::site_of(std::string_view rule, Time time) const {
  const auto found =
      std::ranges::find_if(sites_, [&](const Placed& placed) { return placed.rule == rule && placed.time == time; });
  return found == sites_.end() ? kNoSite : found->site;
}

std::string FirmwareFindings::format_last_words(const BuiltProgram& program, const Console& console) const {
  constexpr std::size_t kLinesShown = 12;
  std::string text;
  const std::deque<PrintedLine>& lines = console.lines();
  for (std::size_t at = lines.size() - std::min(lines.size(), kLinesShown); at < lines.size(); ++at)
    text += fmt::format("\n  at {} it printed: {}", format_time(lines[at].time), lines[at].text);
  for (const AdvisedFinding& finding : findings()) {
    const Occurrence& first = finding.occurrences.front();
    text += fmt::format("\n  after {}, {}", format_time(first.time), printable(first.message));
    if (const auto source = program.shown_line_of(site_of(finding.rule, first.time)))
      text += fmt::format("\n    {}: {}", printable(format_place(*source)), source->text);
    const std::string fix = finding.advice.in_words(false);
    if (finding.severity == Severity::kError && !fix.empty()) text += "\n    " + printable(fix);
  }
  return text;
}

}  // namespace vfdsim
