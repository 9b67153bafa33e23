#include "testbenches/firmware/wires/bare_board.h"

#include <numeric>

namespace vfdsim {

BareBoard::BareBoard(RunSetup setup, std::size_t pins)
    : setup_(std::move(setup)), wire_of_(pins), drives_(pins, Drive::kFloating) {
  std::iota(wire_of_.begin(), wire_of_.end(), 0);
  for (const auto& [one, other] : setup_.joins)
    std::ranges::replace(wire_of_, int{wire_of_[other]}, int{wire_of_[one]});
}

Drive BareBoard::drive_of_wire(int wire) const {
  const auto has = [&](Drive drive) {
    for (std::size_t pin = 0; pin < drives_.size(); ++pin) {
      if (wire_of_[pin] == wire && drives_[pin] == drive) return true;
    }
    return false;
  };
  if (has(Drive::kLow) && has(Drive::kHigh)) return Drive::kUnknown;
  for (const Drive strongest : {Drive::kUnknown, Drive::kLow, Drive::kHigh, Drive::kPulledUp, Drive::kPulledDown}) {
    if (has(strongest)) return strongest;
  }
  return Drive::kFloating;
}

std::span<const PinDrive> BareBoard::over_joins(std::span<const PinDrive> changes) {
  if (!joins_pins()) return changes;
  for (const PinDrive& change : changes) drives_[change.pin] = change.drive;
  joined_changes_.clear();
  for (const PinDrive& change : changes) {
    const Drive drive = drive_of_wire(wire_of_[change.pin]);
    for (int pin = 0; pin < std::ssize(wire_of_); ++pin) {
      if (wire_of_[pin] == wire_of_[change.pin]) joined_changes_.push_back({pin, drive});
    }
  }
  return joined_changes_;
}

std::optional<bool> BareBoard::held_level(int pin, Time time) const {
  std::optional<bool> level;
  for (const PinInput& input : setup_.inputs) {
    const bool holds = (input.span.from <= 0 || input.span.from < time) && time <= input.span.to;
    if (holds && wire_of_[input.pin] == wire_of_[pin]) level = input.level;
  }
  if (!joins_pins()) return level;
  const Drive drive = drive_of_wire(wire_of_[pin]);
  return drive == Drive::kLow || drive == Drive::kHigh ? drive == Drive::kHigh : level;
}

bool BareBoard::keeps_level(int pin, Time time) const {
  const auto is_yet_to_move = [&](const PinInput& input) {
    return input.pin == pin && (input.span.from >= time || (input.span.to >= time && input.span.to != kForever));
  };
  return std::ranges::count(wire_of_, wire_of_[pin]) == 1 && std::ranges::none_of(setup_.inputs, is_yet_to_move);
}

Time BareBoard::next_input_change(Time time) const {
  Time next = kForever;
  for (const PinInput& input : setup_.inputs) {
    for (const Time edge : {input.span.from, input.span.to}) next = edge > time ? std::min(next, edge) : next;
  }
  return next;
}

}  // namespace vfdsim
