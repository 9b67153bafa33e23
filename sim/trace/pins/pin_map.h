// Reads and writes --map, and gives pins the channels that it states.
#pragma once

#include <string>

#include "sim/trace/pins/wiring.h"

namespace vfdsim {

/// PIN=CHANNEL pairs.
using PinMap = std::vector<std::pair<std::string, std::string>>;

/// Parses "CSB=D0,CLKB=PORTB[3]". The channel "none" leaves an optional pin unconnected, and "!D0" is D0 inverted.
/// Throws InputError.
PinMap parse_pin_map(std::string_view text);
std::string format_pin_map(const PinMap& map);
/// "--map CSB=D0,CLKB=D1", safe to print and to paste into a shell.
std::string map_option(const PinMap& map);

/// Whether `name` is one of the bus's pins, an alias of one, or its data pins together ("DB").
bool bus_has_pin(const BusSpec& bus, std::string_view name);

/// Every entry must hold, else InputError. The bus must have each pin.
void apply_users_map(const PinMap& map, const ChannelIndex& index, const std::string& trace_name, Wiring& wiring);

/// Takes the entries whose pin is still open and whose channel is there and free.
void apply_preferred_map(const PinMap& map, const ChannelIndex& index, Wiring& wiring);

}  // namespace vfdsim
