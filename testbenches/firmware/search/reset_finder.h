// Which pin, if any, resets a display.
#pragma once

#include <optional>
#include <string>

#include "sim/chip/chip_spec.h"
#include "sim/mcu/built_program.h"
#include "testbenches/firmware/wires/pin_record.h"

namespace vfdsim {

/// Follows one pin beside a bus, to see whether it behaves as the chip's reset.
class ResetWatch {
 public:
  ResetWatch(const ChipSpec& chip, SerialWires bus, int pin) : chip_(&chip), bus_(bus), pin_(pin) {}

  void see(const PinEvent& event);

  int pin() const { return pin_; }
  /// It was released before the first frame, and a new start-up has followed each later pulse.
  bool holds() const { return released_ != kNoTime && !is_refuted_ && (!awaits_start_up_ || has_restarted_); }
  /// It was pulled low on purpose, and not only for the moment between making it an output and writing it.
  bool is_deliberate() const;
  /// How long it was low before the first frame.
  Time pulse() const { return released_ - fell_; }
  /// Why it does not hold, to follow "it".
  std::string_view explain() const;

 private:
  static constexpr Time kNoTime = -1;

  void see_pin(const PinEvent& event);
  void see_frame();

  const ChipSpec* chip_;
  SerialWires bus_;
  int pin_;

  bool is_selected_ = false;
  bool clock_is_low_ = false;
  bool data_is_low_ = false;
  std::vector<Byte> frame_;
  int bits_ = 0;
  bool has_begun_ = false;

  bool is_low_ = false;
  bool was_high_first_ = false;
  Time fell_ = kNoTime;
  Time released_ = kNoTime;
  bool awaits_start_up_ = false;
  bool has_restarted_ = false;
  bool is_refuted_ = false;
};

struct ResetChoice {
  std::optional<ResetWatch> watch;  // it has seen the whole record
  std::vector<std::string> hints;
  std::vector<Doubt> doubts;
};

/// Behaviour decides, and the source's names for the pins break a tie. `free_pins` may be it; `shared` reset other
/// displays.
ResetChoice find_reset(const BuiltProgram& program, const PinRecord& record, const ChipSpec& chip, SerialWires bus,
                       const std::vector<int>& free_pins, const std::vector<int>& shared);

}  // namespace vfdsim
