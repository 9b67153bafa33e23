#include "sim/trace/pins/bus_choice.h"

#include <algorithm>
#include <tuple>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/trace/io/input.h"
#include "sim/trace/pins/name_matching.h"
#include "sim/trace/pins/pin_map.h"

namespace vfdsim {
namespace {

/// D4 may be a probe's number, so it is never taken for DB4; but it is the likeliest thing to suggest.
std::string guess_channel(const ChannelIndex& index, const PinSpec& pin) {
  if (pin.role != PinRole::kParallelData) return "CHANNEL";
  const std::vector<ChannelIndex::Bits> found = index.find(fmt::format("D{}", pin.name.back()));
  return found.size() == 1 && found[0].size() == 1 ? index.name_of(found[0][0]) : "CHANNEL";
}

void append_item(std::string& list, std::string_view separator, std::string_view item) {
  list.append(list.empty() ? "" : separator).append(item);
}

[[noreturn]] void refuse_pin_names(const PinRequest& request) {
  std::string known;
  for (const BusSpec* bus : request.buses) {
    std::string pins;
    for (const PinSpec& pin : bus->pins) append_item(pins, " ", pin.name);
    append_item(known, "; ", request.buses.size() > 1 ? fmt::format("{} ({})", pins, bus->name) : pins);
  }
  for (const auto& entry : request.map) {
    if (std::ranges::none_of(request.buses, [&](const BusSpec* bus) { return bus_has_pin(*bus, entry.first); })) {
      refuse("--map: there is no pin '{}'; the pins are {}", excerpt(entry.first), known);
    }
  }
  refuse("--map mixes the pins of different buses; the pins are {}", known);
}

/// How well a wiring fits the trace. Larger is better.
std::tuple<bool, int, int, int> score(const Wiring& wiring) {
  if (!lacks_required_pin(wiring)) return {true, wiring.stated_by_name, wiring.preferred, wiring.has_loose_fit ? 0 : 1};
  int found = 0;
  for (std::size_t pin = 0; pin < wiring.pins.size(); ++pin) {
    const bool seen = wiring.pins[pin].tap || !wiring.pins[pin].equal_fits.empty();
    found += wiring.bus->pins[pin].required && seen ? 1 : 0;
  }
  return {false, wiring.stated_by_name, found, wiring.bus->is_serial() ? 1 : 0};
}

/// The pins that still need a channel: required or ambiguous ones, and the rest of DB0 to DB3 if one of those has one.
std::vector<std::size_t> unsettled_pins(const Wiring& wiring) {
  const std::vector<PinSpec>& specs = wiring.bus->pins;
  const auto in_lower_half = [&](std::size_t pin) {
    return specs[pin].role == PinRole::kParallelData && !specs[pin].required;
  };
  bool lower_half_begun = false;
  for (std::size_t pin = 0; pin < specs.size(); ++pin) lower_half_begun |= in_lower_half(pin) && wiring.pins[pin].tap;
  std::vector<std::size_t> unsettled;
  for (std::size_t pin = 0; pin < specs.size(); ++pin) {
    const bool needed =
        specs[pin].required || !wiring.pins[pin].equal_fits.empty() || (lower_half_begun && in_lower_half(pin));
    if (needed && !wiring.pins[pin].tap) unsettled.push_back(pin);
  }
  return unsettled;
}

}  // namespace

bool lacks_required_pin(const Wiring& wiring) {
  return std::ranges::any_of(unsettled_pins(wiring), [&](std::size_t pin) { return wiring.bus->pins[pin].required; });
}

Wiring choose_bus(const ChannelIndex& index, const PinRequest& request, const std::string& trace_name) {
  std::vector<Wiring> wirings;
  std::string first_map_error;
  for (const BusSpec* bus : request.buses) {
    if (!std::ranges::all_of(request.map, [&](const auto& entry) { return bus_has_pin(*bus, entry.first); })) continue;
    Wiring wiring(*bus);
    try {
      apply_users_map(request.map, index, trace_name, wiring);
    } catch (const InputError& error) {
      if (first_map_error.empty()) first_map_error = error.what();
      continue;
    }
    apply_preferred_map(request.preferred, index, wiring);
    match_by_name(index, wiring);
    wirings.push_back(std::move(wiring));
  }
  if (wirings.empty() && !first_map_error.empty()) throw InputError(first_map_error);
  if (wirings.empty()) refuse_pin_names(request);

  const Wiring& best = *std::ranges::max_element(wirings, {}, score);
  for (const Wiring& other : wirings) {
    if (&other != &best && !lacks_required_pin(other) && score(other) == score(best)) {
      refuse("{}: its channels fit both the {} and the {} bus; choose one with --bus", trace_name, best.bus->name,
             other.bus->name);
    }
  }
  return best;
}

void require_complete(const Wiring& wiring, const ChannelIndex& index, const std::string& trace_name,
                      std::string_view seen) {
  const std::vector<std::size_t> unsettled = unsettled_pins(wiring);
  if (unsettled.empty()) return;
  std::string missing;
  std::string causes;
  for (const std::size_t pin : unsettled) {
    const PinSpec& spec = wiring.bus->pins[pin];
    const std::vector<Tap>& equal_fits = wiring.pins[pin].equal_fits;
    if (equal_fits.empty()) {
      append_item(missing, ", ", spec.name);
    } else {
      append_item(causes, "; ",
                  fmt::format("{} could be {} or {}{}", spec.name, printable(index.name_of(equal_fits[0])),
                              printable(index.name_of(equal_fits[1])), equal_fits.size() > 2 ? " or others" : ""));
    }
  }
  if (!missing.empty())
    append_item(causes, "; ", fmt::format("no channel was found for {} of the {} bus", missing, wiring.bus->name));

  PinMap map;
  for (std::size_t pin = 0; pin < wiring.pins.size(); ++pin) {
    const std::optional<Tap>& tap = wiring.pins[pin].tap;
    if (!tap && std::ranges::find(unsettled, pin) == unsettled.end()) continue;
    map.emplace_back(wiring.bus->pins[pin].name,
                     tap ? wiring.channel_name(index, pin) : guess_channel(index, wiring.bus->pins[pin]));
  }
  refuse("{}: {}\n  its channels: {}{}\n  say which is which with {}", trace_name, causes, index.listing(), seen,
         map_option(map));
}

}  // namespace vfdsim
