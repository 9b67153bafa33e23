#include "tools/vfdsim/commands/commands.h"
#include "tools/vfdsim/firmware/firmware_command.h"

namespace vfdsim {

Command avr_command() {
  const auto arguments = std::make_shared<FirmwareArguments>();
  arguments->is_for_avr = true;
  Command command{"vfdsim-avr",
                  "Runs AVR firmware against a VFD controller, and judges its bus traffic.",
                  R"(Examples:
  vfdsim-avr firmware.elf --clock 16MHz --chip pt6302 --live
  vfdsim-avr sketch.hex --mcu uno --chip pt6314 --map RS=D8,E=D9,DB=PORTD[7:4]
  vfdsim-avr keys.elf --clock 8MHz --chip pt6312 --map STB=8,CLK=9,DIN=10,DOUT=10 --press KS4:K2

In --map a channel is a pin of the MCU: PB2 or PORTB2, or as on its Arduino board D10, 10, A0 or MOSI.

Exit codes: 0 no error found, 1 a violation, crash or failed expectation, 2 nothing could be judged.)",
                  {{"FIRMWARE", "", "An ELF or Intel HEX file, - for standard input, or a sketch",
                    &arguments->programs.emplace_back()}},
                  [arguments] { return judge_firmware(*arguments); }};
  for (Option option : firmware_options(*arguments)) {
    if (option.name == "--write-cost") continue;
    if (option.name == "--mcu") {
      option.help = "Such as atmega328p or uno (default: what the ELF file says)";
      option.choices = avr_target_names();
    }
    if (option.name == "--clock") option.help = "The CPU's frequency, as in 16MHz (default: the board's)";
    command.options.push_back(option);
  }
  for (const Option& option : run_options(*arguments)) command.options.push_back(option);
  return command;
}

}  // namespace vfdsim
