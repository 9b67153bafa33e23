#include <memory>

#include "tools/builder/project/target.h"
#include "tools/vfdsim/commands/commands.h"
#include "tools/vfdsim/outputs/judge.h"
#include "tools/vfdsim/trials/open_firmware.h"

namespace vfdsim {

Command firmware_command() {
  const auto arguments = std::make_shared<FirmwareArguments>();
  Command command{
      "firmware",
      "Run a sketch, a driver or an AVR binary against the chip, and judge it",
      R"(Examples:
  vfdsim firmware Clock/ --chip pt6302 --lib libraries --for 5s
  vfdsim firmware main.c pt6315.c --mcu stm32 --chip pt6315 --press KS4:K2
  vfdsim firmware main.py --chip pt6312 --write-cost 7us --live
  vfdsim firmware firmware.elf --clock 16MHz --chip pt6314 --map RS=8,E=9,DB=PORTD[7:4]

The pins of a serial bus are found from the traffic. In --map a channel is a pin of the MCU.

A program for any MCU but the AVR runs on this computer, with your rights.
Compiled code is kept in ~/.cache/vfdsim, which is safe to delete.)",
      {{"PROGRAM", "", "A project's folder or ZIP, a sketch, C, C++ or Python files, or an AVR's ELF or HEX file",
        &arguments->programs}},
      [arguments] { return judge_and_print(open_firmware_traffic(*arguments)); }};
  for (const std::vector<Option>& options : {firmware_options(*arguments), run_options(*arguments)})
    command.options.insert(command.options.end(), options.begin(), options.end());
  return command;
}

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
                  [arguments] { return judge_and_print(open_firmware_traffic(*arguments)); }};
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
