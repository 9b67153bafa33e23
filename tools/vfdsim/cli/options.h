// Each option's name and description, in one place: the parser, the help and suite files all read these.
#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "tools/vfdsim/cli/arguments.h"

namespace vfdsim {

struct Option {
  std::string name;        // "--chip", or "TRACE" for a positional argument, which is required
  std::string value_name;  // empty for a flag
  std::string help;
  std::variant<std::string*, std::vector<std::string>*, bool*> target;
  std::string group = "Options";
  std::string value_if_bare;         // for an option whose value may be left out
  std::vector<std::string> choices;  // for the shell to offer
};

struct Command {
  std::string name;
  std::string summary;
  std::string examples;
  std::vector<Option> options;
  std::function<int()> run;
};

std::vector<std::string> chip_choices();
std::vector<std::string> bus_choices();

/// Those for traces and firmware alike.
std::vector<Option> run_options(RunArguments& arguments);
/// Those that say how to read a trace file.
std::vector<Option> trace_options(RunArguments& arguments);
/// Those that say how to build and run a program.
std::vector<Option> firmware_options(FirmwareArguments& arguments);

/// Fills in the targets of `options` from words that hold nothing else. Throws InputError.
void parse_options(const std::vector<Option>& options, const std::vector<std::string>& words);

/// Parses the command line and runs `program` or, if there are any, one of `subcommands`. Returns the exit code, which
/// is 2 after bad usage or an InputError.
int run_program(const Command& program, const std::vector<Command>& subcommands, int argc, char** argv);

}  // namespace vfdsim
