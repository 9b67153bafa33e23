#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "sim/base/source_line.h"

namespace vfdsim {

/// What a program runs without, since it needs headers or modules that are missing. Whether that bears on the bus is
/// decided after a run, which shows the code and the pins that belong to the display.
struct LeftOut {
  /// A line at which code was dropped, or a value was made up.
  struct Code {
    SourceLine place;
    bool gives_value = false;
    std::vector<LineRange> may_run;  // the user's functions that it names
    /// The pin writes in it and in those, each with its pin's name or number; that is empty where it is not known.
    std::vector<std::pair<SourceLine, std::string>> writes;
    std::set<std::string> arguments;  // the numbers and names that it was given, which may be pins
  };
  /// Code whose fate hangs on something that a missing header would have given.
  struct Dependent {
    SourceLine place;
    std::string name;  // of the macro or value
    std::vector<LineRange> code;
    LineRange lead_in;  // of a branch: its heading, and what precedes that in its block
  };

  /// The entry for a line, which is made if there is none.
  Code& at(const SourceLine& place);
  /// From Python, which drops its code as it runs. vfdsim_left_out.py has the forms of a note.
  void take_note(std::string_view note, const SourceLine& place);
  /// "WiFi.h is missing", with so many names at most.
  std::string list_missing(std::size_t most = 3) const;

  std::vector<std::string> missing;
  std::vector<Code> dropped;
  std::vector<Dependent> switches;  // #if on a macro that no file defines, with the functions that this changes
  std::vector<Dependent> branches;  // that a made-up value chooses, one range a branch
  std::vector<Dependent> settings;  // made-up values that set up a clock, an SPI or a pin
  std::vector<Dependent> waits;     // variables that dropped code sets, with a function whose short wait they decide
  std::set<std::int64_t> compared_numbers;  // with which the branches compare such values
  bool makes_up_values = false;
};

/// One way to make up the values that missing code would have given.
struct MadeUpValues {
  /// The program then takes the likeliest value: the call's own default, the fixed time of day, or else 1.
  static constexpr std::int64_t kLikeliest = -1;

  /// An odd `id` stands for a constant, and an even one for a call's result.
  std::int64_t value_of(std::int64_t id) const {
    return exceptions.contains(id) ? exceptions.at(id) : id % 2 != 0 ? constants : results;
  }

  std::int64_t results = kLikeliest;
  std::int64_t constants = kLikeliest;
  std::map<std::int64_t, std::int64_t> exceptions;
};

}  // namespace vfdsim
