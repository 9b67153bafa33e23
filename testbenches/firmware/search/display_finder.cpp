#include "testbenches/firmware/search/display_finder.h"

#include <fmt/format.h>

#include <algorithm>

#include "models/chips.h"
#include "models/diagnosis/bus_sense.h"
#include "models/diagnosis/identify.h"
#include "sim/base/error.h"

namespace vfdsim {
namespace {

PinRequest on_serial_bus(const ChipSpec& chip, PinRequest request) {
  request.buses = {&chip.interfaces.front().bus};
  return request;
}

/// Without --chip, the map is read with the first chip whose serial bus has all of its pin names.
StatedPins stated_for_any_chip(const Pinout& mcu, const PinRequest& request) {
  std::string first_error;
  for (const ChipSpec* chip : all_chips()) {
    try {
      return stated_pins(mcu, *chip, on_serial_bus(*chip, request));
    } catch (const InputError& error) {
      if (first_error.empty()) first_error = error.what();
    }
  }
  refuse("name the chip with --chip {}, or give a --board. It cannot be told from the traffic: {}", list_chips(),
         first_error);
}

std::vector<ChipFit> fits_of(const SeenBus& bus) {
  return identify_chip([&](const ChipSpec& chip) { return in_order_of(chip, bus.traffic.frames); });
}

}  // namespace

DisplayFinder::DisplayFinder(const BuiltProgram& program, const ChipSpec* chip, PinRequest request, std::string name)
    : program_(program),
      chip_(chip),
      request_(std::move(request)),
      name_(std::move(name)),
      is_chip_certain_(chip != nullptr),
      stated_(chip != nullptr ? stated_pins(program.mcu->pinout(), *chip, request_)
                              : stated_for_any_chip(program.mcu->pinout(), request_)) {
  const BusSpec& bus = *stated_.bus;
  is_looking_ = bus.is_serial();
  if (!is_looking_) return;
  given_ = {stated_.mcu_pins[bus.find(PinRole::kSelect)], stated_.mcu_pins[bus.find(PinRole::kClock)],
            stated_.mcu_pins[bus.find(PinRole::kData)]};
}

WireName DisplayFinder::pin_name() const {
  return [&names = program_.mcu->pinout().names](int pin) { return names[pin]; };
}

std::optional<DisplayFinder::Found> DisplayFinder::stated_display() {
  if (chip_ == nullptr || (stated_.bus->is_serial() && !stated_.is_complete)) return {};
  only_checks_map_ = true;
  return Found{connect(program_.mcu->pinout(), *chip_, request_)};
}

ReadSpotter::Commands DisplayFinder::read_commands() const {
  ReadSpotter::Commands commands;
  for (const ChipSpec* chip : chip_ != nullptr ? std::vector{chip_} : all_chips()) {
    for (Byte byte = 0; byte < static_cast<Byte>(commands.size()); ++byte) {
      if (chip->assess_frame(in_order_of(*chip, {{byte}}).front()).reads) commands.set(byte);
    }
  }
  return commands;
}

DisplaySearch DisplayFinder::look(const PinRecord& record, SerialWires given, std::vector<SerialWires> known) const {
  DisplaySearch search{{.taken = {given.select, given.clock, given.data},
                        .known = std::move(known),
                        .sense_of = sense_for(is_chip_certain_ ? chip_ : nullptr)}};
  for (const auto& [role, pin] : given.by_role()) {
    if (pin >= 0) search.query.choices[role] = {pin};
  }
  record.show_to(search);
  return search;
}

void DisplayFinder::check_stated_map(const PinRecord& record) {
  const std::vector<SeenBus> given = look(record, given_).candidates;
  if (!given.empty() && (given.front().is_framed || given.front().sense.level > Sense::kNone)) {
    better_map_.clear();
    is_looking_ = false;
  } else if (better_map_.empty()) {
    search_ = look(record, {});
    if (const std::vector<SeenBus> better = search_.displays(Sense::kSlight); !better.empty())
      better_map_ = format_serial_map(better.front().wires, *stated_.bus, pin_name());
  }
}

std::vector<DisplayFinder::Found> DisplayFinder::review(const PinRecord& record, Sense::Level least) {
  if (!is_looking_) return {};
  if (only_checks_map_) {
    check_stated_map(record);
    return {};
  }
  search_ = look(record, given_, search_.query.known);
  const bool is_pointed_at = given_.select >= 0 || (given_.clock >= 0 && given_.data >= 0);
  if (is_pointed_at && least == Sense::kSlight) least = Sense::kNone;
  std::vector<SeenBus> displays = search_.displays(least);
  if (displays.empty() && given_.select >= 0 && least <= Sense::kLikely && !search_.candidates.empty())
    displays = {search_.candidates.front()};
  // An unclear bus whose first frames were thinned out is dropped, since it would be blamed for lacking them.
  std::erase_if(displays,
                [&](const SeenBus& bus) { return !bus.sense.is_display() && !record.is_whole(bus.wires.select); });
  return adopt(record, displays, {});
}

std::vector<DisplayFinder::Found> DisplayFinder::review(const PinRecord& record, Read read) {
  const bool is_known = std::ranges::count(search_.query.known, read.select, &SerialWires::select) > 0;
  // Another device's frames may all begin like a read, so a select is searched only at its 1st, 2nd, 4th... such frame.
  if (!is_looking_ || is_known || !std::has_single_bit(++reads_seen_[read.select])) return {};
  search_ = look(record, given_, search_.query.known);
  std::vector<SeenBus> displays;
  std::ranges::copy_if(search_.candidates, back_inserter(displays), [&](const SeenBus& bus) {
    const bool is_sensible =
        bus.sense.level > Sense::kNone && (search_.query.known.empty() || bus.sense.level != Sense::kMisread);
    return bus.wires.select == read.select ? is_sensible || given_.select >= 0 : bus.sense.is_display();
  });
  if (std::ranges::none_of(displays, [&](const SeenBus& bus) { return bus.wires.select == read.select; })) return {};
  std::ranges::stable_sort(displays, {}, &SeenBus::first_clock);
  return adopt(record, displays, read);
}

void DisplayFinder::guess_chip(const SeenBus& bus, bool must_answer) {
  const std::vector<ChipFit> fits = fits_of(bus);
  const auto unlikeliness = [](const ChipFit& fit) {
    return fit.traffic ? std::tuple(!fit.traffic->reads, !fit.fits, fit.traffic->misfits) : std::tuple(true, true, 0);
  };
  chip_ = must_answer ? std::ranges::min_element(fits, {}, unlikeliness)->chip : &choose_chip(fits, name_);
  is_chip_certain_ = !must_answer;
  request_ = on_serial_bus(*chip_, request_);
  stated_ = stated_pins(program_.mcu->pinout(), *chip_, request_);
}

void DisplayFinder::settle_chip(const PinRecord& record) {
  const std::vector<SeenBus> first = look(record, search_.query.known.front()).candidates;
  if (!first.empty()) chip_ = &choose_chip(fits_of(first.front()), name_);
  is_chip_certain_ = true;
}

std::vector<DisplayFinder::Found> DisplayFinder::adopt(const PinRecord& record, const std::vector<SeenBus>& displays,
                                                       std::optional<Read> read) {
  std::vector<Found> found;
  for (const SeenBus& bus : displays) {
    if (!is_looking_) break;
    if (chip_ == nullptr) guess_chip(bus, read.has_value());
    // Without --chip, a second bus may have made sense to another chip than the first.
    const bool is_being_read = read && read->select == bus.wires.select;
    if (!search_.query.known.empty() && !is_being_read && !sense_for(chip_)(bus.traffic).is_display()) continue;
    found.push_back(connect_display(record, bus, read));
    search_.accept(bus);
    is_looking_ = given_.select < 0;
  }
  return found;
}

DisplayFinder::Found DisplayFinder::connect_display(const PinRecord& record, const SeenBus& bus,
                                                    std::optional<Read> read) {
  const Pinout& mcu = program_.mcu->pinout();
  const BusSpec& spec = *stated_.bus;
  PinRequest request = request_;
  request.buses = {&spec};
  if (stated_.is_complete) return {connect(mcu, *chip_, request)};
  for (const auto& [role, pin] : bus.wires.by_role()) {
    if (stated_.mcu_pins[spec.find(role)] < 0)
      request.map.emplace_back(spec.pins[spec.find(role)].name, mcu.names[pin]);
  }

  Found found{.seeks_answer_pin = !stated_.states_answer};
  std::vector<std::string> hints;
  if (const int reset = spec.find(PinRole::kReset); reset >= 0 && !stated_.states_reset) {
    // No pin of another bus can be the reset, even if the map has kept that bus out of the search.
    const std::vector<SeenBus> buses = given_ == SerialWires{} ? search_.candidates : look(record, {}).candidates;
    std::vector<int> free_pins;
    for (int pin = 0; pin < std::ssize(record.pins()); ++pin) {
      const auto has_it = [&](const SeenBus& any) { return any.is_framed && any.wires.has(pin); };
      if (record.pins()[pin].was_output && !bus.wires.has(pin) && std::ranges::count(stated_.mcu_pins, pin) == 0 &&
          std::ranges::none_of(buses, has_it))
        free_pins.push_back(pin);
    }
    ResetChoice choice = find_reset(program_, record, *chip_, bus.wires, free_pins, resets_);
    hints = std::move(choice.hints);
    found.reset = choice.watch;
    found.doubts = std::move(choice.doubts);
    if (found.reset)
      request.map.emplace_back(spec.pins[reset].name, mcu.names[resets_.emplace_back(found.reset->pin())]);
  }
  // If the firmware reads its data pin, DOUT is on that pin, and so is DOUT's pull-up from the start.
  if (const int answer = spec.find(PinRole::kReadData); answer >= 0 && found.seeks_answer_pin && read &&
                                                        read->select == bus.wires.select &&
                                                        read->pin == bus.wires.data) {
    request.map.emplace_back(spec.pins[answer].name, mcu.names[read->pin]);
    found.seeks_answer_pin = false;
  }
  if (std::string hint = mention_other_selects(bus, spec, pin_name()); !hint.empty()) hints.push_back("Pin " + hint);

  found.connections = connect(mcu, *chip_, request);
  found.connections.assignment.inferred = true;
  found.connections.assignment.hints = hints;
  return found;
}

std::string DisplayFinder::explain_absence(const PinRecord& record, const std::string& observations) const {
  const BusSpec& bus = *stated_.bus;
  const bool has_map = given_ != SerialWires{};
  const DisplaySearch search = look(record, {});
  const std::vector<SeenBus>& seen = search.candidates;
  const std::vector<SeenBus> fitting = search.displays(Sense::kSlight);
  if (has_map && !fitting.empty()) {
    return fmt::format(
        "no bus activity: no three pins that agree with the map behave as a serial bus{}\n  the traffic fits --map {}",
        observations, format_serial_map(fitting.front().wires, bus, pin_name()));
  }
  const std::string_view if_parallel =
      request_.buses.size() > 1 ? "; a parallel bus always needs a --map, as in RS=8,E=9,DB4=4,DB5=5,DB6=6,DB7=7" : "";
  if (!seen.empty()) {
    const bool is_tie = seen.size() > 1 && seen[1].sense.level > Sense::kNone;
    return fmt::format(
        "{}{}{}\n  to judge one of those as the display, give its --map{}{}",
        is_tie ? "it is not clear which bus is the display's" : "no bus clearly carries a display's commands",
        describe_buses(seen, bus, pin_name()), observations, chip_ == nullptr ? ", and --chip" : "", if_parallel);
  }
  const std::string advice = chip_ == nullptr
                                 ? "name the chip with --chip, and its pins with --map"
                                 : "name the pins with --map " + format_serial_map(given_, bus, pin_name());
  return fmt::format("no bus activity: no three pins {}behave as a serial bus{}\n  {}{}",
                     has_map ? "that agree with the map " : "", observations, advice, if_parallel);
}

}  // namespace vfdsim
