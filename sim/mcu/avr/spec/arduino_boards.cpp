#include "sim/mcu/avr/spec/arduino_boards.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim::avr {
namespace {

constexpr std::string_view kUnoPins = "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5";
constexpr std::string_view kUnoAliases = "RX 0 TX 1 LED_BUILTIN 13 SDA 18 SCL 19";

constexpr std::array<ArduinoBoard, 4> kBoards{{
    {"uno", "atmega328p", "arduino:avr:uno", kUnoPins, 14, 6, kUnoAliases},
    {"nano", "atmega328p", "arduino:avr:nano:cpu=atmega328", kUnoPins, 14, 6, kUnoAliases},
    {"mega", "atmega2560", "arduino:avr:mega:cpu=atmega2560",
     "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1 A2 A3 A4 A5 A6 A7 C7 C6 C5 C4 C3 C2 C1 "
     "C0 "
     "D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0 F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
     54, 16, "RX 0 TX 1 LED_BUILTIN 13 SDA 20 SCL 21"},
    {"leonardo", "atmega32u4", "arduino:avr:leonardo",
     "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0 D4 D7 B4 B5 B6 D6 D5", 18, 12,
     "RX 0 TX 1 LED_BUILTIN 13 SDA 2 SCL 3 LED_BUILTIN_RX 17 LED_BUILTIN_TX 30"},
}};

}  // namespace

std::optional<McuPin> ArduinoBoard::find_pin(std::string_view pin_name) const {
  const std::vector<std::string_view> words = split_words(aliases);
  for (std::size_t at = 0; at < words.size(); at += 2) {
    if (equal_ignoring_case(words[at], pin_name)) return find_pin(words[at + 1]);
  }
  const std::string lower = to_lower(pin_name);
  const bool is_analog = lower.starts_with('a');
  const std::vector<std::string_view> numbered = split_words(pins);
  const auto number = parse_integer(std::string_view(lower).substr(is_analog || lower.starts_with('d') ? 1 : 0));
  if (!number || std::cmp_greater_equal(*number, is_analog ? analog_count : std::ssize(numbered))) return {};
  return McuPin(numbered.at(*number + (is_analog ? first_analog : 0)).data());
}

std::string ArduinoBoard::name_of(McuPin pin) const {
  const std::vector<std::string_view> numbered = split_words(pins);
  const auto number = std::ranges::find(numbered, pin.name().substr(1)) - numbered.begin();
  if (number == std::ssize(numbered)) return "";
  const bool is_analog = number >= first_analog && number < first_analog + analog_count;
  return is_analog ? fmt::format("A{}", number - first_analog) : std::to_string(number);
}

std::string ArduinoBoard::listing() const {
  return fmt::format("0 to {} and A0 to A{}", first_analog - 1, analog_count - 1);
}

std::span<const ArduinoBoard> arduino_boards() { return kBoards; }

const ArduinoBoard* find_arduino(std::string_view name) {
  const auto* board = std::ranges::find(kBoards, to_lower(name), &ArduinoBoard::name);
  return board == kBoards.end() ? nullptr : board;
}

}  // namespace vfdsim::avr
