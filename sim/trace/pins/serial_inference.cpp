#include "sim/trace/pins/serial_inference.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/trace/pins/wire_steps.h"

namespace vfdsim {
namespace {

int wire_of(const ChannelIndex& index, std::span<const Tap> wires, Tap tap) {
  return static_cast<int>(std::ranges::find(wires, index.canonical(tap)) - wires.begin());
}

/// Asks for the buses that agree with the wiring as far as it goes.
BusQuery query_for(const ChannelIndex& index, std::span<const Tap> wires, const Wiring& wiring, SenseOf sense_of) {
  BusQuery query{.sense_of = std::move(sense_of)};
  for (const Wiring::Pin& pin : wiring.pins) {
    if (pin.tap) query.taken.push_back(wire_of(index, wires, *pin.tap));
  }
  for (const auto& [role, unknown] : SerialWires{}.by_role()) {
    const Wiring::Pin& pin = wiring.pins[wiring.bus->find(role)];
    for (const Tap tap : pin.tap ? std::vector{*pin.tap} : pin.equal_fits)
      query.choices[role].push_back(wire_of(index, wires, tap));
    if (pin.inverted) query.inverted.push_back(wire_of(index, wires, *pin.tap));
  }
  return query;
}

DisplaySearch search_once(std::span<const Change> changes, const BusQuery& query) {
  return {query, find_serial_buses(changes, query)};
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
  const DisplaySearch search = search_once(changes, query_for(index, wires, wiring, sense_of));
  const bool knows_select = wiring.pins[bus.find(PinRole::kSelect)].tap.has_value();
  const std::vector<SeenBus> displays = search.displays(knows_select || !sense_of ? Sense::kNone : Sense::kSlight);
  const auto name_of = [&](int wire) { return printable(index.name_of(wires[wire])); };
  // If most clocks go to a device whose select was not captured, that device may well be the display.
  if (displays.empty() || (!knows_select && !displays[0].sense.is_display() && !displays[0].has_most_clocks))
    return describe_buses(search.candidates, bus, name_of);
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
  const int named = wire_of(index, wires, *wiring.pins[select].tap);
  Wiring open = wiring;
  open.pins[select] = {};
  const DisplaySearch search = search_once(changes, query_for(index, wires, open, sense_of));
  const auto own = std::ranges::find(search.candidates, named, [](const SeenBus& bus) { return bus.wires.select; });
  const std::vector<SeenBus> displays = search.displays(Sense::kLightsUp);
  if (displays.empty() || own == search.candidates.end() || own->sense.level > Sense::kSlight) return false;
  wiring.pins[select].tap = wires[displays.front().wires.select];
  return true;
}

OtherDisplaySearch::OtherDisplaySearch(const ChannelIndex& index, std::span<const Tap> wires, const Wiring& wiring,
                                       SenseOf sense_of, Time start)
    : bus_(*wiring.bus), start_(start), search_{query_for(index, wires, wiring, std::move(sense_of))} {
  // Another display may share the first one's clock and data.
  BusQuery& query = search_.query;
  auto choices = std::exchange(query.choices, {});
  const SerialWires first{choices[PinRole::kSelect].front(), choices[PinRole::kClock].front(),
                          choices[PinRole::kData].front()};
  std::erase_if(query.taken, [&](int wire) { return first.has(wire); });
  query.known = {first};
  for (int wire = 0; wire < std::ssize(wires); ++wire)
    names_.push_back((std::ranges::count(query.inverted, wire) > 0 ? "!" : "") + index.name_of(wires[wire]));
}

void OtherDisplaySearch::Followed::add(std::span<const Change> changes) {
  std::vector<Instant>& instants = display.instants;
  const std::size_t held = instants.size();
  instants.resize(held + changes.size() + 1);
  Instant* const begin = &instants[held];
  const Instant* const end = changes.empty() ? merger.close_instant(begin) : merger.add(changes, begin);
  instants.resize(held + (end - begin));
}

void OtherDisplaySearch::add(std::span<const Change> changes) {
  if (changes.empty()) return;
  for (Followed& other : followed_) other.add(changes);
  record_.insert(record_.end(), changes.begin(), changes.end());
  if (record_.size() < DisplaySearch::kRecordSize) return;
  review();
  search_.thin_out(record_, record_);
}

void OtherDisplaySearch::finish() {
  review();
  for (Followed& other : followed_) other.add({});
}

void OtherDisplaySearch::review() {
  search_.review(count_changes(record_), [&] { return record_; });
  for (const SeenBus& bus : search_.displays(Sense::kLightsUp)) follow(bus);
}

void OtherDisplaySearch::follow(const SeenBus& bus) {
  search_.accept(bus);
  PinAssignment pins{.bus = &bus_, .channels = std::vector<std::string>(bus_.pins.size()), .inferred = true};
  std::vector<std::uint64_t> pins_of_wire(names_.size());
  std::uint64_t inverted_pins = 0;
  for (const auto& [role, wire] : bus.wires.by_role()) {
    const int pin = bus_.find(role);
    pins.channels[pin] = names_[wire];
    pins_of_wire[wire] = std::uint64_t{3} << (2 * pin);
    if (std::ranges::count(search_.query.inverted, wire) > 0) inverted_pins |= pins_of_wire[wire];
  }
  followed_.push_back({{pins}, InstantMerger(pins_of_wire, PinLevels::all_unknown(), start_, inverted_pins)});
  followed_.back().add(record_);
}

std::size_t OtherDisplaySearch::instants_waiting() const {
  std::size_t count = 0;
  for (const Followed& other : followed_) count += other.display.instants.size();
  return count;
}

std::vector<OtherDisplay> OtherDisplaySearch::take() {
  std::vector<OtherDisplay> others;
  others.reserve(followed_.size());
  for (Followed& other : followed_) others.push_back({other.display.pins, std::exchange(other.display.instants, {})});
  return others;
}

}  // namespace vfdsim
