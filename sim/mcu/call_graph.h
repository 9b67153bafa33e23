#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/base/source_line.h"
#include "vfdsim/time.h"

namespace vfdsim {

/// Names a point in a built program, such as an instruction's address. A run tells whether it got there.
using Marker = std::uint64_t;

/// The first two times at which a run got to a marker.
struct Visits {
  int count = 0;  // at most 2; a marker that is not a loop's start may stop counting at 1
  Time first = 0;
  Time second = 0;

  void add(Time time) {
    if (count < 2) (++count == 1 ? first : second) = time;
  }
};

/// What the user's code does, as far as the program's entry points and handlers can reach it.
struct CallGraph {
  using Function = std::int64_t;
  static constexpr Function kPlatform = -1;

  /// A call, or a write to a register.
  struct Step {
    Marker marker = 0;
    Function function = 0;  // the function that contains this step
    Function callee = kPlatform;
    std::vector<SourceLine> lines;  // the innermost first; there are several where it was inlined
    /// Steps into the platform with the same subject work on the same pin or device. Empty if that is not known.
    std::string subject;
  };
  /// A loop with no way out: the main loop of the program, or of one of its tasks.
  struct Loop {
    Marker start;
    Function function;
  };

  std::vector<Step> steps;
  std::vector<Loop> loops;
};

}  // namespace vfdsim
