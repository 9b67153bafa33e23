#pragma once

#include <optional>
#include <vector>

#include "sim/chip/chip_spec.h"
#include "sim/mcu/mcu_program.h"
#include "sim/trace/pins/pin_feed.h"

namespace vfdsim {

/// The wires between an MCU and a chip.
struct Connections {
  struct Wire {
    int mcu_pin;
    int input = -1;   // the chip's bus pin on this wire, if any
    int answer = -1;  // the chip's read pin on it, if any
  };

  PinAssignment assignment;
  std::vector<Wire> wires;
  bool answers_by_open_drain = false;
  std::string answer_entry;  // "DOUT=12", where the assignment lacks the pin that carries the answer
};

/// Throws InputError, which begins with `setting`, if the MCU has no such pin.
int require_pin(const Pinout& mcu, std::string_view setting, std::string_view name);

/// The MCU pins that --map and the board give to a bus's pins, by the bus's numbers; -1 where they say nothing.
struct StatedPins {
  const BusSpec* bus;
  std::vector<int> mcu_pins;
  bool is_complete;
  bool states_answer;  // even if as "none"
  bool states_reset;
};
/// Throws InputError.
StatedPins stated_pins(const Pinout& mcu, const ChipSpec& chip, const PinRequest& request);

/// Follows --map and the board's pins, and so finds the bus. Throws InputError.
Connections connect(const Pinout& mcu, const ChipSpec& chip, const PinRequest& request);

}  // namespace vfdsim
