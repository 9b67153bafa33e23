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

/// By the names of the first chip whose serial bus has them.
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
  known_ = {given_};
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

std::vector<SeenBus> DisplayFinder::look(const PinRecord& record, SerialWires given,
                                         const std::vector<SerialWires>& known) const {
  const auto may_be = [&](PinRole role, int pin) {
    for (const auto& [given_role, given_pin] : given.by_role()) {
      if (given_role == role && given_pin >= 0) return pin == given_pin;
    }
    return !given.has(pin);
  };
  const BusQuery query{may_be, {}, known, sense_for(is_chip_certain_ ? chip_ : nullptr)};
  for (int pin = 0; pin < std::ssize(record.pins()); ++pin) {
    if (record.pins()[pin].changes > 1 && query.allows(PinRole::kSelect, pin))
      return find_serial_buses(record.as_changes(), query);
  }
  return {};
}

void DisplayFinder::check_stated_map(const PinRecord& record) {
  const std::vector<SeenBus> given = look(record, given_, {});
  if (!given.empty() && (given.front().is_framed || given.front().sense.level > Sense::kNone)) {
    better_map_.clear();
    is_looking_ = false;
  } else if (better_map_.empty()) {
    candidates_ = look(record, {}, {});
    if (const std::vector<SeenBus> better = choose_displays(candidates_, Sense::kSlight); !better.empty())
      better_map_ = format_serial_map(better.front().wires, *stated_.bus, pin_name());
  }
}

std::vector<DisplayFinder::Found> DisplayFinder::review(const PinRecord& record, Sense::Level least) {
  if (!is_looking_) return {};
  if (!known_.empty() && stated_.is_complete) {
    check_stated_map(record);
    return {};
  }
  candidates_ = look(record, given_, known_);
  const bool is_pointed_at = given_.select >= 0 || (given_.clock >= 0 && given_.data >= 0);
  if (is_pointed_at && least == Sense::kSlight) least = Sense::kNone;
  std::vector<SeenBus> displays = choose_displays(candidates_, known_.empty() ? least : Sense::kLightsUp);
  if (displays.empty() && given_.select >= 0 && least <= Sense::kLikely && !candidates_.empty())
    displays = {candidates_.front()};
  // A verdict on the rest of a doubtful bus's frames would blame it for lacking the first.
  std::erase_if(displays,
                [&](const SeenBus& bus) { return !bus.sense.is_display() && !record.is_whole(bus.wires.select); });
  return adopt(record, displays, {});
}

std::vector<DisplayFinder::Found> DisplayFinder::review(const PinRecord& record, Read read) {
  const bool is_known = std::ranges::count(known_, read.select, &SerialWires::select) > 0;
  // Another device may begin each of its frames so; it is looked at ever less often.
  if (!is_looking_ || is_known || (stated_.is_complete && !known_.empty()) ||
      !std::has_single_bit(++reads_seen_[read.select]))
    return {};
  candidates_ = look(record, given_, known_);
  std::vector<SeenBus> displays;
  std::ranges::copy_if(candidates_, back_inserter(displays), [&](const SeenBus& bus) {
    const bool is_sensible = bus.sense.level > Sense::kNone && (known_.empty() || bus.sense.level != Sense::kMisread);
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
  const std::vector<SeenBus> first = look(record, known_.front(), {});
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
    if (!known_.empty() && !is_being_read && !sense_for(chip_)(bus.traffic).is_display()) continue;
    found.push_back(connect_display(record, bus, read));
    known_.push_back(bus.wires);
    is_looking_ = given_.select < 0;
  }
  std::erase_if(candidates_, [&](const SeenBus& bus) { return std::ranges::count(known_, bus.wires) > 0; });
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
    // Those that the map rules out have their pins too.
    const std::vector<SeenBus> buses = given_ == SerialWires{} ? candidates_ : look(record, {}, {});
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
  // DOUT's pull-up has then been on the data pin all along.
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

std::string DisplayFinder::explain_absence(const PinRecord& record, const std::string& story) const {
  const BusSpec& bus = *stated_.bus;
  const bool has_map = given_ != SerialWires{};
  const std::vector<SeenBus> seen = look(record, {}, {});
  const std::vector<SeenBus> fitting = choose_displays(seen, Sense::kSlight);
  if (has_map && !fitting.empty()) {
    return fmt::format(
        "no bus activity: no three pins that agree with the map behave as a serial bus{}\n  the traffic fits --map {}",
        story, format_serial_map(fitting.front().wires, bus, pin_name()));
  }
  const std::string_view if_parallel =
      request_.buses.size() > 1 ? "; a parallel bus always needs a --map, as in RS=8,E=9,DB4=4,DB5=5,DB6=6,DB7=7" : "";
  if (!seen.empty()) {
    const bool is_tie = seen.size() > 1 && seen[1].sense.level > Sense::kNone;
    return fmt::format(
        "{}{}{}\n  to judge one of those as the display, give its --map{}{}",
        is_tie ? "it is not clear which bus is the display's" : "no bus clearly carries a display's commands",
        describe_buses(seen, bus, pin_name()), story, chip_ == nullptr ? ", and --chip" : "", if_parallel);
  }
  const std::string advice = chip_ == nullptr
                                 ? "name the chip with --chip, and its pins with --map"
                                 : "name the pins with --map " + format_serial_map(given_, bus, pin_name());
  return fmt::format("no bus activity: no three pins {}behave as a serial bus{}\n  {}{}",
                     has_map ? "that agree with the map " : "", story, advice, if_parallel);
}

}  // namespace vfdsim
