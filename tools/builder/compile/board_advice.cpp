#include "tools/builder/compile/board_advice.h"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "sim/mcu/avr/spec/arduino_boards.h"
#include "sim/mcu/host/platform.h"

namespace vfdsim {
namespace {

bool avr_board_has(const avr::ArduinoBoard& board, const std::string& name) {
  const avr::McuType type = avr::find_mcu(board.mcu).value_or(avr::McuType{});
  if (name.starts_with("Serial")) {
    const std::size_t first = board.name == "leonardo" ? 1 : 0;  // its Serial is USB
    return static_cast<std::size_t>(name.back() - '0') < first + type.spec->usarts.size();
  }
  if (name.starts_with('A')) return board.find_pin(name).has_value();
  const auto is_of_that_port = [&name](const avr::McuPin& pin) { return pin.port == name.back(); };
  return !is_pin_name(name) && std::ranges::any_of(type.pins(), is_of_that_port);
}

bool host_board_has(const std::string& mcu, const std::string& name) {
  return std::ranges::count(host::board_pins(mcu), name, &std::pair<std::string, int>::first) > 0 ||
         (mcu == "stm32" && is_pin_name(name) && name.starts_with('P'));
}

}  // namespace

bool is_pin_name(std::string_view name) {
  static const std::regex kPin(R"(([AD]|P[A-K])\d\d?)");
  return std::regex_match(name.begin(), name.end(), kPin);
}

std::string advise_other_board(const std::string& messages, const std::string& mcu) {
  static const std::regex kMissed(
      R"(error: '(([AD]|P[A-K])\d\d?|Serial[1-3]|(PORT|DDR|PIN)[A-L])' (was not declared|undeclared))");
  std::smatch found;
  if (!std::regex_search(messages, found, kMissed)) return "";
  const std::string name = found.str(1);
  std::vector<std::string> options;
  for (const avr::ArduinoBoard& board : avr::arduino_boards()) {
    if (board.name != mcu && avr_board_has(board, name)) options.push_back(fmt::format("--mcu {}", board.name));
  }
  for (const char* other : {"esp32", "esp8266", "rp2040", "stm32"}) {
    if (other != mcu && host_board_has(other, name)) options.push_back(fmt::format("--mcu {}", other));
  }
  return options.empty() ? "" : fmt::format("The {} has no {}; {} has it.", mcu, name, fmt::join(options, " or "));
}

}  // namespace vfdsim
