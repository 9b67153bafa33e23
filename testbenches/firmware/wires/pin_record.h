#pragma once

#include <utility>
#include <vector>

#include "sim/mcu/mcu_program.h"
#include "sim/trace/pins/bus_finder.h"

namespace vfdsim {

struct PinEvent {
  PinEvent() = default;
  PinEvent(Time at, int number, Drive new_drive, const Cause& why)
      : time(at), pin(number), drive(new_drive), cause(why) {}

  Time time = 0;
  int pin = 0;
  Drive drive = Drive::kFloating;
  Cause cause;
};

/// A released pin is taken to idle high, as on an open-drain bus.
constexpr bool counts_as_low(Drive drive) { return drive == Drive::kLow || drive == Drive::kPulledDown; }

/// What firmware did with all of its pins: lately, and all along with those that seldom move.
class PinRecord {
 public:
  struct Pin {
    Drive drive = Drive::kFloating;
    std::uint64_t changes = 0;
    bool was_output = false;
  };

  explicit PinRecord(std::size_t pins) : pins_(pins) {}

  /// Returns whether it is a change.
  bool count(const PinDrive& change) {
    Pin& pin = pins_[change.pin];
    if (std::exchange(pin.drive, change.drive) == change.drive) return false;
    ++pin.changes;
    ++all_changes_;
    pin.was_output = pin.was_output || change.drive == Drive::kLow || change.drive == Drive::kHigh;
    return true;
  }
  /// One that has been counted.
  void add(Time time, const PinDrive& change, const Cause& cause) {
    events_.emplace_back(time, change.pin, change.drive, cause);
  }

  bool is_full() const { return events_.size() >= kMostEvents; }
  /// Makes room, sparing the frames of buses that may yet prove to be displays.
  void thin_out(std::span<const SeenBus> candidates);
  void clear() { events_.clear(); }

  const std::vector<PinEvent>& events() const { return events_; }
  const std::vector<Pin>& pins() const { return pins_; }
  std::uint64_t all_changes() const { return all_changes_; }
  /// Whether every change of the pin is still on record.
  bool is_whole(int pin) const;
  /// Every pin's high level before it is first driven, and then the events.
  std::vector<Change> as_changes() const;

 private:
  static constexpr std::size_t kMostEvents = 200'000;

  std::vector<PinEvent> events_;
  std::vector<Pin> pins_;
  std::uint64_t all_changes_ = 0;
};

}  // namespace vfdsim
