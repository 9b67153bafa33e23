#include "sim/base/text.h"
#include "sim/os/console.h"
#include "tools/vfdsim/cli/typed_options.h"
#include "tools/vfdsim/plan/firmware_plan.h"
#include "tools/vfdsim/run/traffic.h"

namespace vfdsim {
namespace {

bool names_chip(const RunArguments& arguments) { return !arguments.chip.empty() || !arguments.board.empty(); }

Plan plan_for_chip(RunArguments arguments, const ChipSpec& chip) {
  arguments.chip = chip.name;
  return make_plan(arguments);
}

/// Without repeats, and no more than a guess at the glass can try.
std::vector<std::string> strings_of(const BuiltProgram& program) {
  constexpr std::size_t kMostCharacters = 4000;
  std::vector<std::string> strings;
  std::size_t characters = 0;
  for (const std::string& file : program.files) {
    for (std::string& text : program.source->file(file).strings()) {
      if (text.size() < 2 || std::ranges::count(strings, text) > 0) continue;
      characters += text.size();
      if (characters > kMostCharacters) return strings;
      strings.push_back(std::move(text));
    }
  }
  return strings;
}

}  // namespace

Traffic open_firmware_traffic(const FirmwareArguments& arguments) {
  Traffic traffic{.path = arguments.programs.front(),
                  .program_arguments = arguments,
                  .chip_was_identified = !names_chip(arguments)};
  Plan& plan = traffic.plan;
  plan = names_chip(arguments) ? make_plan(arguments) : Plan{.pins = {.map = map_of(arguments)}};
  RunSetup setup = plan_run(arguments);
  if (arguments.live && !console_size(stderr)) refuse("--live draws on standard error, which is not a terminal");
  traffic.progress = Progress::wait("Building");
  traffic.program = std::make_shared<BuiltProgram>(build_program(arguments));
  traffic.progress.reset();
  plan_mcu_pins(arguments, traffic.program->mcu->pinout(), setup);

  traffic.progress = std::make_unique<Progress>("Running");
  if (!arguments.live) {
    setup.on_progress = [&progress = *traffic.progress](Time reached, Time end) {
      progress.show(static_cast<double>(reached) / static_cast<double>(end));
    };
  }
  // A board may have come through a pipe, which cannot be read again.
  const auto setup_for = [given = plan, arguments](const ChipSpec& chip, const PinAssignment& pins) {
    Plan settled = names_chip(arguments) ? given : plan_for_chip(arguments, chip);
    settle_bus(settled, pins);
    return settled.bench;
  };
  const auto feed = std::make_shared<FirmwareFeed>(
      *traffic.program, setup, DisplayRequest{plan.bench.chip, plan.pins, setup_for}, input_name(traffic.path));
  traffic.feed = feed;
  traffic.firmware = feed.get();
  if (traffic.chip_was_identified) plan = plan_for_chip(arguments, feed->chip());
  plan.board_command = board_command_line(arguments);
  if (feed->chip().dot_rows == 0) plan.strings = strings_of(*traffic.program);
  plan.other_inputs = traffic.program->files;
  plan.other_inputs.insert(plan.other_inputs.end(), arguments.programs.begin(), arguments.programs.end());
  return traffic;
}

}  // namespace vfdsim
