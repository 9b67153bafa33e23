#pragma once

#include <utility>
#include <vector>

#include "sim/mcu/mcu_program.h"
#include "sim/trace/pins/display_search.h"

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

/// The latest changes of all the firmware's pins, and every change of the pins that seldom move.
class PinRecord {
 public:
  struct Pin {
    Drive drive = Drive::kFloating;
    std::uint64_t changes = 0;
    bool was_output = false;
  };

  explicit PinRecord(std::size_t pins) : pins_(pins) {}

  /// Counts the pin's new drive, and returns whether it differs from the one before.
  bool count(const PinDrive& change) {
    Pin& pin = pins_[change.pin];
    if (std::exchange(pin.drive, change.drive) == change.drive) return false;
    ++pin.changes;
    ++all_changes_;
    pin.was_output = pin.was_output || change.drive == Drive::kLow || change.drive == Drive::kHigh;
    return true;
  }
  /// Records a change that `count` has already seen.
  void add(Time time, const PinDrive& change, const Cause& cause) {
    events_.emplace_back(time, change.pin, change.drive, cause);
  }

  bool is_full() const { return events_.size() >= DisplaySearch::kRecordSize; }
  void thin_out(const DisplaySearch& search) { search.thin_out(events_, as_changes()); }
  void clear() { events_.clear(); }

  const std::vector<PinEvent>& events() const { return events_; }
  const std::vector<Pin>& pins() const { return pins_; }
  std::uint64_t all_changes() const { return all_changes_; }
  /// Whether every change of the pin is still on record.
  bool is_whole(int pin) const;
  /// Has the search review this record.
  void show_to(DisplaySearch& search) const;

 private:
  /// Every pin's high level before it is first driven, and then the events.
  std::vector<Change> as_changes() const;

  std::vector<PinEvent> events_;
  std::vector<Pin> pins_;
  std::uint64_t all_changes_ = 0;
};

}  // namespace vfdsim
