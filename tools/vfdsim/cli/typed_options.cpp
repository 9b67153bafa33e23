#include "tools/vfdsim/cli/typed_options.h"

#include <algorithm>
#include <set>

#include "sim/base/text.h"

namespace vfdsim {

std::vector<Option> traffic_options(FirmwareArguments& arguments) {
  std::vector<Option> options = run_options(arguments);
  std::erase_if(options, [](const Option& option) {
    return !std::set<std::string_view>{"--chip",  "--map",    "--bus",  "--rom", "--fosc",
                                       "--press", "--switch", "--pull", "--vdd"}
                .contains(option.name);
  });
  for (const std::vector<Option>& more : {trace_options(arguments), firmware_options(arguments)})
    std::ranges::copy_if(more, back_inserter(options), [](const Option& option) {
      return option.name != "--live" && option.name != "--patch" && option.name != "--explore";
    });
  return options;
}

std::vector<std::string> as_typed(const std::vector<Option>& options) {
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

std::string board_command_line(const FirmwareArguments& arguments) {
  FirmwareArguments copy = arguments;
  copy.chip = to_lower(copy.chip);
  std::string line = "vfdsim board";
  for (const std::string& program : arguments.programs) line += ' ' + quoted_for_shell(program);
  for (const std::string& option : as_typed(traffic_options(copy))) line += ' ' + option;
  return line;
}

}  // namespace vfdsim
