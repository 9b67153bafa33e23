#pragma once

#include <memory>
#include <optional>

#include "testbenches/bench/trace_identity.h"
#include "testbenches/firmware/firmware_feed.h"
#include "tools/vfdsim/plan/plan.h"
#include "tools/vfdsim/terminal/progress.h"

namespace vfdsim {

/// A trace or a program that has been opened, with its chip and its first display's pins known.
struct Traffic {
  std::string path;
  Plan plan;
  FirmwareArguments program_arguments;  // for running it again
  bool chip_was_identified = false;
  /// What --explore found in all its runs.
  struct Explored {
    Coverage coverage;
    std::string account;                          // for the report: how many runs, and the options that repeat this one
    std::vector<FirmwareArguments> telling_runs;  // those that reached new places or broke a new rule
  };
  std::optional<Explored> explored;

  // The feed uses these, and so comes after them.
  std::unique_ptr<Progress> progress;
  std::optional<RereadableTrace> rereadable;
  std::shared_ptr<const BuiltProgram> program;  // null for a trace

  std::shared_ptr<Feed> feed;
  FirmwareFeed* firmware = nullptr;  // the same, unless it is a trace
};

// All of these throw InputError.
OpenOptions open_options(const RunArguments& arguments, Progress& progress);
Traffic open_trace_traffic(RunArguments arguments, const std::string& path);
/// Builds the program, and runs it until it shows where its display is.
Traffic open_firmware_traffic(const FirmwareArguments& arguments);

}  // namespace vfdsim
