// What a report on running firmware has, beyond one on a trace.
#pragma once

#include <map>

#include "sim/mcu/built_program.h"
#include "testbenches/firmware/wires/run_setup.h"

namespace vfdsim {

struct FirmwareReport {
  struct DroppedLine {
    enum class Effect { kCallsDisplay, kGivesValue, kNoneSeen };
    Effect effect;
    SourceLine source;
  };

  struct Places {
    std::size_t count = 0;
    std::vector<SourceLine> never_ran;
    std::string advice;  // how to run more of them
  };

  std::optional<Places> coverage;  // empty for a program without source lines
  std::string explored;            // what --explore did
  std::string found;
  std::vector<std::string> missing;  // headers or modules
  std::vector<DroppedLine> dropped;
  struct Place {
    std::vector<SourceLine> stack;  // innermost first; never empty
    /// The first line that belongs to this frame alone, and not to the loop that shifts every byte.
    std::size_t sender = 0;
  };

  /// Two expectations can fail at one time, so the message is part of the key.
  using Key = std::tuple<std::string, Time, std::string>;
  static Key key_of(const Finding& finding, const Occurrence& one) { return {finding.rule, one.time, one.message}; }

  std::map<Key, Place> places;
  std::string map;
  std::vector<PrintedLine> printed;
  std::uint64_t lines_left_out = 0;  // from the middle of `printed`
  std::string advice;
};

/// Where the CPU's speed is unknown.
struct CallCostReport {
  struct Need {
    Time least_cost;  // kForever if no cost will do
    std::string sentence;
    std::optional<SourceLine> source;
    std::string hangs_on;  // what leaves it undecided, if that is not the CPU's speed
    std::string fix;       // where it is undecided; a rule that fails has its fix in its finding

    std::string with_fix() const {
      return fix.empty() ? sentence : sentence + (sentence.ends_with('.') ? "" : ".") + " To be sure of a pass: " + fix;
    }
  };

  std::string assumption;
  bool rests_on_assumptions = false;  // other than that of a call's cost
  std::optional<std::pair<Time, Time>> range;
  std::map<std::string, Need> rules;  // those that the delays alone do not meet

  Time least_cost() const;
  /// A line a rule, or one for all.
  std::vector<std::string> sentences() const;
};

/// "driver.c:20: digitalWrite(CS, HIGH);"
std::string format_source(const SourceLine& source);

}  // namespace vfdsim
