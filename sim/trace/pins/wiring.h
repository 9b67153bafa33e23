#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/chip/bus.h"
#include "sim/trace/pins/channel_index.h"

namespace vfdsim {

/// The channels that one bus's pins have been given so far.
struct Wiring {
  struct Pin {
    std::optional<Tap> tap;
    bool inverted = false;
    bool stated = false;          // by a map, even if as "none"
    std::vector<Tap> equal_fits;  // channels whose names fit equally well
  };

  explicit Wiring(const BusSpec& spec) : bus(&spec), pins(spec.pins.size()) {}

  bool is_open(std::size_t pin) const { return !pins[pin].tap && !pins[pin].stated; }
  /// As --map would name the channel of a pin that has one.
  std::string channel_name(const ChannelIndex& index, std::size_t pin) const {
    return (pins[pin].inverted ? "!" : "") + index.name_of(*pins[pin].tap);
  }
  bool uses(const ChannelIndex& index, Tap tap) const {
    for (const Pin& pin : pins) {
      if (pin.tap && index.canonical(*pin.tap) == index.canonical(tap)) return true;
    }
    return false;
  }

  const BusSpec* bus;
  std::vector<Pin> pins;
  std::vector<std::string> hints;
  int stated_by_name = 0;      // entries of the user's map that use this bus's own name for a pin
  int preferred = 0;           // pins taken from a board's map
  bool has_loose_fit = false;  // a required pin was found by alias or prefix
};

}  // namespace vfdsim
