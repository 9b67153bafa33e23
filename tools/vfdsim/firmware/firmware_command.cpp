#include "tools/vfdsim/firmware/firmware_command.h"

namespace vfdsim {

std::vector<Option> firmware_options(FirmwareArguments& a) {
  const std::string program = "The program";
  const std::string around = "Around it";
  return {
      {"--mcu",
       "NAME",
       "uno (default), nano, mega, leonardo, esp32, esp8266, rp2040, stm32, or an AVR",
       &a.mcu,
       program,
       "",
       {"uno", "nano", "mega", "leonardo", "esp32", "esp8266", "rp2040", "stm32"}},
      {"--lib", "FOLDER", "A library, or a folder of libraries; repeatable", &a.libraries, program},
      {"--define", "NAME[=VALUE]", "A macro for the compiler; repeatable", &a.defines, program},
      {"--clock", "FREQUENCY", "The CPU's frequency, for an ELF or HEX file; on an STM32, the SPI's bus clock",
       &a.clock, program},
      {"--write-cost", "TIME", "Off the AVR: what a pin call takes (default: the platform's range)", &a.write_cost,
       program},
      {"--for", "TIME", "How long to run (default: 1s; with --live, until Ctrl-C)", &a.duration, around},
      {"--input", "PIN=LEVEL[@FROM..TO]", "Hold a pin of the MCU at 0 or 1, as a button does; repeatable", &a.inputs,
       around},
      {"--serial-in", "TEXT", "What arrives on Serial, once the receiver is on", &a.serial_in, around},
      {"--live", "", "Show the display in the terminal, in real time", &a.live, around},
  };
}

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

Off the AVR, the program runs on this computer, with your rights.)",
      {{"PROGRAM", "", "A sketch, C and C++ files, a Python file, or an AVR's ELF or HEX file", &arguments->programs}},
      [arguments] { return judge_firmware(*arguments); }};
  for (const std::vector<Option>& options : {firmware_options(*arguments), run_options(*arguments)})
    command.options.insert(command.options.end(), options.begin(), options.end());
  return command;
}

}  // namespace vfdsim
