#include "testbenches/firmware/project/load_program.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "testbenches/firmware/avr/avr_program.h"
#include "testbenches/firmware/native/native_program.h"
#include "testbenches/firmware/sketch/sketch.h"
#include "testbenches/firmware/sketch/sketch_build.h"

namespace vfdsim::avr {
namespace {

McuType require_mcu(std::string_view name) {
  const std::optional<McuType> type = find_mcu(name);
  if (!type)
    refuse("the MCU '{}' is not simulated; these are: {}", printable(name), fmt::join(avr_target_names(), " "));
  return *type;
}

McuType choose_mcu(const std::string& given, const Firmware& firmware) {
  const ArduinoBoard* board = find_arduino(given);
  const std::string_view name = board != nullptr ? board->mcu : given.empty() ? firmware.mcu : given;
  if (name.empty()) refuse("{} does not say which MCU it is for; name it, as in --mcu atmega328p", firmware.path);
  McuType type = require_mcu(name);
  const std::optional<McuType> built_for = find_mcu(firmware.mcu);
  if (!firmware.mcu.empty() && (!built_for || built_for->core != type.core)) {
    refuse("{} is built for the {}, but --mcu says {}", firmware.path, printable(firmware.mcu), type.name);
  }
  return type;
}

const ArduinoBoard& choose_board(const std::string& given) {
  std::vector<std::string_view> names;
  for (const ArduinoBoard& board : arduino_boards()) {
    if (given.empty() || equal_ignoring_case(given, board.name) || equal_ignoring_case(given, board.mcu)) return board;
    names.push_back(board.name);
  }
  refuse(
      "--mcu {}: source code is built for the {}, or by `vfdsim firmware` for the esp32, esp8266, rp2040 or stm32\n"
      "  for another AVR, give the ELF file that avr-gcc -g makes, or the Arduino IDE exports",
      printable(given), fmt::join(names, ", "));
}

/// Only a board has a default: at a wrong clock every interval is wrong.
std::int64_t choose_clock(const std::string& given, const ArduinoBoard* board) {
  if (given.empty() && board != nullptr) return ArduinoBoard::kHertz;
  if (given.empty()) refuse("give the CPU's frequency (F_CPU), as in --clock 16MHz");
  const std::int64_t hertz = for_option("--clock", [&] { return parse_frequency(given); });
  if (hertz < 1000 || hertz > 100'000'000) refuse("--clock {} is not between 1kHz and 100MHz", given);
  return hertz;
}

std::unique_ptr<McuProgram> load_for_avr(const ProgramRequest& arguments) {
  const std::string& path = arguments.programs.front();
  if (arguments.programs.size() > 1 && !names_source(path))
    refuse("an AVR runs one sketch, ELF file or HEX file; {} is one too many", arguments.programs[1]);
  if (!arguments.write_cost.empty()) refuse("--write-cost is not for an AVR, whose every cycle is simulated");
  if (names_sketch(path) || names_source(path)) {
    const ArduinoBoard& board = choose_board(arguments.mcu);
    const std::int64_t hertz = choose_clock(arguments.clock, &board);
    auto [firmware, sources] = build_sketch(arguments, board, hertz);
    return std::make_unique<AvrProgram>(std::move(firmware), require_mcu(board.mcu), hertz, &board, std::move(sources));
  }
  if (!arguments.libraries.empty() || !arguments.defines.empty())
    refuse("--lib and --define are for source code, and {} is already built", input_name(path));
  Firmware firmware = load_firmware(path);
  McuType type = choose_mcu(arguments.mcu, firmware);
  const ArduinoBoard* board = find_arduino(arguments.mcu);
  return std::make_unique<AvrProgram>(std::move(firmware), std::move(type), choose_clock(arguments.clock, board),
                                      board);
}

}  // namespace
}  // namespace vfdsim::avr

namespace vfdsim {

std::vector<std::string> avr_target_names() {
  std::vector<std::string> names;
  for (const avr::ArduinoBoard& board : avr::arduino_boards()) names.emplace_back(board.name);
  std::ranges::copy(avr::mcu_names(), std::back_inserter(names));
  return names;
}

std::unique_ptr<McuProgram> load_program(const ProgramRequest& arguments) {
  if (arguments.is_for_avr) return avr::load_for_avr(arguments);
  if (arguments.mcu.empty() && names_source(arguments.programs.front())) {
    refuse("{}: C and C++ files need --mcu: esp32 for ESP-IDF, stm32 for the HAL, or an Arduino board such as uno",
           arguments.programs.front());
  }
  if (!native::runs_natively(arguments.programs, arguments.mcu)) return avr::load_for_avr(arguments);
  native::Request request{arguments.programs, to_lower(arguments.mcu), arguments.libraries, arguments.defines};
  if (!arguments.write_cost.empty()) {
    const Time cost = for_option("--write-cost", [&] { return parse_time(arguments.write_cost); });
    if (cost <= 0 || cost > kMillisecond) refuse("--write-cost {} is not between 1ps and 1ms", arguments.write_cost);
    request.write_cost = cost;
  }
  if (!arguments.clock.empty()) {
    request.clock = for_option("--clock", [&] { return parse_frequency(arguments.clock); });
    if (request.clock < 1000 || request.clock > 1'000'000'000)
      refuse("--clock {} is not between 1kHz and 1GHz", arguments.clock);
  }
  return native::load_native_program(request);
}

}  // namespace vfdsim
