#include "sim/module/kernel_reports.h"

#include <fmt/format.h>

#include <algorithm>
#include <systemc>

#include "sim/base/units.h"

namespace vfdsim {

KernelReports::KernelReports(Checker& checker, std::string chip_name) : chip_name_(std::move(chip_name)) {
  checker.announce_to([this](std::string_view rule, Severity severity, Time time, const std::string& message) {
    add(rule, severity, time, message);
  });
}

void KernelReports::add(std::string_view rule, Severity severity, Time time, const std::string& message) {
  waiting_.push_back(
      {fmt::format("vfdsim/{}", rule), severity, fmt::format("{} at {}: {}", chip_name_, format_time(time), message)});
}

void KernelReports::send_waiting() {
  while (!waiting_.empty()) {
    const Waiting report = std::move(waiting_.front());
    waiting_.pop_front();
    const sc_core::sc_severity severity = report.severity == Severity::kError     ? sc_core::SC_ERROR
                                          : report.severity == Severity::kWarning ? sc_core::SC_WARNING
                                                                                  : sc_core::SC_INFO;
    sc_core::sc_report_handler::report(severity, report.type.c_str(), report.message.c_str(), __FILE__, __LINE__);
  }
}

void KernelReports::send_conclusions(const std::vector<AdvisedFinding>& so_far,
                                     const std::vector<AdvisedFinding>& concluded) {
  for (const Finding& finding : concluded) {
    const auto earlier = std::ranges::find(so_far, finding.rule, &Finding::rule);
    for (std::size_t at = earlier == so_far.end() ? 0 : earlier->count; at < finding.occurrences.size(); ++at) {
      add(finding.rule, finding.severity, finding.occurrences[at].time, finding.occurrences[at].message);
    }
  }
  send_waiting();
}

}  // namespace vfdsim
