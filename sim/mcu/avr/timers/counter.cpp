#include "sim/mcu/avr/timers/counter.h"

#include <algorithm>
#include <utility>

namespace vfdsim::avr {
namespace {

/// `is_active` is the level of a PWM output that is not inverted.
void set_pwm(Counter::Channel& channel, bool is_active) {
  if (channel.is_pwm && channel.output >= Counter::Output::kClear) {
    channel.is_high = is_active == (channel.output == Counter::Output::kClear);
  }
}

}  // namespace

void Counter::apply_match(Channel& channel) {
  if (channel.output == Output::kNone) return;
  channel.is_high = channel.output == Output::kToggle ? !channel.is_high : channel.output == Output::kSet;
}

unsigned Counter::top() const {
  return top_source == Top::kFixed ? fixed_top : top_source == Top::kCompareA ? channels[0].compare : capture;
}

unsigned Counter::levels() const {
  return (channels[0].is_high ? 1 : 0) | (channels[1].is_high ? 2 : 0) | (channels[2].is_high ? 4 : 0);
}

void Counter::load_buffers() {
  for (Channel& channel : channels) channel.compare = channel.buffer;
}

/// How many ticks will do nothing but count.
unsigned Counter::quiet_ticks() const {
  if (was_written) return 0;
  // The distance to a count that has been passed wraps round to a large number, so it is never the smallest.
  const auto distance = [this](unsigned to) { return counts_down ? count - to : to - count; };
  unsigned ticks = counts_down ? count : std::min(distance(top()), distance(max));
  for (int at = 0; at < channel_count; ++at) ticks = std::min(ticks, distance(channels[at].compare));
  return ticks;
}

unsigned Counter::tick() {
  const bool is_blocked = std::exchange(was_written, false);
  const bool is_at_top = count == top() && !counts_down && (!is_blocked || top_source == Top::kFixed);
  const bool will_fall = has_two_slopes() && (is_at_top || (counts_down && count != 0));
  const unsigned before = levels();
  unsigned events = is_at_top && top_source == Top::kCapture ? kReachedCapture : 0U;
  for (int at = 0; at < channel_count && !is_blocked; ++at) {
    Channel& channel = channels[at];
    if (channel.compare != count) continue;
    events |= 1U << at;
    if (!channel.is_pwm || channel.output == Output::kToggle) apply_match(channel);
    set_pwm(channel, will_fall);
  }
  events |= has_two_slopes() ? turn_round(is_at_top) : wrap(is_at_top);
  return events | (levels() != before ? kOutputChanged : 0U);
}

unsigned Counter::wrap(bool is_at_top) {
  const bool overflows = shape == Shape::kFastPwm ? is_at_top : count == max;
  count = is_at_top ? 0 : (count + 1) & max;
  if (is_at_top && shape == Shape::kFastPwm) {
    load_buffers();
    for (Channel& channel : channels) set_pwm(channel, true);
  }
  return (overflows ? kOverflowed : 0U) | (is_at_top ? kLap : 0U);
}

unsigned Counter::turn_round(bool is_at_top) {
  const bool is_at_bottom = count == 0 && (counts_down || is_at_top);
  if (shape == Shape::kPhaseCorrect ? is_at_top : is_at_bottom) load_buffers();
  // To be symmetric about BOTTOM, an output at TOP is as if it had matched on the way up.
  for (int at = 0; at < channel_count && is_at_top; ++at) set_pwm(channels[at], channels[at].compare >= count);
  counts_down = (counts_down || is_at_top) && !is_at_bottom;
  if (!is_at_bottom || top() != 0) count = (counts_down ? count - 1 : count + 1) & max;
  return is_at_bottom ? kOverflowed | kLap : 0U;
}

Counter::Run Counter::run(std::int64_t ticks, unsigned stops) {
  // After this many laps the buffered compare values have been used for a whole lap, so all that follows repeats.
  constexpr int kLapsToSettle = 3;
  Run done;
  for (int laps = 0; done.ticks < ticks && (done.events & stops) == 0;) {
    const auto quiet = static_cast<unsigned>(std::min<std::int64_t>(quiet_ticks(), ticks - done.ticks));
    count = counts_down ? count - quiet : count + quiet;
    done.ticks += quiet;
    if (done.ticks == ticks) break;
    const unsigned events = tick();
    done.events |= events;
    ++done.ticks;
    if ((events & kLap) == 0 || ++laps != kLapsToSettle || (events & stops) != 0) continue;
    // A toggled output needs two laps to repeat.
    const std::int64_t period = 2 * (has_two_slopes() ? std::max(2 * top(), 1U) : top() + 1);
    done.ticks += (ticks - done.ticks) / period * period;
  }
  return done;
}

}  // namespace vfdsim::avr
