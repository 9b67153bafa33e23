#include "sim/chip/serial_port.h"

#include <fmt/core.h>

#include "sim/check/common_rules.h"

namespace vfdsim {

void SerialPort::restart_frame() {
  reading_ = undriven_ = false;
  shifted_ = bits_ = 0;
  bytes_ = 0;
  last_rise_ = last_fall_ = held_since_ = kNever;
  may_be_parking_ = false;
  put_off_.clear();
}

void SerialPort::measure_put_off() {
  may_be_parking_ = false;
  for (const Interval& interval : std::exchange(put_off_, {}))
    checker_.measure(interval.rule, interval.from, interval.to);
}

void SerialPort::skip_frame(Time now) {
  restart_frame();
  skipping_ = true;
  skip_until_ = now;
}

void SerialPort::open(Time now, Logic clock) {
  checker_.measure(rules_.select_gap, closed_, now);
  const Time held_since = held_since_;  // the last frame's last bit is still being held
  restart_frame();
  held_since_ = held_since;
  deselected_.end_burst();
  selected_ = true;
  opened_ = now;
  clock_idled_low_ = clock_ != Logic::kHigh && clock != Logic::kHigh;
}

void SerialPort::close(Time now) {
  selected_ = false;
  closed_ = now;
  if (may_be_parking_) held_since_ = kNever;
  if (bytes_ > 0) checker_.measure(rules_.select_hold, last_rise_, now);
  if (bytes_ > 0) note_unparked_clock(now);
  if (bytes_ == 0 && bits_ > 1) note_unseen_opening();
  // pinMode before digitalWrite makes a one-bit frame.
  const bool is_start_up_blip = !past_start_up_ && bits_ == 1;
  if (bits_ != 0 && !reading_ && !is_start_up_blip) {
    checker_.raise(kPartialByte, now, [&] {
      return fmt::format("the frame ended after {} whole byte(s) and {} more bit(s)", bytes_, bits_);
    });
  }
}

void SerialPort::note_unparked_clock(Time now) {
  if (++frames_ == 1 && clock_idled_low_ && clock_ == Logic::kHigh && bits_ > 0) {
    // A capture that begins in mid-frame has its first rise in step with the others.
    const bool began_at_rest = checker_.trusts(opened_) || first_rise_ - opened_ > 2 * (last_rise_ - last_fall_);
    if (began_at_rest) unparked_ = {now, bits_};
  }
  // Some drivers end every frame with a spare clock.
  if (frames_ == 2 && unparked_) unparked_->extra_bits -= bits_;
}

void SerialPort::measure_read_wait(int rule, Time now) {
  if (clock_idled_low_ && checker_.is_violation(rule, now - last_rise_))
    checker_.add_remedy(rule, "this clock idles low, and hardware SPI cannot pause there in mode 0, so use mode 3");
  checker_.measure(rule, last_rise_, now);
}

void SerialPort::note_unseen_opening() {
  if (checker_.trusts(opened_) || !checker_.sees_all_edges()) return;
  checker_.raise(kStartsInFrame, opened_,
                 [] { return "the select is already low as the trace begins, or is tied low"; });
}

Byte SerialPort::take_byte(Time now) {
  const Byte byte = undriven_ ? kUnknownByte : shifted_;
  ++bytes_;
  if (undriven_) {
    checker_.raise(kUndrivenInput, now,
                   [&] { return fmt::format("byte {} of the frame has a bit at z or x", bytes_); });
  }
  if (bytes_ == 1) note_unseen_opening();
  shifted_ = bits_ = 0;
  undriven_ = false;
  past_start_up_ = true;
  return byte;
}

void SerialPort::conclude(Checker& checker, Time now) const {
  if (is_open() && bytes_ > 0) {
    checker.raise(kUnclosedFrame, now, [] { return "the last frame was never closed: the select is still low"; });
  }
  if (unparked_ && unparked_->extra_bits == 1 && checker.sees_all_edges()) {
    checker.raise(kBusNotIdle, unparked_->closed, [] {
      return "the select and the clock were both low before the first frame, so raising the clock shifted in a bit, "
             "and that frame is misread";
    });
  }
  constexpr std::int64_t kFewestChanges = 3;
  if (checker.sees_all_edges() && changes_on_edge_ >= kFewestChanges && 2 * changes_on_edge_ >= changes_) {
    checker.raise(kSpiMode, first_change_on_edge_, [&] {
      return fmt::format("{} of {} data changes fall on the rising clock edge that samples them, as in SPI mode 1 or 2",
                         changes_on_edge_, changes_);
    });
  }
}

}  // namespace vfdsim
