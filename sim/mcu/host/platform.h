// The MCUs whose programs run on this computer.
#pragma once

#include "sim/mcu/mcu_program.h"

namespace vfdsim::host {

struct Platform {
  std::string_view name;  // as --mcu or the link gives it
  std::string_view title;
  TimeRange pin;
  Time fastest_store;
  TimeRange spi;

  /// `cpu_hertz` is 0 unless the program has set its clock.
  CallCosts costs(std::int64_t cpu_hertz) const;
};

/// Whether --mcu names one of those that are not simulated cycle by cycle.
bool is_host_mcu(std::string_view mcu);

/// Null if there is none.
const Platform* find_platform(std::string_view name);

/// Numbered pins, an STM32's ports, and those that a Python board knows only by name. `mcu` is empty for Python.
Pinout make_pinout(const std::string& mcu);
/// `mcu` may be empty. It matters where a board gives its pins names of their own, as an ESP8266's D1.
Pinout make_python_pinout(const std::string& mcu);

/// The macros by which a sketch knows its board's pins: SS, MOSI, D1 and so on.
std::vector<std::pair<std::string, int>> board_pins(std::string_view mcu);

}  // namespace vfdsim::host
