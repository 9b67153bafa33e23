#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/cli/typed_options.h"
#include "tools/vfdsim/commands/commands.h"
#include "tools/vfdsim/deduce/deduction.h"
#include "tools/vfdsim/report/glass_report.h"
#include "tools/vfdsim/run/simulation.h"
#include "tools/vfdsim/terminal/terminal.h"
#include "tools/vfdsim/trials/open_firmware.h"

namespace vfdsim {
namespace {

constexpr std::string_view kTypes = "7-segment, 14-segment or 16-segment";
constexpr std::size_t kMostStatements = 64;

struct BoardArguments : FirmwareArguments {
  std::string type;
  std::vector<std::string> shows;
};

std::string deduce_board(const std::vector<deduce::Statement>& statements, const std::string& type,
                         const DisplayHistory& history, const Board& given, const std::vector<std::string>& strings,
                         const std::string& command_line) {
  const ChipSpec& chip = *given.chip;
  const std::optional<Shape> shape = segment_shape_named(trim(type));
  const int segments = deduce::segments_to_fit(chip);
  std::string origin = "Made by: " + command_line + (shape ? fmt::format(" --type {}", name_of(*shape)) : "");
  for (const deduce::Statement& statement : statements) origin += ' ' + statement.name;
  if (shape && !statements.empty())
    return format_board(deduce_in_order(statements, *shape, history, segments), given, origin);
  if (chip.dot_rows > 0 && !shape)
    refuse(
        "the {} reads as text without a board file, and --reverse-digits turns it round; for segment glass give --type",
        chip.name);
  if (const auto guess = deduce::guess_from(history, strings, shape, segments))
    return format_board(*guess, given, origin);
  if (!history.last_lit())
    refuse("nothing was ever lit, so there is nothing to deduce from; 'vfdsim run' or 'vfdsim firmware' says why");
  refuse("no digit clearly counts, so say what the display read, as in {}\n  {}", example_of_statement(history, shape),
         list_times_of_change(history));
}

Traffic open_for_board(BoardArguments arguments, const std::vector<deduce::Statement>& statements) {
  if (as_typed(firmware_options(arguments)).empty() && std::ranges::none_of(arguments.programs, holds_program)) {
    if (arguments.programs.size() > 1)
      refuse("give one trace, and not also '{}'; a text with spaces needs quotes", arguments.programs[1]);
    return open_trace_traffic(arguments, arguments.programs[0]);
  }
  for (const std::string& option : as_typed(trace_options(arguments)))
    refuse("{} is for a trace, and not for firmware", option);
  Time latest = 0;
  for (const deduce::Statement& statement : statements) latest = std::max(latest, statement.time.value_or(0));
  if (arguments.duration.empty() && latest >= kSecond) arguments.duration = format_time(latest + kMillisecond);
  return open_firmware_traffic(arguments);
}

int print_board(const BoardArguments& arguments) {
  if (!arguments.type.empty() && !segment_shape_named(trim(arguments.type)))
    refuse("--type '{}' is not {}", arguments.type, kTypes);
  if (arguments.type.empty() && !arguments.shows.empty()) refuse("--shows needs the --type of the digits: {}", kTypes);
  if (arguments.shows.size() > kMostStatements)
    refuse("--shows is given more than {} times; a few texts are enough", kMostStatements);
  std::vector<deduce::Statement> statements;
  std::ranges::transform(arguments.shows, back_inserter(statements), deduce::Statement::parse);

  const Traffic traffic = open_for_board(arguments, statements);
  Simulation simulation(traffic, {.keeps_segments = true});
  const Probe& probe = simulation.bench().probe();
  for (deduce::Statement& statement : statements) {
    if (!statement.time) continue;
    simulation.stop_at(*statement.time,
                       [&](Time now) { statement.lit = lit_segments(probe.picture(now), probe.spec()); });
  }
  simulation.run();
  const Plan& plan = simulation.plan();
  const Board given{.chip = plan.bench.chip, .setup = plan.bench.chip_setup, .vdd = plan.vdd};
  print_output(deduce_board(statements, arguments.type, *simulation.displays().front().history, given, plan.strings,
                            plan.board_command));
  return 0;
}

}  // namespace

Command board_command() {
  const auto arguments = std::make_shared<BoardArguments>();
  Command command{"board",
                  "Deduce how segment glass is wired, and print a board file",
                  R"(Examples:
  vfdsim board capture.sr --chip pt6312 --type 7-segment --shows 12:34@1.2s --shows 56:07@3s > board.toml
  vfdsim board Player/ --chip pt6315 --type 14-segment --shows HELLO --shows 'NO DISC' > board.toml
  vfdsim board clock.sr --chip pt6311 > board.toml

Without --shows, the wiring is guessed from a digit that counts, or from the program's strings.)",
                  {{"TRACE", "", "A trace or a stimulus; or a program, as for 'vfdsim firmware'", &arguments->programs},
                   {"--type",
                    "TYPE",
                    std::string(kTypes),
                    &arguments->type,
                    "The glass",
                    "",
                    {"7-segment", "14-segment", "16-segment"}},
                   {"--shows", "TEXT[@TIME]", "What the digits read; repeatable, in the order shown or with times",
                    &arguments->shows, "The glass"}},
                  [arguments] { return print_board(*arguments); }};
  std::ranges::copy(traffic_options(*arguments), back_inserter(command.options));
  return command;
}

}  // namespace vfdsim
