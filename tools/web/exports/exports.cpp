// What the web page asks of the program, beside running its command line.
#include <fmt/format.h>

#include <optional>

#include "models/chips.h"
#include "models/roms.h"
#include "sim/base/text.h"
#include "tools/builder/project/target.h"
#include "tools/vfdsim/cli/typed_options.h"
#include "tools/web/exports/front_panel.h"

namespace vfdsim {
namespace {

Json chip_json(const ChipSpec& chip) {
  Json json{{"roms", built_in_rom_numbers(chip)},
            {"drives_segments", chip.dot_rows == 0},
            {"keys", {{"strobes", chip.keys.strobes}, {"inputs", chip.keys.inputs}, {"switches", chip.keys.switches}}}};
  for (const Interface& interface : chip.interfaces) {
    for (const PinSpec& pin : interface.bus.pins) json["buses"][std::string(interface.bus.name)].push_back(pin.name);
  }
  return json;
}

/// What the form offers.
Json list_choices() {
  Json json{{"mcus", avr_target_names()}};
  for (const std::string& name : chip_choices()) json["chips"][name] = chip_json(find_chip(name));
  FirmwareArguments unused;
  for (const Option& option : run_options(unused)) {
    if (option.name == "--board") json["boards"] = option.choices;
  }
  for (const Option& option : traffic_options(unused)) json["traffic_options"].push_back(option.name);
  return json;
}

Json describe_file(const std::string& path) {
  if (holds_program(path)) return {{"kind", "program"}};
  const std::unique_ptr<TraceReader> reader = open_trace_or_stimulus(path, {});
  Json json{{"kind", reader->facts().format == "stimulus" ? "stimulus" : "trace"}, {"channels", Json::array()}};
  for (const Channel& channel : reader->channels()) json["channels"].push_back(channel.name);
  return json;
}

std::string command_line(std::vector<std::string> words) {
  std::ranges::transform(words, words.begin(), quoted_for_shell);
  return printable(fmt::format("vfdsim {}", fmt::join(words, " ")));
}

/// `words` are those after `vfdsim firmware`. Returns the exit code, and prints its error as the program does.
int start_panel(std::vector<std::string> words, std::optional<FrontPanel>& panel) {
  FirmwareArguments arguments;
  Command command{.name = "vfdsim", .options = firmware_options(arguments), .run = [&] {
                    arguments.live = true;
                    panel.emplace(arguments);
                    return 0;
                  }};
  command.options.push_back({"PROGRAM", "", "", &arguments.programs});
  std::ranges::copy(run_options(arguments), back_inserter(command.options));
  std::vector<char*> argv{command.name.data()};
  for (std::string& word : words) argv.push_back(word.data());
  return run_program(command, {}, static_cast<int>(argv.size()), argv.data());
}

Json answer(const std::string& question, const Json& detail) {
  static std::optional<FrontPanel> panel;
  if (question == "choices") return list_choices();
  if (question == "file") return describe_file(detail);
  if (question == "command line") return command_line(detail);
  if (question == "start panel") return start_panel(detail, panel);
  if (question == "advance") return panel.value().advance(detail.get<Time>() * kMillisecond);
  if (question == "key names") return panel.value().key_names();
  if (question != "move contact") refuse("there is no question '{}'", question);
  panel.value().move_contact(detail.at("name"), detail.at("closes"));
  return nullptr;
}

}  // namespace
}  // namespace vfdsim

/// `detail` is JSON. So is the result, which holds an "answer" or an "error", and lasts until the next call.
extern "C" const char* ask(const char* question, const char* detail) {
  using namespace vfdsim;
  static std::string reply;
  try {
    reply = dump_json({{"answer", answer(question, Json::parse(detail))}});
  } catch (const std::exception& error) {
    reply = dump_json({{"error", error.what()}});
  }
  return reply.c_str();
}
