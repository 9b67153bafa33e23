#include "testbenches/firmware/wires/display_nets.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/check/common_rules.h"
#include "sim/mcu/firmware_rules.h"

namespace vfdsim {
namespace {

constexpr unsigned bit_of(Drive drive) { return 1U << static_cast<int>(drive); }

}  // namespace

DisplayNets::DisplayNets(Connections connections, const Pinout& mcu, const BenchSetup& setup, bool seeks_answer_pin)
    : connections_(std::move(connections)),
      mcu_(mcu),
      bus_(*connections_.assignment.bus),
      pulls_(setup.conditions.pulls),
      answer_name_(setup.chip->interface(bus_.name).read_pins.name),
      seeks_answer_pin_(seeks_answer_pin && !answer_name_.empty()),
      wire_of_(mcu.names.size(), -1),
      drives_(connections_.wires.size(), Drive::kFloating),
      drives_seen_(connections_.wires.size()) {
  for (int wire = 0; wire < std::ssize(connections_.wires); ++wire) wire_of_[connections_.wires[wire].mcu_pin] = wire;
  if (!answer_name_.empty()) chip_ = std::make_unique<BareChip>(setup, connections_.assignment);
  drive_chip(0);
}

void DisplayNets::advance_to(Time time) {
  // The firmware looks back by half a cycle at most.
  constexpr std::size_t kChangesKept = 8;
  while (chip_) {
    if (!std::exchange(chip_has_latest_, true)) chip_->take(latest_);
    ReadDriver& driver = chip_->core().read_driver();
    const Time due = driver.next_change();
    if (due > time) return;
    answers_.push_back({due, driver.settle(due)});
    if (answers_.size() > kChangesKept) answers_.pop_front();
    drive_chip(due);
  }
}

/// The datasheet demands a pull-up on an open-drain DOUT, so the board is taken to have one.
Logic DisplayNets::resistor_on(const Connections::Wire& wire) const {
  if (wire.answer >= 0 && connections_.answers_by_open_drain) return Logic::kHigh;
  const int input = wire.input >= 0 ? wire.input : bus_.find(PinRole::kData);
  return pulls_[input];
}

void DisplayNets::drive_chip(Time time) {
  PinLevels pins = ReadDriver::kReleased;
  for (std::size_t at = 0; at < drives_.size(); ++at) {
    const Connections::Wire& wire = connections_.wires[at];
    if (wire.input < 0) continue;
    const Drive drive = drives_[at];
    if (drive == Drive::kLow || drive == Drive::kHigh || drive == Drive::kUnknown) {
      pins.set(wire.input, drive == Drive::kUnknown ? Logic::kX : to_logic(drive == Drive::kHigh));
      continue;
    }
    // A pull-up gives way to the chip's answer, and must not look like a host that drives against it.
    if (wire.answer >= 0 && answers_.back().levels[wire.answer] != Logic::kZ) continue;
    const bool has_dout_pull_up = wire.answer >= 0 && connections_.answers_by_open_drain;
    if (has_dout_pull_up || (drive == Drive::kPulledUp && pulls_[wire.input] == Logic::kZ)) {
      pins.set(wire.input, Logic::kHigh);
    } else if (drive == Drive::kPulledDown && pulls_[wire.input] == Logic::kZ) {
      pins.set(wire.input, Logic::kLow);
    }
  }
  if (pins == latest_.pins && latest_.time != kNever) return;
  if (time <= latest_.time && !instants_.empty()) instants_.pop_back();
  latest_ = instants_.emplace_back(Instant{std::max(time, latest_.time), pins, false});
  chip_has_latest_ = false;
}

void DisplayNets::take(const PinEvent& event) {
  const int at = wire_of_[event.pin];
  if (at < 0 || drives_[at] == event.drive) return;
  if (event.time > latest_.time) advance_to(event.time);
  drives_[at] = event.drive;
  if (event.drive == Drive::kUnknown) {
    constexpr std::string_view kCause = "pin {} is wired to the chip, and a PWM or something else also drives it";
    findings_.raise(kUnsimulated, event.time, fmt::format(kCause, mcu_.names[event.pin]), event.cause.site);
  }
  drives_seen_[at] |= bit_of(event.drive == Drive::kPulledUp ? Drive::kHigh : event.drive);
  if (const Connections::Wire& wire = connections_.wires[at]; wire.input >= 0) {
    follow_edge(wire, event);
    edges_.add({event.time, event.cause, wire.input, event.drive != Drive::kLow, frame_site_});
  }
  drive_chip(event.time);
}

void DisplayNets::release_reset(int pin) {
  const int at = std::exchange(wire_of_[pin], -1);
  drives_[at] = Drive::kHigh;
  connections_.assignment.hints.push_back(fmt::format(
      "Pin {} later goes low with no new start-up, so from then on it was not taken for the reset.", mcu_.names[pin]));
}

std::vector<Instant> DisplayNets::take_instants_before(Time time) {
  if (time > latest_.time) advance_to(time - 1);
  const auto end = std::ranges::lower_bound(instants_, time, {}, &Instant::time);
  std::vector<Instant> later(end, instants_.end());
  instants_.erase(end, instants_.end());
  return std::exchange(instants_, std::move(later));
}

void DisplayNets::follow_edge(const Connections::Wire& wire, const PinEvent& event) {
  const PinRole role = bus_.pins[wire.input].role;
  if (role == PinRole::kSelect) {
    selected_ = event.drive == Drive::kLow;
    races_.see_select(event);
    if (selected_) frame_site_ = event.cause.site;
    if (selected_ && !sent_while_input_.empty())
      sent_while_input_.back().to = std::min(sent_while_input_.back().to, event.time);
    clocks_in_frame_ = clocks_while_input_ = clocks_held_low_ = 0;
    frame_is_reported_ = false;
    reads_in_frame_.clear();
    if (const auto unheard = std::exchange(unheard_answer_, std::nullopt))
      findings_.raise(kUnwiredAnswer, unheard->time, "the chip answers on DOUT, which reaches no pin of the MCU",
                      kNoSite);
  }
  if (role == PinRole::kClock) races_.see_clock(event, selected_, findings_);
  if (role == PinRole::kClock && event.drive != Drive::kLow && selected_) {
    check_data_is_driven(event);
    was_read_ = was_read_ || (chip_ && chip_->core().serial_port()->is_reading());
    if (connections_.answers_by_open_drain && !frame_is_reported_) check_answer_wire(event);
  } else if (role != PinRole::kData && role != PinRole::kParallelData) {
    close_sampling();
  }
}

/// Reports a whole command byte sent with the data pin as an input. An open-drain driver releases that pin for each
/// 1, but no command is all ones.
void DisplayNets::check_data_is_driven(const PinEvent& event) {
  constexpr int kClocksOfACommand = 8;
  constexpr std::size_t kMostSpans = 100;
  if (clocks_in_frame_ == kClocksOfACommand) return;
  ++clocks_in_frame_;
  const int pin = mcu_pin(PinRole::kData);
  const Drive drive = drives_[wire_of_[pin]];
  if (drive != Drive::kFloating && drive != Drive::kPulledUp && drive != Drive::kPulledDown) return;
  ++clocks_while_input_;
  if (clocks_while_input_ < kClocksOfACommand) return;
  Rule rule = kStuckData;
  rule.fix = "make the pin an output before sending, and again after each read";
  findings_.raise(rule, event.time,
                  fmt::format("a command was sent while the data pin, {}, was an input", mcu_.names[pin]),
                  event.cause.site);
  if (sent_while_input_.size() < kMostSpans) sent_while_input_.push_back({event.time, kForever});
}

std::vector<Span> DisplayNets::spoiled_by(std::string_view rule) const {
  return rule == kBusRace.name ? races_.garbled() : rule == kStuckData.name ? sent_while_input_ : std::vector<Span>{};
}

/// DOUT must reach a pin, and the firmware must release that. A pin that stays low does no harm, but reads as 0.
void DisplayNets::check_answer_wire(const PinEvent& event) {
  constexpr int kClocksOfAByte = 8;
  const bool chip_pulls_low = answers_.back().levels[0] == Logic::kLow;
  const auto wire = std::ranges::find(connections_.wires, 0, &Connections::Wire::answer);
  if (wire == connections_.wires.end()) {
    if (chip_pulls_low && !unheard_answer_) unheard_answer_ = event;
    return;
  }
  const Drive drive = drives_[wire - connections_.wires.begin()];
  const std::string& pin = mcu_.names[wire->mcu_pin];
  if (drive == Drive::kHigh && chip_pulls_low) {
    frame_is_reported_ = true;
    findings_.raise(kShortedAnswer, event.time, pin + " drives high while DOUT pulls it low", kNoSite);
  } else if (drive == Drive::kLow && chip_ && chip_->core().serial_port()->is_reading() &&
             ++clocks_held_low_ >= kClocksOfAByte) {
    frame_is_reported_ = true;
    findings_.raise(kShortedAnswer, event.time, pin + " drives low during the chip's answer, which then reads as 0",
                    event.cause.site);
  }
}

void DisplayNets::offer_answer_pin(int pin, bool may_be_a_button) {
  constexpr int kReadsOfAnAnswer = 4;
  if (!seeks_answer_pin_ || !selected_ || !chip_ || carries_answer(pin)) return;
  advance_to(latest_.time);
  const SerialPort& port = *chip_->core().serial_port();
  const bool is_data = pin == mcu_pin(PinRole::kData);
  // An SPI also reads its input at the command's last bit.
  const bool has_bit = port.bytes() > 1 || port.bits() > 0 || port.last_fall() > port.last_rise();
  if (!port.is_reading() || (!is_data && (wire_of_[pin] >= 0 || !has_bit))) return;
  if (!is_data && may_be_a_button && ++reads_in_frame_[pin] < kReadsOfAnAnswer) return;
  if (reads_in_frame_[pin] > 1) {
    connections_.assignment.hints.push_back(fmt::format(
        "Pin {0} is also read like a button, so the first bits of the chip's first answer did not reach it. Give --map "
        "{1}={0} to avoid that.",
        mcu_.names[pin], answer_name_));
  }
  if (is_data) {
    connections_.wires[wire_of_[pin]].answer = 0;
  } else {
    wire_of_[pin] = static_cast<int>(connections_.wires.size());
    connections_.wires.push_back({pin, -1, 0});
    drives_.push_back(Drive::kFloating);
    drives_seen_.push_back(0);
  }
  connections_.answer_entry = fmt::format("{}={}", answer_name_, mcu_.names[pin]);
  seeks_answer_pin_ = false;
  unheard_answer_.reset();
}

int DisplayNets::mcu_pin(PinRole role) const {
  const auto wire = std::ranges::find(connections_.wires, bus_.find(role), &Connections::Wire::input);
  return wire == connections_.wires.end() || wire->input < 0 ? -1 : wire->mcu_pin;
}

std::string DisplayNets::map_in_use() const {
  const std::string& answer = connections_.answer_entry;
  return assignment().as_map() + (was_read_ && assignment().inferred && !answer.empty() ? "," + answer : "");
}

std::optional<bool> DisplayNets::sample(int pin, Time time, Site site) {
  if (wire_of_[pin] < 0) return {};
  const Connections::Wire* wire = &connections_.wires[wire_of_[pin]];
  if (wire->answer >= 0 && chip_) {
    advance_to(std::max(time, latest_.time));
    auto answers = answers_.rbegin();
    while (answers->since >= time && std::next(answers) != answers_.rend()) ++answers;
    const Logic level = answers->levels[wire->answer];
    const Logic intended = chip_->core().read_driver().intended()[wire->answer];
    if (level != intended && (selected_ || intended != Logic::kZ)) {
      early_read_ = {time, pin, site};
    } else if (early_read_ && early_read_->time != time) {
      early_read_.reset();
    }
    if (level != Logic::kZ) return level == Logic::kHigh;
  }
  const Logic resistor = resistor_on(*wire);
  return resistor == Logic::kZ ? std::nullopt : std::optional(resistor == Logic::kHigh);
}

void DisplayNets::close_sampling() {
  if (const auto early = std::exchange(early_read_, std::nullopt))
    findings_.raise(kEarlyRead, early->time,
                    fmt::format("{} was read before the chip's answer had reached it", mcu_.names[early->pin]),
                    early->site);
}

std::vector<std::string> DisplayNets::idle_pins() const {
  constexpr unsigned kBothLevels = bit_of(Drive::kLow) | bit_of(Drive::kHigh);
  std::vector<std::string> names;
  for (std::size_t at = 0; at < drives_.size(); ++at) {
    const Connections::Wire& wire = connections_.wires[at];
    if (wire.input < 0 || !bus_.pins[wire.input].required || (drives_seen_[at] & kBothLevels) == kBothLevels) continue;
    const bool only_pull_up_moves = drives_seen_[at] == (bit_of(Drive::kFloating) | bit_of(Drive::kHigh));
    names.push_back(
        fmt::format("{} ({}){}", bus_.pins[wire.input].name, mcu_.names[wire.mcu_pin],
                    only_pull_up_moves ? ", which is never driven low: make it an output, as by pinMode" : ""));
  }
  return names;
}

}  // namespace vfdsim
