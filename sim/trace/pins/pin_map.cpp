#include "sim/trace/pins/pin_map.h"

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/trace/io/input.h"
#include "sim/trace/pins/channel_label.h"

namespace vfdsim {
namespace {

using PinTaps = std::vector<std::pair<std::size_t, Tap>>;

/// One pin, or all the data pins from the lowest up; none if the bus has no such name.
std::vector<std::size_t> pins_called(const BusSpec& bus, std::string_view name) {
  const ChannelLabel label(name);
  std::vector<std::size_t> pins;
  Fit best = Fit::kDecoratedAlias;
  for (std::size_t pin = 0; pin < bus.pins.size(); ++pin) {
    const auto fit = label.fit(bus.pins[pin]);
    if (fit && (fit->fit < best || (fit->fit == best && pins.empty()))) {
      best = fit->fit;
      pins = {pin};
    }
  }
  if (!pins.empty()) return pins;
  for (std::size_t pin = 0; pin < bus.pins.size(); ++pin) {
    const PinSpec& spec = bus.pins[pin];
    if (spec.role == PinRole::kParallelData && equal_ignoring_case(spec.name.substr(0, spec.name.size() - 1), name)) {
      pins.push_back(pin);
    }
  }
  std::ranges::sort(pins, {}, [&](std::size_t pin) { return bus.pins[pin].name; });
  return pins;
}

/// A vector that the file holds bit by bit, lowest index first; empty if `found` is anything else.
ChannelIndex::Bits join_lone_bits(const ChannelIndex& index, const std::vector<ChannelIndex::Bits>& found) {
  ChannelIndex::Bits bits;
  const auto channel = [&](Tap tap) -> const Channel& { return index.channels()[tap.channel]; };
  for (const ChannelIndex::Bits& one : found) {
    const Channel& lone = channel(one.front());
    if (lone.width() != 1 || !lone.has_range || lone.scope != channel(found.front().front()).scope) return {};
    bits.push_back(one.front());
  }
  std::ranges::sort(bits, {}, [&](Tap tap) { return channel(tap).left; });
  return bits;
}

/// Takes the ! off "!D0", unless a channel's own name begins with it.
bool take_inversion(const ChannelIndex& index, std::string_view& channel) {
  if (channel.size() < 2 || channel.front() != '!' || !index.find(channel).empty()) return false;
  channel = trim(channel.substr(1));
  return true;
}

/// Throws InputError with only the cause; the caller adds which entry it was.
PinTaps resolve_entry(const BusSpec& bus, std::vector<std::size_t> pins, const ChannelIndex& index,
                      std::string_view channel) {
  const std::vector<ChannelIndex::Bits> found = index.find(channel);
  if (found.empty()) refuse("the trace has no such channel or bit\n  its channels: {}", index.listing());
  ChannelIndex::Bits bits = found.size() == 1 ? found.front() : join_lone_bits(index, found);
  if (bits.empty()) {
    refuse("{} channels have that name; write it in full, as in {} or {}", found.size(),
           printable(index.name_of(found[0][0].channel)), printable(index.name_of(found[1][0].channel)));
  }
  if (pins.size() == 1 && bits.size() > 1) {
    refuse("that is a vector; name one bit, as in {}", printable(index.name_of(bits.front())));
  }
  if (bits.size() < pins.size()) std::erase_if(pins, [&](std::size_t pin) { return !bus.pins[pin].required; });
  if (bits.size() != pins.size()) {
    refuse("that is not as wide as the data bus or its upper half; name a range such as [7:4], or each pin");
  }
  // A whole vector declared [0:7] still gives its bit 0 to pin 0.
  const Channel& vector = index.channels()[bits.front().channel];
  if (!split_range(channel) && vector.left < vector.right) std::ranges::reverse(bits);
  PinTaps taps;
  for (std::size_t at = 0; at < pins.size(); ++at) taps.emplace_back(pins[at], bits[at]);
  return taps;
}

bool may_share_a_wire(PinRole a, PinRole b) {
  return (a == PinRole::kData && b == PinRole::kReadData) || (a == PinRole::kReadData && b == PinRole::kData);
}

/// The pin that keeps `pin` from taking this channel.
std::optional<std::size_t> holder_of(const Wiring& wiring, const ChannelIndex& index, std::size_t pin, Tap tap) {
  for (std::size_t other = 0; other < wiring.pins.size(); ++other) {
    const std::optional<Tap>& held = wiring.pins[other].tap;
    if (held && index.canonical(*held) == index.canonical(tap) &&
        !may_share_a_wire(wiring.bus->pins[pin].role, wiring.bus->pins[other].role)) {
      return other;
    }
  }
  return {};
}

void apply_users_entry(std::string_view name, std::string_view channel, const ChannelIndex& index, Wiring& wiring) {
  const BusSpec& bus = *wiring.bus;
  const std::vector<std::size_t> pins = pins_called(bus, name);
  const auto state = [&](std::size_t pin) {
    if (wiring.pins[pin].stated) refuse("{} is mapped twice", bus.pins[pin].name);
    wiring.pins[pin].stated = true;
  };
  if (pins.size() > 1 || equal_ignoring_case(bus.pins[pins.front()].name, name)) ++wiring.stated_by_name;
  if (equal_ignoring_case(channel, "none") && index.find(channel).empty()) {
    for (const std::size_t pin : pins) {
      if (bus.pins[pin].required) refuse("{} cannot be left out", bus.pins[pin].name);
      state(pin);
    }
    return;
  }
  const bool inverted = take_inversion(index, channel);
  for (const auto& [pin, tap] : resolve_entry(bus, pins, index, channel)) {
    state(pin);
    if (const auto holder = holder_of(wiring, index, pin, tap)) {
      refuse("that channel is already given to {}", bus.pins[*holder].name);
    }
    wiring.pins[pin].tap = tap;
    wiring.pins[pin].inverted = inverted;
  }
}

}  // namespace

PinMap parse_pin_map(std::string_view text) {
  PinMap map;
  if (trim(text).empty()) return map;
  for (std::size_t start = 0; start < text.size();) {
    // A comma ends an entry only where another PIN= follows, because a channel's name may hold one.
    const std::size_t equals = text.find('=', start);
    std::size_t end = text.find(',', equals);
    if (end != std::string_view::npos) {
      const std::size_t next_equals = text.find('=', end);
      end = next_equals != std::string_view::npos ? text.rfind(',', next_equals)
            : text.ends_with(',')                 ? text.size() - 1
                                                  : text.size();
    }
    end = std::min(end, text.size());
    const std::string_view pin = trim(text.substr(start, equals - start));
    const std::string_view channel = equals < end ? trim(text.substr(equals + 1, end - equals - 1)) : "";
    if (pin.empty() || channel.empty() || pin.find(',') != std::string_view::npos) {
      refuse("'{}' is not PIN=CHANNEL; write a map such as CLK=D1,DIN=PORTB[3]",
             excerpt(text.substr(start, end - start)));
    }
    map.emplace_back(pin, channel);
    start = end + 1;
  }
  return map;
}

std::string format_pin_map(const PinMap& map) {
  std::string text;
  for (const auto& [pin, channel] : map) text += fmt::format("{}{}={}", text.empty() ? "" : ",", pin, channel);
  return text;
}

std::string map_option(const PinMap& map) { return "--map " + quoted_for_shell(printable(format_pin_map(map))); }

bool bus_has_pin(const BusSpec& bus, std::string_view name) { return !pins_called(bus, name).empty(); }

void apply_users_map(const PinMap& map, const ChannelIndex& index, const std::string& trace_name, Wiring& wiring) {
  for (const auto& [name, channel] : map) {
    try {
      apply_users_entry(name, channel, index, wiring);
    } catch (const InputError& error) {
      refuse("{}: --map {}={}: {}", trace_name, excerpt(name), excerpt(channel), error.what());
    }
  }
}

void apply_preferred_map(const PinMap& map, const ChannelIndex& index, Wiring& wiring) {
  for (const auto& [name, spelled] : map) {
    const std::vector<std::size_t> pins = pins_called(*wiring.bus, name);
    if (pins.empty()) continue;
    std::string_view channel = spelled;
    const bool inverted = take_inversion(index, channel);
    PinTaps taps;
    try {
      taps = resolve_entry(*wiring.bus, pins, index, channel);
    } catch (const InputError&) {
      continue;  // a board file's entry may name a channel that this trace lacks
    }
    for (const auto& [pin, tap] : taps) {
      if (!wiring.is_open(pin) || holder_of(wiring, index, pin, tap)) continue;
      wiring.pins[pin].tap = tap;
      wiring.pins[pin].inverted = inverted;
      wiring.pins[pin].stated = true;
      ++wiring.preferred;
    }
  }
}

}  // namespace vfdsim
