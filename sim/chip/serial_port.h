#pragma once

#include "sim/base/dots.h"
#include "sim/base/logic.h"
#include "sim/check/burst_collector.h"
#include "sim/check/checker.h"

namespace vfdsim {

/// The numbers of a serial bus's timing rules.
struct SerialRules {
  int clock_cycle = kNoRule;  // fall to fall
  int clock_high = kNoRule;
  int clock_low = kNoRule;
  int setup = kNoRule;
  int hold = kNoRule;
  int select_to_rise = kNoRule;
  int select_to_fall = kNoRule;
  int select_hold = kNoRule;
  int select_gap = kNoRule;
};

/// The shift register of a three-wire bus, and the timing that all such buses share.
///
/// `step` calls back, in this order: frame_opened, clock_fell or clock_rose, byte_ended, frame_closed.
class SerialPort {
 public:
  SerialPort(Checker& checker, BurstCollector& deselected, const SerialRules& rules, bool msb_first)
      : checker_(checker), deselected_(deselected), rules_(rules), msb_first_(msb_first) {}

  template <typename Client>
  void step(Time now, bool selected, Logic clock, Logic data, bool listening, Client& client) {
    if (selected && !selected_) {
      skipping_ = now <= skip_until_;
      if (!skipping_) client.frame_opened(now);
      open(now, clock);
    }
    if (data != data_ && !edge_comes_first(clock)) change_data(now, data);
    if (clock != clock_) {
      const bool is_edge = is_driven(clock) && is_driven(clock_);
      clock_ = clock;
      if (is_edge && selected_ && !skipping_) {
        was_clocked_ = true;
        if (listening) take_edge(now, client);
      } else if (is_edge && !selected_ && clock == Logic::kHigh) {
        deselected_.take_bit(data_ == Logic::kHigh, msb_first_);
      }
    }
    if (data != data_) change_data(now, data);
    if (!selected && selected_) {
      close(now);
      if (!skipping_) client.frame_closed(now);
    }
  }

  /// Drops the frame so far, as reset does; the next clock is a command's first bit.
  void restart_frame();
  /// Ignores a frame that is open at `now`, whose start may have been missed.
  void skip_frame(Time now);
  /// The rest of this frame comes from the chip, so the host's data is not timed.
  void start_reading() { reading_ = true; }

  bool is_reading() const { return reading_; }
  bool is_open() const { return selected_ && !skipping_; }
  bool was_clocked() const { return was_clocked_; }
  bool clock_idled_low() const { return clock_idled_low_; }
  /// Whole bytes, and the bits after them.
  std::int64_t bytes() const { return bytes_; }
  int bits() const { return bits_; }
  Time first_rise() const { return first_rise_; }
  Time last_rise() const { return last_rise_; }
  Time last_fall() const { return last_fall_; }

  /// Times the wait from a read command's last rise to this clock fall.
  void measure_read_wait(int rule, Time now);

  /// Raises what only the whole trace shows.
  void conclude(Checker& checker, Time now) const;

 private:
  /// The first frame with a byte in it, if its clock began low and ended high.
  struct UnparkedFrame {
    Time closed;
    int extra_bits;
  };

  struct Interval {
    int rule;
    Time from;
    Time to;
  };

  bool edge_comes_first(Logic clock) const {
    return clock == Logic::kHigh && clock_ == Logic::kLow && checker_.may_pass_in_one_sample(rules_.hold) &&
           !checker_.may_pass_in_one_sample(rules_.setup);
  }

  template <typename Client>
  void take_edge(Time now, Client& client) {
    if (may_be_parking_) [[unlikely]]
      measure_put_off();
    if (clock_ == Logic::kLow) {
      client.clock_fell(now);
      if (last_fall_ == kNever) checker_.measure(rules_.select_to_fall, opened_, now);
      checker_.measure(rules_.clock_cycle, last_fall_, now);
      checker_.measure(rules_.clock_high, last_rise_, now);
      last_fall_ = now;
      return;
    }
    client.clock_rose(now);
    if (last_rise_ == kNever) {
      may_be_parking_ = !past_start_up_ && last_fall_ == kNever;
      measure_about_rise(rules_.select_to_rise, opened_, now);
      first_rise_ = now;
    }
    checker_.measure(rules_.clock_low, last_fall_, now);
    last_rise_ = now;
    held_since_ = reading_ ? kNever : now;
    shifted_ |= (data_ == Logic::kHigh ? 1 : 0) << (msb_first_ ? 7 - bits_ : bits_);
    if (!reading_) {
      measure_about_rise(rules_.setup, data_changed_, now);
      undriven_ |= !is_driven(data_);
      if (data_is_new_) classify_change(rules_.setup, now - data_changed_, now);
    }
    if (++bits_ == 8) client.byte_ended(now, take_byte(now));
  }

  /// A clock that only takes its first high level sends no bit, so its rise is timed once another edge has followed.
  void measure_about_rise(int rule, Time from, Time to) {
    if (!may_be_parking_) [[likely]]
      return checker_.measure(rule, from, to);
    if (from != kNever) put_off_.push_back({rule, from, to});
  }

  void change_data(Time now, Logic data) {
    if (selected_ && !reading_ && is_driven(data) && is_driven(data_)) {
      ++changes_;
      data_is_new_ = true;
      if (held_since_ != kNever && bits_ != 0) classify_change(rules_.hold, now - held_since_, held_since_);
    }
    measure_about_rise(rules_.hold, held_since_, now);
    held_since_ = kNever;
    data_ = data;
    data_changed_ = now;
  }

  /// Counts a data change that hugs the rising edge: too close for the rule, and far closer than the falling edge is.
  void classify_change(int rule, Time distance, Time rise) {
    if (rule == rules_.setup) data_is_new_ = false;
    // Data that a program sets by an earlier call is in order, however fast its CPU is taken to be.
    if (rule == rules_.setup && distance > 0 && checker_.has_leeway()) return;
    if (!checker_.is_violation(rule, distance) || last_fall_ == kNever) return;
    const Time to_fall = rise > last_fall_ ? rise - last_fall_ : last_fall_ - rise;
    if (distance > to_fall / 4) return;
    if (changes_on_edge_++ == 0) first_change_on_edge_ = rise;
    data_is_new_ = false;
  }

  void measure_put_off();
  void open(Time now, Logic clock);
  void close(Time now);
  void note_unseen_opening();
  void note_unparked_clock(Time now);
  Byte take_byte(Time now);

  Checker& checker_;
  BurstCollector& deselected_;
  SerialRules rules_;
  bool msb_first_;

  bool selected_ = false;
  bool skipping_ = false;
  bool reading_ = false;
  bool undriven_ = false;
  bool clock_idled_low_ = false;
  bool was_clocked_ = false;
  bool past_start_up_ = false;
  bool may_be_parking_ = false;
  std::vector<Interval> put_off_;
  bool data_is_new_ = false;
  Logic clock_ = Logic::kX;
  Logic data_ = Logic::kX;
  int shifted_ = 0;
  int bits_ = 0;
  std::int64_t bytes_ = 0;

  Time skip_until_ = kNever;
  Time opened_ = kNever;
  Time closed_ = kNever;
  Time first_rise_ = kNever;
  Time last_rise_ = kNever;
  Time last_fall_ = kNever;
  Time data_changed_ = kNever;
  Time held_since_ = kNever;

  std::int64_t frames_ = 0;
  std::optional<UnparkedFrame> unparked_;
  std::int64_t changes_ = 0;
  std::int64_t changes_on_edge_ = 0;
  Time first_change_on_edge_ = kNever;
};

}  // namespace vfdsim
