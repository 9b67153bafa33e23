#include "sim/check/finding_log.h"

#include <algorithm>

namespace vfdsim {

std::size_t FindingLog::entry(const Rule& rule, const Advice* special) {
  for (std::size_t at = 0; at < findings_.size(); ++at) {
    if (findings_[at].rule == rule.name) return at;
  }
  findings_.push_back({{std::string(rule.name), rule.severity}, special != nullptr ? *special : Advice(rule)});
  return findings_.size() - 1;
}

Occurrence* FindingLog::keep(std::size_t entry, Time time, bool in_transfer) {
  std::vector<Occurrence>& occurrences = findings_[entry].occurrences;
  if (in_transfer) awaiting_.emplace_back(entry, occurrences.size());
  occurrences.push_back({.time = time});
  return &occurrences.back();
}

void FindingLog::name_command(const std::string& command) {
  for (const auto& [entry, occurrence] : awaiting_) findings_[entry].occurrences[occurrence].command = command;
  awaiting_.clear();
}

void sort_findings(std::vector<AdvisedFinding>& findings) {
  std::ranges::stable_sort(findings, [](const Finding& a, const Finding& b) {
    return a.severity != b.severity ? a.severity > b.severity : a.occurrences[0].time < b.occurrences[0].time;
  });
}

}  // namespace vfdsim
