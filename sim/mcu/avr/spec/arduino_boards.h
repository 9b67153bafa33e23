#pragma once

#include <span>

#include "sim/mcu/avr/spec/mcu_spec.h"

namespace vfdsim::avr {

struct ArduinoBoard {
  static constexpr std::int64_t kHertz = 16'000'000;

  std::string_view name;
  std::string_view mcu;
  std::string_view fqbn;
  std::string_view pins;  // by their numbers
  int first_analog;       // A0's number
  int analog_count;
  std::string_view aliases;  // each name, followed by its pin's number

  /// 10, D10, A0, SDA or LED_BUILTIN.
  std::optional<McuPin> find_pin(std::string_view pin_name) const;
  /// As a sketch would write it: 10 or A0. Empty if the board has no name for it.
  std::string name_of(McuPin pin) const;
  /// "0 to 13 and A0 to A5"
  std::string listing() const;
};

std::span<const ArduinoBoard> arduino_boards();
const ArduinoBoard* find_arduino(std::string_view name);

}  // namespace vfdsim::avr
