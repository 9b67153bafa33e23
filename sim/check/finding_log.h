#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/check/advice.h"

namespace vfdsim {

/// Counts findings by rule and keeps the first few of each, so that memory does not grow with the trace.
class FindingLog {
 public:
  static constexpr std::size_t kOccurrencesKept = 20;

  /// The rule's place in the log, opened on first use. The advice is that of the first occurrence.
  std::size_t entry(const Rule& rule, const Advice* special = nullptr);

  /// Counts one. Returns the occurrence to fill in, or null once enough are kept.
  Occurrence* count(std::size_t entry, Time time, bool in_transfer) {
    return ++findings_[entry].count > kOccurrencesKept ? nullptr : keep(entry, time, in_transfer);
  }

  /// A transfer can be described only once it is over; occurrences wait for that.
  bool awaits_command() const { return !awaiting_.empty(); }
  void name_command(const std::string& command);

  std::vector<AdvisedFinding>& findings() { return findings_; }
  const std::vector<AdvisedFinding>& findings() const { return findings_; }

 private:
  Occurrence* keep(std::size_t entry, Time time, bool in_transfer);

  std::vector<AdvisedFinding> findings_;
  std::vector<std::pair<std::size_t, std::size_t>> awaiting_;
};

/// Errors first, then by first time.
void sort_findings(std::vector<AdvisedFinding>& findings);

}  // namespace vfdsim
