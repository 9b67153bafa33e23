#pragma once

#include <map>
#include <optional>

#include "models/glass/board.h"
#include "sim/base/error.h"
#include "sim/trace/pins/pin_feed.h"
#include "testbenches/bench/bench_setup.h"
#include "tools/vfdsim/cli/arguments.h"
#include "tools/vfdsim/expect/expectation.h"
#include "tools/vfdsim/expect/timeline.h"

namespace vfdsim {

inline constexpr Rule kExpectation{"expectation", Severity::kError,
                                   "The display, a register, a pin or a printed line is not as expected.", "", false};
inline constexpr Rule kCrossCheck{"cross-check", Severity::kError,
                                  "With --cross-check: the model and the RTL disagree, which is a fault in vfdsim.",
                                  "please report it, with the trace", false};

/// A run's arguments, checked and merged with its board.
struct Plan {
  RunArguments arguments;
  Board board;
  BenchSetup bench;
  PinRequest pins;
  std::optional<int> vdd, io;  // millivolts
  std::map<std::string, std::string> waivers;
  std::vector<Expectation> expectations;
  std::optional<StoredTimeline> timeline;
  Time tolerance = 20 * kMillisecond;
  std::vector<std::pair<std::string, KeyPress>> presses;  // each with its display's select, or "" for all
  std::optional<Time> picture_time;
  std::string board_command;         // the `vfdsim board` that would see the same traffic
  std::vector<std::string> strings;  // the program's, which unknown glass may be showing
  Span dump_span;
  std::vector<std::string> other_inputs;  // files that no output may replace
};

/// Whether a channel of this name, in any letter case, is the display's select.
bool is_selected_by(const PinAssignment& pins, std::string_view select);

/// The presses of one display's keys.
std::vector<KeyPress> presses_on(const Plan& plan, const PinAssignment& pins);

/// Every --map together. Throws InputError.
PinMap map_of(const RunArguments& arguments);

/// All that can be settled before the bus is known. Throws InputError.
Plan make_plan(const RunArguments& arguments);

/// The rest, once the pins have shown which bus it is. Throws InputError.
void settle_bus(Plan& plan, const PinAssignment& pins);

}  // namespace vfdsim
