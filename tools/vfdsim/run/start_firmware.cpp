#include "sim/base/text.h"
#include "sim/os/console.h"
#include "tools/vfdsim/cli/typed_options.h"
#include "tools/vfdsim/plan/expectation_plan.h"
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

Firmware with_arguments(Firmware firmware, const FirmwareArguments& arguments) {
  firmware.arguments = arguments;
  firmware.plan = names_chip(arguments) ? make_plan(arguments) : Plan{.pins = {.map = map_of(arguments)}};
  return firmware;
}

Firmware build_firmware(const FirmwareArguments& arguments) {
  Firmware firmware = with_arguments({}, arguments);
  plan_run(arguments);  // refuses a mistyped option before the build
  parse_expectations(arguments, firmware.plan.board);
  if (arguments.live && !console_size(stderr)) refuse("--live draws on standard error, which is not a terminal");
  const std::unique_ptr<Progress> progress = Progress::wait("Building");
  firmware.program = std::make_shared<BuiltProgram>(build_program(arguments));
  return firmware;
}

Traffic start_firmware(const Firmware& firmware, bool is_trial) {
  FirmwareArguments arguments = firmware.arguments;
  arguments.live = arguments.live && !is_trial;
  Traffic traffic{.path = arguments.programs.front(),
                  .plan = firmware.plan,
                  .repeat = firmware,
                  .chip_was_identified = !names_chip(arguments),
                  .program = firmware.program};
  Plan& plan = traffic.plan;
  RunSetup setup = plan_run(arguments);
  setup.is_trial = is_trial;
  setup.made_up = firmware.made_up;
  plan_mcu_pins(arguments, traffic.program->mcu->pinout(), setup);
  traffic.mcu_checks =
      std::make_unique<McuChecks>(parse_expectations(arguments, plan.board), traffic.program->mcu->pinout(), setup);
  if (!arguments.live && !is_trial) {
    traffic.progress = std::make_unique<Progress>("Running");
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
  if (feed->chip().dot_rows == 0 && !is_trial) plan.strings = strings_of(*traffic.program);
  plan.other_inputs = traffic.program->files;
  plan.other_inputs.insert(plan.other_inputs.end(), arguments.programs.begin(), arguments.programs.end());
  return traffic;
}

}  // namespace vfdsim
