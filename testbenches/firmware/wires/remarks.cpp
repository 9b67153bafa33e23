#include "testbenches/firmware/wires/remarks.h"

#include <fmt/format.h>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "testbenches/firmware/wires/source_lines.h"

namespace vfdsim {

void Remarks::raise(const Rule& rule, Time time, const std::string& message, Site site) {
  Occurrence* kept = log_.count(log_.entry(rule), time, false);
  if (kept == nullptr) return;
  kept->message = message;
  sites_.push_back({std::string(rule.name), time, site});
}

bool Remarks::has_error() const { return std::ranges::count(findings(), Severity::kError, &Finding::severity) > 0; }

Site Remarks::site_of(std::string_view rule, Time time) const {
  const auto found =
      std::ranges::find_if(sites_, [&](const Placed& placed) { return placed.rule == rule && placed.time == time; });
  return found == sites_.end() ? kNoSite : found->site;
}

std::string Remarks::format_last_words(McuProgram& program, const Console& console) const {
  constexpr std::size_t kLinesShown = 12;
  std::string text;
  const std::deque<PrintedLine>& lines = console.lines();
  for (std::size_t at = lines.size() - std::min(lines.size(), kLinesShown); at < lines.size(); ++at)
    text += fmt::format("\n  at {} it printed: {}", format_time(lines[at].time), lines[at].text);
  for (const AdvisedFinding& finding : findings()) {
    const Occurrence& first = finding.occurrences.front();
    text += fmt::format("\n  after {}, {}", format_time(first.time), printable(first.message));
    if (const auto source = find_source(program, site_of(finding.rule, first.time)))
      text += fmt::format("\n    {}: {}", printable(format_place(*source)), source->text);
    const std::string fix = finding.advice.in_words(false);
    if (finding.severity == Severity::kError && !fix.empty()) text += "\n    " + printable(fix);
  }
  return text;
}

}  // namespace vfdsim
