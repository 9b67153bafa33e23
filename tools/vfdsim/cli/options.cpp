#include "tools/vfdsim/cli/options.h"

#include <algorithm>

#include "models/chips.h"
#include "models/glass/board.h"
#include "models/relatives.h"

namespace vfdsim {
namespace {

std::vector<std::string> board_choices() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : built_in_boards()) names.emplace_back(file.name.substr(0, file.name.rfind('.')));
  return names;
}

}  // namespace

std::vector<std::string> chip_choices() {
  std::vector<std::string> names;
  for (const ChipSpec* chip : all_chips()) names.emplace_back(chip->name);
  for (const Twin& twin : twins()) names.emplace_back(twin.name);
  return names;
}

std::vector<std::string> bus_choices() {
  std::vector<std::string> names;
  for (const ChipSpec* chip : all_chips()) {
    for (const Interface& interface : chip->interfaces) {
      if (std::ranges::count(names, interface.bus.name) == 0) names.emplace_back(interface.bus.name);
    }
  }
  return names;
}

std::vector<Option> run_options(RunArguments& a) {
  const std::string chip = "The chip";
  const std::string judging = "Judging";
  const std::string outputs = "Outputs (- is standard output)";
  return {
      {"--chip", "NAME", list_chips() + "; or the name on the part (default: by the traffic)", &a.chip, chip, "",
       chip_choices()},
      {"--board", "NAME|FILE", "A board file, or the built-in ragingbits-8; other options override it", &a.board, chip,
       "", board_choices()},
      {"--reverse-digits", "", "Read the digits in the opposite order, as where the highest grid is on the left",
       &a.reverse_digits, chip},
      {"--map", "PIN=CHANNEL,...", "Which channel is which pin", &a.map, chip},
      {"--bus", "BUS", "PT6314: serial, m68 or i80 (default: as the pins show)", &a.bus, chip, "", bus_choices()},
      {"--grids", "N", "PT6314: 16, 20, 24 or 40 (default: 20)", &a.grids, chip},
      {"--rom", "NUMBER|FILE", "The character ROM (default: the part's first)", &a.rom, chip},
      {"--fosc", "FREQUENCY", "The oscillator (default: the datasheet's typical value)", &a.fosc, chip},
      {"--vdd", "VOLTS", "The chip's logic supply, as in 5V; it sets VIH, VIL and any limits that depend on it", &a.vdd,
       chip},
      {"--io", "VOLTS", "The host's high level at the chip's pins, as in 3.3V", &a.io, chip},
      {"--press", "KEY[@FROM..TO]", "Hold a key down, as in KS4:K2@10ms..80ms or PLAY@1s..; repeatable", &a.press,
       chip},
      {"--switch", "SWn[@FROM..TO]", "Hold a switch input high; repeatable", &a.switches, chip},
      {"--pull", "[PIN=]up|down", "A resistor on the data pins, or on PIN; repeatable", &a.pull, chip},

      {"--strict", "", "Also fail on a warning, or on anything undecided", &a.strict, judging},
      {"--limit", "RULE=TIME", "Replace a limit, as in tCSH=20us; repeatable", &a.limit, judging},
      {"--margin", "PERCENT", "Make all other limits stricter, as in 20%", &a.margin, judging},
      {"--waive", "RULE=REASON", "Show this rule's findings, but do not fail on them; repeatable", &a.waive, judging},
      {"--expect-text", "TEXT", "The display's text, outer spaces aside; repeat it for a second line", &a.expect_text,
       judging},
      {"--expect-ram", "[RAM[N]=]BYTES", "RAM in hex, as in 'dcram[2]=48 69'; repeatable", &a.expect_ram, judging},
      {"--expect-leds", "LEDS", "The lit LEDs, as in LED1,LED3 or none; or the port, as in 0b1010", &a.expect_leds,
       judging},
      {"--at", "TIME", "The time for the three options above, --png and the printed display (default: the end)", &a.at,
       judging},
      {"--expect", "WHAT[@WHEN]=VALUE",
       "As in text@10ms=Hi or leds@PLAY+50ms..=LED1; != is never, ?= at some moment, ~= a pattern; repeatable",
       &a.expect, judging},
      {"--expect-timeline", "FILE", "The texts, icons and LEDs as --timeline stored them", &a.expect_timeline, judging},
      {"--tolerance", "TIME", "How far each of those may be from its stored time (default: 20ms)", &a.tolerance,
       judging},
      {"--cross-check", "", "Also run the RTL, and compare every cycle", &a.cross_check, judging},

      {"--json", "FILE", "The report", &a.json, outputs},
      {"--transfers", "FILE", "Every decoded transfer, as JSON Lines", &a.transfers, outputs},
      {"--timeline", "FILE", "Every text that was shown for at least one refresh, as JSON Lines", &a.timeline, outputs},
      {"--timeline-all", "", "The timeline also has each change of the icons, LEDs or brightness", &a.timeline_all,
       outputs},
      {"--vcd", "FILE", "The waveform, with a GTKWave save file (.gtkw) beside it", &a.vcd, outputs},
      {"--from", "TIME", "Where the waveform begins", &a.from, outputs},
      {"--to", "TIME", "Where it ends; the scan runs on if that is past the trace", &a.to, outputs},
      {"--png", "FILE", "A picture of the glass", &a.png, outputs},
      {"--png-of", "SELECT", "With several displays: the channel that selects the one to draw", &a.png_of, outputs},
      {"--html", "FILE", "A page with playback and timing diagrams", &a.html, outputs},
      {"--junit", "FILE", "JUnit XML, with one test case per rule and per expectation", &a.junit, outputs},
      {"--github", "", "Print GitHub Actions annotations", &a.github, outputs},
  };
}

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
      {"--env", "NAME", "The environment of a PlatformIO project (default: its own default)", &a.environment, program},
      {"--lib", "FOLDER", "A library, or a folder of libraries; repeatable", &a.libraries, program},
      {"--define", "NAME[=VALUE]", "A macro for the compiler; repeatable", &a.defines, program},
      {"--clock", "FREQUENCY", "The CPU's frequency, for an ELF or HEX file; on an STM32, the SPI's bus clock",
       &a.clock, program},
      {"--write-cost", "TIME", "How long a pin call takes, on MCUs other than the AVR (default: a range)",
       &a.write_cost, program},
      {"--for", "TIME", "How long to run (default: 1s, or until something is shown; with --live, until Ctrl-C)",
       &a.duration, around},
      {"--input", "PIN=LEVEL[@FROM..TO]", "Hold a pin of the MCU at 0 or 1, as a button does; repeatable", &a.inputs,
       around},
      {"--join", "PIN=PIN", "A wire between two pins of the MCU; repeatable", &a.joins, around},
      {"--serial-in", "TEXT", "Text for the firmware to read from Serial", &a.serial_in, around},
      {"--patch", "FILE", "Write a diff that fixes the timing; it is tried on a copy first", &a.patch,
       "Outputs (- is standard output)"},
      {"--explore", "", "Run again with each key and button pressed in turn, and report the worst run", &a.explore,
       around},
      {"--live", "", "Show the display in the terminal, in real time", &a.live, around},
  };
}

std::vector<Option> trace_options(RunArguments& a) {
  const std::string trace = "The trace";
  return {
      {"--sample-rate", "FREQUENCY", "The analyzer's rate, where the file does not give it", &a.sample_rate, trace},
      {"--initialised", "WIDTH", "The capture began after the chip was set up; =4-bit or =8-bit sets the bus width",
       &a.initialised, trace, "auto"},
      {"--reverse-bits", "", "A byte-level export was decoded in the other bit order than the chip's", &a.reverse_bits,
       trace},
  };
}

}  // namespace vfdsim
