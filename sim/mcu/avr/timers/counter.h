#pragma once

#include <array>
#include <cstdint>

namespace vfdsim::avr {

/// A timer's counting, comparing and waveforms, in its own ticks. As in the datasheets' timing diagrams, a match or
/// an overflow takes effect on the tick that leaves that count.
struct Counter {
  enum class Shape { kClearOnMatch, kFastPwm, kPhaseCorrect, kPhaseAndFrequencyCorrect };
  enum class Top { kFixed, kCompareA, kCapture };
  enum class Output { kNone, kToggle, kClear, kSet };  // COMnx
  /// What ticks can cause. The channels' matches are bits 0 to 2.
  enum Event : unsigned { kOverflowed = 0x08, kReachedCapture = 0x10, kOutputChanged = 0x20, kLap = 0x40 };

  struct Channel {
    unsigned compare = 0;
    unsigned buffer = 0;
    Output output = Output::kNone;
    bool is_pwm = false;
    bool is_high = false;
  };
  struct Run {
    std::int64_t ticks = 0;
    unsigned events = 0;
  };

  /// Takes `ticks`, or stops after the first that causes one of `stops`. The cost does not grow with `ticks`.
  Run run(std::int64_t ticks, unsigned stops);
  /// What a match, or FOCnx, does to an output that is not a PWM.
  static void apply_match(Channel& channel);

  Shape shape = Shape::kClearOnMatch;  // normal mode is this with a fixed top
  Top top_source = Top::kFixed;
  unsigned fixed_top = 0xFF;
  unsigned max = 0xFF;
  int channel_count = 0;
  std::array<Channel, 3> channels;
  unsigned capture = 0;
  unsigned count = 0;
  bool counts_down = false;
  bool was_written = false;  // a write to TCNTn blocks the next tick's matches

 private:
  bool has_two_slopes() const { return shape >= Shape::kPhaseCorrect; }
  unsigned top() const;
  unsigned quiet_ticks() const;
  unsigned tick();
  unsigned turn_round(bool is_at_top);
  unsigned wrap(bool is_at_top);
  unsigned levels() const;
  void load_buffers();
};

}  // namespace vfdsim::avr
