#pragma once

#include "sim/check/doubt.h"
#include "sim/check/finding_log.h"
#include "sim/mcu/built_program.h"
#include "testbenches/firmware/wires/run_setup.h"

namespace vfdsim {

/// What the firmware itself did wrong or strangely, and where.
class FirmwareFindings {
 public:
  void raise(const Rule& rule, Time time, const std::string& message, Site site);

  const std::vector<AdvisedFinding>& findings() const { return log_.findings(); }
  bool has_error() const;
  /// One for each different site and message of the rules that leave a doubt.
  std::vector<Doubt> doubts(const BuiltProgram& program) const;
  /// kNoSite if that is not among them, or has none.
  Site site_of(std::string_view rule, Time time) const;

  /// For a run that cannot be judged: its last printed lines and its findings, each on an indented new line.
  std::string format_last_words(const BuiltProgram& program, const Console& console) const;

 private:
  struct Placed {
    std::string rule;
    Time time;
    Site site;
  };

  FindingLog log_;
  std::vector<Placed> sites_;
  std::vector<std::pair<Doubt, Site>> doubts_;
};

}  // namespace vfdsim
