#pragma once

#include <functional>
#include <map>
#include <optional>

#include "sim/base/error.h"
#include "testbenches/bench/bench_setup.h"
#include "tools/vfdsim/board/board.h"
#include "tools/vfdsim/deduce/deduction.h"
#include "tools/vfdsim/run/arguments.h"
#include "tools/vfdsim/run/expectation.h"

namespace vfdsim {

struct Report;

/// A run's arguments, checked and merged with its board.
struct Plan {
  RunArguments arguments;
  Board board;
  BenchSetup bench;
  PinRequest pins;
  std::optional<int> vdd, io;  // millivolts
  std::map<std::string, std::string> waivers;
  std::vector<Expectation> expectations;
  std::optional<Time> picture_time;
  std::vector<deduce::Statement> statements;
  std::string board_command;         // the `vfdsim board` that would see the same traffic
  std::vector<std::string> strings;  // the program's, which unknown glass may be showing
  Span dump_span;
  std::vector<std::string> other_inputs;         // files that no output may replace
  std::function<void(Report&)> complete_report;  // adds what only the host knows
};

/// All that can be settled before the bus is known. Throws InputError.
Plan make_plan(const RunArguments& arguments);

/// The rest, once the pins have shown which bus it is. Throws InputError.
void settle_bus(Plan& plan, const PinAssignment& pins);

}  // namespace vfdsim
