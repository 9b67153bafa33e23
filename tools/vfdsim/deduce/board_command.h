// `vfdsim board`: a run that ends in a board file, and not in a report.
#pragma once

#include "tools/vfdsim/deduce/deduction.h"
#include "tools/vfdsim/firmware/firmware_command.h"

namespace vfdsim {

using TraceJudge = std::function<int(const RunArguments& arguments, const std::string& trace)>;

Command board_command(const TraceJudge& judge_trace);

/// The command that would see the same traffic as a run of `arguments.programs`, which may be one trace.
std::string board_command_line(const FirmwareArguments& arguments);

/// The board file, once the run is over. Throws InputError.
std::string deduce_board(const std::vector<deduce::Statement>& statements, const std::string& type,
                         const DisplayHistory& history, const Board& given, const std::vector<std::string>& strings,
                         const std::string& command_line);

}  // namespace vfdsim
