#include "testbenches/firmware/wires/connections.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/trace/pins/bus_choice.h"

namespace vfdsim {
namespace {

std::string spelled_pin(const Pinout& mcu, std::string_view chip_pin, std::string_view name) {
  return mcu.names[require_pin(mcu, fmt::format("--map {}={}", chip_pin, name), name)];
}

/// DB=PORTD, or DB=PORTB[3:0] for the upper four.
void add_data_bus(const Pinout& mcu, const std::string& text, PinMap& map) {
  const RangedName port = split_range(text).value_or(RangedName{text, 7, 0});
  const int width = std::abs(port.left - port.right) + 1;
  if ((width != 4 && width != 8) || !to_lower(port.name).starts_with("port")) {
    refuse("--map DB={}: name a port, as in DB=PORTD, or four of its bits, as in DB=PORTB[3:0]", text);
  }
  for (int at = 0; at < width; ++at) {
    const int bit = port.left > port.right ? port.right + at : port.right - at;
    const std::string pin = fmt::format("DB{}", 8 - width + at);
    map.emplace_back(pin, spelled_pin(mcu, pin, fmt::format("{}{}", port.name, bit)));
  }
}

/// A PT6314 has one pin for SI and SO. Hardware SPI needs a second MCU pin on it, which a trace's map has no name for.
bool names_second_data_pin(const ChipSpec& chip, std::string_view name) {
  const Interface& serial = chip.interfaces.front();
  return serial.read_pins.width == 1 && serial.bus.find(PinRole::kReadData) < 0 &&
         (equal_ignoring_case(name, serial.read_pins.name) || equal_ignoring_case(name, "MISO"));
}

void add_answer(Connections& connections, const Pinout& mcu, int pin, std::string_view name) {
  const auto wire = std::ranges::find(connections.wires, pin, &Connections::Wire::mcu_pin);
  if (wire == connections.wires.end()) {
    connections.wires.push_back({pin, -1, 0});
  } else if (const PinSpec& holder = connections.assignment.bus->pins[wire->input]; holder.role == PinRole::kData) {
    wire->answer = 0;
  } else {
    refuse("--map {}={}: that pin is already given to {}", name, mcu.names[pin], holder.name);
  }
  connections.answer_entry = fmt::format("{}={}", name, mcu.names[pin]);
  connections.assignment.hints.push_back(fmt::format("The firmware reads {} on {}.", name, mcu.names[pin]));
}

/// A request in the MCU's own names for its pins, and the bus that it chooses.
struct SpelledRequest {
  SpelledRequest(const Pinout& mcu, const ChipSpec& chip, const PinRequest& request) : wiring(*request.buses.front()) {
    PinRequest spelled{.buses = request.buses};
    for (const auto& [pin, name] : request.map) {
      const bool is_none = equal_ignoring_case(name, "none");
      if (names_second_data_pin(chip, pin)) {
        states_second_pin = true;
        if (!is_none) second_pin = mcu.find(spelled_pin(mcu, pin, name));
      } else if (is_none) {
        spelled.map.emplace_back(pin, name);
      } else if (equal_ignoring_case(pin, "DB")) {
        add_data_bus(mcu, name, spelled.map);
      } else {
        spelled.map.emplace_back(pin, spelled_pin(mcu, pin, name));
      }
    }
    for (const auto& [pin, name] : request.preferred) {
      if (const auto found = mcu.find(name)) spelled.preferred.emplace_back(pin, mcu.names[*found]);
    }
    for (const std::string& name : mcu.names) channels.push_back({.name = name});
    wiring = choose_bus(ChannelIndex(channels), spelled, mcu.mcu);
    // A pin that matched only by its name, such as SCK, is dropped: the name does not show that the chip is on it.
    const auto is_stated = [&](const Tap& tap) {
      const auto names_it = [&](const auto& entry) { return entry.second == mcu.names[tap.channel]; };
      return std::ranges::any_of(spelled.map, names_it) || std::ranges::any_of(spelled.preferred, names_it);
    };
    for (Wiring::Pin& pin : wiring.pins) {
      pin.equal_fits.clear();
      if (pin.tap && !is_stated(*pin.tap)) pin.tap.reset();
    }
    wiring.hints.clear();
  }

  std::vector<Channel> channels;
  Wiring wiring;
  std::optional<int> second_pin;
  bool states_second_pin = false;
};

}  // namespace

int require_pin(const Pinout& mcu, std::string_view setting, std::string_view name) {
  if (const auto pin = mcu.find(name)) return *pin;
  refuse("{}: the {} has no pin {}; it has {}", setting, mcu.mcu, name, mcu.listing);
}

StatedPins stated_pins(const Pinout& mcu, const ChipSpec& chip, const PinRequest& request) {
  const SpelledRequest spelled(mcu, chip, request);
  const Wiring& wiring = spelled.wiring;
  const auto is_stated = [&](PinRole role) {
    return wiring.bus->find(role) >= 0 && !wiring.is_open(wiring.bus->find(role));
  };
  StatedPins stated{wiring.bus,
                    {},
                    !lacks_required_pin(wiring),
                    spelled.states_second_pin || is_stated(PinRole::kReadData),
                    is_stated(PinRole::kReset)};
  for (const Wiring::Pin& pin : wiring.pins)
    stated.mcu_pins.push_back(pin.tap ? static_cast<int>(pin.tap->channel) : -1);
  return stated;
}

Connections connect(const Pinout& mcu, const ChipSpec& chip, const PinRequest& request) {
  const SpelledRequest spelled(mcu, chip, request);
  const Wiring& wiring = spelled.wiring;
  require_complete(wiring, ChannelIndex(spelled.channels), mcu.mcu);

  std::optional<int> answer_pin = spelled.second_pin;
  const BusSpec& bus = *wiring.bus;
  const OutputSpec& read_pins = chip.interface(bus.name).read_pins;
  if (answer_pin && !bus.is_serial()) refuse("--map: the {} bus answers on DB0 to DB7, and has no SO", bus.name);
  Connections connections{.assignment = {.bus = &bus, .channels = std::vector<std::string>(bus.pins.size())},
                          .answers_by_open_drain = bus.find(PinRole::kReadData) >= 0};
  for (int pin = 0; pin < std::ssize(bus.pins); ++pin) {
    const std::optional<Tap>& tap = wiring.pins[pin].tap;
    if (!tap) continue;
    const int mcu_pin = static_cast<int>(tap->channel);
    const PinRole role = bus.pins[pin].role;
    if (role == PinRole::kReadData) {
      answer_pin = mcu_pin;  // it gets no channel, since that would mean a real chip's captured answers
      continue;
    }
    const bool is_two_way = read_pins.width > 0 && !connections.answers_by_open_drain &&
                            (role == PinRole::kData || role == PinRole::kParallelData);
    connections.wires.push_back({mcu_pin, pin, is_two_way ? pin - bus.find(role) : -1});
    connections.assignment.channels[pin] = mcu.names[mcu_pin];
  }
  if (answer_pin) add_answer(connections, mcu, *answer_pin, read_pins.name);
  return connections;
}

}  // namespace vfdsim
