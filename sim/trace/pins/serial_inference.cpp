#include "sim/trace/pins/serial_inference.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sim/base/text.h"
#include "sim/trace/pins/wire_steps.h"

namespace vfdsim {
namespace {

constexpr std::size_t kChangesOnRecord = 200'000;

int wire_of(const ChannelIndex& index, std::span<const Tap> wires, const Wiring& wiring, PinRole role) {
  const std::optional<Tap>& tap = wiring.pins[wiring.bus->find(role)].tap;
  return tap ? static_cast<int>(std::ranges::find(wires, index.canonical(*tap)) - wires.begin()) : -1;
}

std::vector<int> inverted_wires(const ChannelIndex& index, std::span<const Tap> wires, const Wiring& wiring) {
  std::vector<int> inverted;
  for (const auto& [role, wire] : SerialWires{}.by_role()) {
    if (wiring.pins[wiring.bus->find(role)].inverted) inverted.push_back(wire_of(index, wires, wiring, role));
  }
  return inverted;
}

std::vector<SeenBus> buses_that_complete(const ChannelIndex& index, std::span<const Tap> wires,
                                         std::span<const Change> changes, const SenseOf& sense_of,
                                         const Wiring& wiring) {
  const auto may_be = [&](PinRole role, int wire) {
    const Wiring::Pin& pin = wiring.pins[wiring.bus->find(role)];
    const auto is_wire = [&](Tap tap) { return index.canonical(tap) == wires[wire]; };
    if (pin.tap) return is_wire(*pin.tap);
    return pin.rivals.empty() ? !wiring.uses(index, wires[wire]) : std::ranges::any_of(pin.rivals, is_wire);
  };
  return find_serial_buses(changes, {may_be, inverted_wires(index, wires, wiring), {}, sense_of});
}

}  // namespace

std::vector<Tap> wires_to_watch(const ChannelIndex& index, const Wiring& wiring) {
  constexpr int kWidestPort = 32;
  std::vector<Tap> wires;
  for (std::size_t number = 0; number < index.channels().size() && wires.size() <= WireSteps::kMostWires; ++number) {
    const Channel& channel = index.channels()[number];
    if (channel.same_as || channel.width() > kWidestPort) continue;
    for (int bit = 0; bit < channel.width(); ++bit) wires.push_back({number, bit});
  }
  for (const Wiring::Pin& pin : wiring.pins) {
    if (pin.tap && std::ranges::find(wires, index.canonical(*pin.tap)) == wires.end())
      wires.push_back(index.canonical(*pin.tap));
  }
  if (wires.size() > WireSteps::kMostWires) wires.clear();
  return wires;
}

std::string infer_serial_pins(const ChannelIndex& index, std::span<const Tap> wires, std::span<const Change> changes,
                              const SenseOf& sense_of, Wiring& wiring) {
  const BusSpec& bus = *wiring.bus;
  const std::vector<SeenBus> seen = buses_that_complete(index, wires, changes, sense_of, wiring);
  const bool knows_select = wiring.pins[bus.find(PinRole::kSelect)].tap.has_value();
  const std::vector<SeenBus> displays =
      choose_displays(seen, knows_select || !sense_of ? Sense::kNone : Sense::kSlight);
  const auto name_of = [&](int wire) { return printable(index.name_of(wires[wire])); };
  // If most clocks go to a device whose select was not captured, that device may well be the display.
  if (displays.empty() || (!knows_select && !displays[0].sense.is_display() && !displays[0].has_most_clocks))
    return describe_buses(seen, bus, name_of);
  for (const auto& [role, wire] : displays[0].wires.by_role()) {
    std::optional<Tap>& tap = wiring.pins[bus.find(role)].tap;
    if (!tap) tap = wires[wire];
  }
  if (std::string hint = mention_other_selects(displays[0], bus, name_of); !hint.empty()) wiring.hints.push_back(hint);
  return "";
}

bool correct_select(const ChannelIndex& index, std::span<const Tap> wires, std::span<const Change> changes,
                    const SenseOf& sense_of, Wiring& wiring) {
  const int select = wiring.bus->find(PinRole::kSelect);
  const int named = wire_of(index, wires, wiring, PinRole::kSelect);
  Wiring open = wiring;
  open.pins[select] = {};
  const std::vector<SeenBus> seen = buses_that_complete(index, wires, changes, sense_of, open);
  const auto own = std::ranges::find(seen, named, [](const SeenBus& bus) { return bus.wires.select; });
  const std::vector<SeenBus> displays = choose_displays(seen, Sense::kLightsUp);
  if (displays.empty() || own == seen.end() || own->sense.level > Sense::kSlight) return false;
  wiring.pins[select].tap = wires[displays.front().wires.select];
  return true;
}

SelectWatch::SelectWatch(const ChannelIndex& index, std::span<const Tap> wires, const Wiring& wiring, SenseOf sense_of,
                         Time start)
    : bus_(*wiring.bus), start_(start) {
  const SerialWires first{wire_of(index, wires, wiring, PinRole::kSelect),
                          wire_of(index, wires, wiring, PinRole::kClock),
                          wire_of(index, wires, wiring, PinRole::kData)};
  std::vector<bool> is_free;
  for (const Tap& tap : wires) is_free.push_back(!wiring.uses(index, tap));
  query_ = {[first, is_free](PinRole /*role*/, int wire) { return is_free[wire] || first.has(wire); },
            inverted_wires(index, wires, wiring),
            {first},
            std::move(sense_of)};
  for (int wire = 0; wire < std::ssize(wires); ++wire)
    names_.push_back((std::ranges::count(query_.inverted, wire) > 0 ? "!" : "") + index.name_of(wires[wire]));
}

void SelectWatch::Followed::add(std::span<const Change> changes) {
  std::vector<Instant>& instants = display.instants;
  const std::size_t held = instants.size();
  instants.resize(held + changes.size() + 1);
  Instant* const begin = &instants[held];
  const Instant* const end = changes.empty() ? merger.close_instant(begin) : merger.add(changes, begin);
  instants.resize(held + (end - begin));
}

void SelectWatch::add(std::span<const Change> changes) {
  if (changes.empty()) return;
  for (Followed& other : followed_) other.add(changes);
  record_.insert(record_.end(), changes.begin(), changes.end());
  if (record_.size() < kChangesOnRecord) return;
  const std::vector<SeenBus> candidates = review();
  keep_only(record_, worth_keeping(record_, candidates));
}

void SelectWatch::finish() {
  review();
  for (Followed& other : followed_) other.add({});
}

std::vector<SeenBus> SelectWatch::review() {
  const std::vector<std::size_t> counts = count_changes(record_);
  bool has_news = false;
  for (int wire = 0; wire < std::ssize(counts); ++wire)
    has_news = has_news || (counts[wire] > 2 && query_.allows(PinRole::kSelect, wire));
  if (!has_news) return {};
  std::vector<SeenBus> seen = find_serial_buses(record_, query_);
  for (const SeenBus& bus : choose_displays(seen, Sense::kLightsUp)) follow(bus);
  std::erase_if(seen, [](const SeenBus& bus) { return bus.sense.is_display(); });
  return seen;
}

void SelectWatch::follow(const SeenBus& bus) {
  query_.known.push_back(bus.wires);
  PinAssignment pins{.bus = &bus_, .channels = std::vector<std::string>(bus_.pins.size()), .inferred = true};
  std::vector<std::uint64_t> pins_of_wire(names_.size());
  std::uint64_t inverted_pins = 0;
  for (const auto& [role, wire] : bus.wires.by_role()) {
    const int pin = bus_.find(role);
    pins.channels[pin] = names_[wire];
    pins_of_wire[wire] = std::uint64_t{3} << (2 * pin);
    if (std::ranges::count(query_.inverted, wire) > 0) inverted_pins |= pins_of_wire[wire];
  }
  followed_.push_back({{pins}, InstantMerger(pins_of_wire, PinLevels::all_unknown(), start_, inverted_pins)});
  followed_.back().add(record_);
}

std::size_t SelectWatch::instants_waiting() const {
  std::size_t count = 0;
  for (const Followed& other : followed_) count += other.display.instants.size();
  return count;
}

std::vector<OtherDisplay> SelectWatch::take() {
  std::vector<OtherDisplay> others;
  others.reserve(followed_.size());
  for (Followed& other : followed_) others.push_back({other.display.pins, std::exchange(other.display.instants, {})});
  return others;
}

}  // namespace vfdsim
