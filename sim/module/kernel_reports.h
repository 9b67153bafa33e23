#pragma once

#include <deque>
#include <string>

#include "sim/check/checker.h"

namespace vfdsim {

/// Carries findings to sc_report. They wait until the chip has finished its instant, because a report may throw.
class KernelReports {
 public:
  KernelReports(Checker& checker, std::string chip_name);

  void send_waiting();
  /// Sends what `concluded` has beyond `so_far`.
  void send_conclusions(const std::vector<AdvisedFinding>& so_far, const std::vector<AdvisedFinding>& concluded);

 private:
  struct Waiting {
    std::string type;
    Severity severity;
    std::string message;
  };

  void add(std::string_view rule, Severity severity, Time time, const std::string& message);

  std::string chip_name_;
  std::deque<Waiting> waiting_;
};

}  // namespace vfdsim
