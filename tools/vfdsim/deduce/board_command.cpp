#include "tools/vfdsim/deduce/board_command.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/report/glass_report.h"

namespace vfdsim {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kTypes = "7-segment, 14-segment or 16-segment";
constexpr std::size_t kMostStatements = 64;

/// Those that bear on what the chip is sent.
std::vector<Option> traffic_options(FirmwareArguments& arguments) {
  std::vector<Option> options = run_options(arguments);
  std::erase_if(options, [](const Option& option) {
    return !std::set<std::string_view>{"--chip",  "--map",    "--bus",  "--rom", "--fosc",
                                       "--press", "--switch", "--pull", "--vdd"}
                .contains(option.name);
  });
  for (const std::vector<Option>& more : {trace_options(arguments), firmware_options(arguments)})
    std::ranges::copy_if(more, back_inserter(options), [](const Option& option) { return option.name != "--live"; });
  return options;
}

/// As they would be typed.
std::vector<std::string> given(const std::vector<Option>& options) {
  std::vector<std::string> words;
  for (const Option& option : options) {
    const auto add = [&](const std::string& value) {
      const char separator = option.value_if_bare.empty() && !value.starts_with('-') ? ' ' : '=';
      if (!value.empty()) words.push_back(option.name + separator + quoted_for_shell(value));
    };
    if (const auto* flag = std::get_if<bool*>(&option.target); flag != nullptr && **flag) words.push_back(option.name);
    if (const auto* text = std::get_if<std::string*>(&option.target)) add(**text);
    if (const auto* list = std::get_if<std::vector<std::string>*>(&option.target)) std::ranges::for_each(**list, add);
  }
  return words;
}

bool is_source(const fs::path& path) {
  return std::set<std::string_view>{".ino", ".pde", ".c", ".cc", ".cpp", ".cxx", ".py"}.contains(
      to_lower(path.extension().string()));
}

bool is_program(const fs::path& path) {
  std::error_code error;
  if (is_source(path)) return true;
  if (fs::is_directory(path, error)) return std::ranges::any_of(fs::directory_iterator(path, error), is_source);
  if (!fs::is_regular_file(path, error)) return false;
  std::string start(4, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == "\177ELF" || start[0] == ':';
}

int run_for_board(FirmwareArguments arguments, const TraceJudge& judge_trace) {
  arguments.wants_board = true;
  if (!arguments.type.empty() && !segment_shape_named(trim(arguments.type)))
    refuse("--type '{}' is not {}", arguments.type, kTypes);
  if (arguments.type.empty() && !arguments.shows.empty()) refuse("--shows needs the --type of the digits: {}", kTypes);
  if (arguments.shows.size() > kMostStatements)
    refuse("--shows is given more than {} times; a few texts are enough", kMostStatements);
  const std::vector<std::string> for_firmware = given(firmware_options(arguments));
  if (for_firmware.empty() && std::ranges::none_of(arguments.programs, is_program)) {
    if (arguments.programs.size() > 1)
      refuse("give one trace, and not also '{}'; a text with spaces needs quotes", arguments.programs[1]);
    return judge_trace(arguments, arguments.programs[0]);
  }
  for (const std::string& option : given(trace_options(arguments)))
    refuse("{} is for a trace, and not for firmware", option);
  Time latest = 0;
  for (const std::string& shows : arguments.shows)
    latest = std::max(latest, deduce::Statement::parse(shows).time.value_or(0));
  if (arguments.duration.empty() && latest >= kSecond) arguments.duration = format_time(latest + kMillisecond);
  return judge_firmware(arguments);
}

}  // namespace

Command board_command(const TraceJudge& judge_trace) {
  const auto arguments = std::make_shared<FirmwareArguments>();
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
                  [arguments, judge_trace] { return run_for_board(*arguments, judge_trace); }};
  std::ranges::copy(traffic_options(*arguments), back_inserter(command.options));
  return command;
}

std::string board_command_line(const FirmwareArguments& arguments) {
  FirmwareArguments copy = arguments;
  copy.chip = to_lower(copy.chip);
  std::string line = "vfdsim board";
  for (const std::string& program : arguments.programs) line += ' ' + quoted_for_shell(program);
  for (const std::string& option : given(traffic_options(copy))) line += ' ' + option;
  return line;
}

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
    refuse("the {} reads as text without a board, and --reverse-digits turns it round; for segment glass give --type",
           chip.name);
  if (const auto guess = deduce::guess_from(history, strings, shape, segments))
    return format_board(*guess, given, origin);
  if (!history.last_lit())
    refuse("nothing was ever lit, so there is nothing to deduce from; 'vfdsim run' or 'vfdsim firmware' says why");
  refuse("no digit clearly counts, so say what the display read, as in {}\n  {}", example_of_statement(history, shape),
         list_times_of_change(history));
}

}  // namespace vfdsim
