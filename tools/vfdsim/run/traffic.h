#pragma once

#include <memory>
#include <optional>

#include "testbenches/bench/trace_identity.h"
#include "testbenches/firmware/firmware_feed.h"
#include "tools/vfdsim/plan/plan.h"
#include "tools/vfdsim/run/mcu_checks.h"
#include "tools/vfdsim/terminal/progress.h"

namespace vfdsim {

/// A program that has been built, with all that one run of it needs.
struct Firmware {
  FirmwareArguments arguments;
  Plan plan;  // as far as the arguments settle it
  std::shared_ptr<const BuiltProgram> program;
  MadeUpValues made_up;
};

/// What other runs of the same program have shown, before the one that is reported.
struct TrialResults {
  Coverage coverage;
  bool tried_made_up_values = false;
  std::optional<Doubt> dissent;  // a run with other made-up values came to another verdict
  std::string explored;          // what --explore did, in whole sentences
  /// The runs of --explore that reached new places or broke a new rule.
  std::vector<FirmwareArguments> runs_with_new_results;
};

/// A trace or a program that has been opened, with its chip and its first display's pins known.
struct Traffic {
  std::string path;
  Plan plan;
  Firmware repeat;  // for running it again
  bool chip_was_identified = false;
  TrialResults trials;
  // The feed uses these, and so comes after them.
  std::unique_ptr<Progress> progress;
  std::optional<RereadableTrace> rereadable;
  std::shared_ptr<const BuiltProgram> program;  // null for a trace
  std::unique_ptr<McuChecks> mcu_checks;        // likewise

  std::shared_ptr<Feed> feed;
  FirmwareFeed* firmware = nullptr;  // the same, unless it is a trace
};

// All of these throw InputError.
OpenOptions open_options(const RunArguments& arguments, Progress& progress);
Traffic open_trace_traffic(RunArguments arguments, const std::string& path);
Firmware build_firmware(const FirmwareArguments& arguments);
/// The same program with other arguments.
Firmware with_arguments(Firmware firmware, const FirmwareArguments& arguments);
/// Runs the program until it shows where its display is. A trial changes no file, and shows no progress.
Traffic start_firmware(const Firmware& firmware, bool is_trial = false);

}  // namespace vfdsim
