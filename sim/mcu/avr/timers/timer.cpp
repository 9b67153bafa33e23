#include "sim/mcu/avr/timers/timer.h"

#include <numeric>
#include <set>

namespace vfdsim::avr {
namespace {

__extension__ using Wide = __int128;
using Shape = Counter::Shape;
using Top = Counter::Top;

struct Mode {
  Shape shape;
  Top top;
  unsigned fixed_top = 0;
};

constexpr Shape kCtc = Shape::kClearOnMatch;
constexpr Shape kFast = Shape::kFastPwm;
constexpr Shape kPhase = Shape::kPhaseCorrect;
constexpr Shape kPhaseAndFrequency = Shape::kPhaseAndFrequencyCorrect;
constexpr Mode kReserved{kCtc, Top::kFixed};

// The modes, indexed by the WGM bits.
constexpr std::array<Mode, 8> kNarrowModes{{{kCtc, Top::kFixed, 0xFF},
                                            {kPhase, Top::kFixed, 0xFF},
                                            {kCtc, Top::kCompareA},
                                            {kFast, Top::kFixed, 0xFF},
                                            kReserved,
                                            {kPhase, Top::kCompareA},
                                            kReserved,
                                            {kFast, Top::kCompareA}}};
constexpr std::array<Mode, 16> kWideModes{{{kCtc, Top::kFixed, 0xFFFF},
                                           {kPhase, Top::kFixed, 0xFF},
                                           {kPhase, Top::kFixed, 0x1FF},
                                           {kPhase, Top::kFixed, 0x3FF},
                                           {kCtc, Top::kCompareA},
                                           {kFast, Top::kFixed, 0xFF},
                                           {kFast, Top::kFixed, 0x1FF},
                                           {kFast, Top::kFixed, 0x3FF},
                                           {kPhaseAndFrequency, Top::kCapture},
                                           {kPhaseAndFrequency, Top::kCompareA},
                                           {kPhase, Top::kCapture},
                                           {kPhase, Top::kCompareA},
                                           {kCtc, Top::kCapture},
                                           kReserved,
                                           {kFast, Top::kCapture},
                                           {kFast, Top::kCompareA}}};

}  // namespace

Timer::Timer(IoSpace& io, Outside& outside, Ports& ports, TimerSpec spec)
    : Peripheral(io), outside_(outside), ports_(ports), spec_(std::move(spec)) {
  const auto add = [this](unsigned event, const InterruptSource& source) {
    if (source.vector == 0) return;
    flags_.emplace_back(event, source.flag);
    io_.masks(source.flag.address).flags |= source.flag.mask;
    const auto clear = [this, flag = source.flag] {
      catch_up();
      io_.set(flag, false);
      plan();
    };
    io_.add_interrupt({source.vector, source.enable, [this, flag = source.flag] { return io_.is_set(flag); }, clear});
  };
  for (std::size_t at = 0; at < spec_.channels.size(); ++at) add(1U << at, spec_.channels[at].interrupt);
  add(Counter::kOverflowed, spec_.overflow);
  add(Counter::kReachedCapture, spec_.captured);
  connect_values();
  connect_controls();
}

/// A wide register's high byte passes through TEMP when it is written, and if it `latches` when it is read too.
void Timer::connect_value(int address, std::function<void(unsigned)> write, std::function<unsigned()> read,
                          bool latches) {
  if (is_wide()) {
    io_.on_write(address + 1, [this](std::uint8_t value) { high_byte_ = value; });
    io_.on_read(address + 1, IoSpace::Reading::kVarying,
                [this, read, latches] { return latches ? high_byte_ : static_cast<std::uint8_t>(read() >> 8); });
  }
  io_.on_write(address, [this, write = std::move(write)](std::uint8_t value) {
    catch_up();
    write(is_wide() ? high_byte_ << 8 | value : value);
    plan();
  });
  io_.on_read(address, IoSpace::Reading::kVarying, [this, read = std::move(read), latches] {
    const unsigned value = read();
    if (latches) high_byte_ = static_cast<std::uint8_t>(value >> 8);
    return static_cast<std::uint8_t>(value);
  });
}

void Timer::connect_values() {
  const auto write_count = [this](unsigned value) {
    counter_.count = value;
    counter_.was_written = true;
  };
  const auto read_count = [this] {
    catch_up();
    return counter_.count;
  };
  connect_value(spec_.count, write_count, read_count, true);
  const auto read_capture = [this] {
    if (is_wide() && counter_.top_source != Top::kCapture && counter_.capture == 0) {
      outside_.note_gap(name() + "'s input capture: it captures nothing");
    }
    return counter_.capture;
  };
  if (spec_.capture != 0)
    connect_value(
        spec_.capture, [this](unsigned value) { counter_.capture = value; }, read_capture, true);
  for (std::size_t at = 0; at < spec_.channels.size(); ++at) {
    Counter::Channel& channel = counter_.channels.at(at);
    const auto write = [this, &channel](unsigned value) {
      channel.buffer = counter_.top_source == Top::kFixed ? value & counter_.fixed_top : value;
      if (!channel.is_pwm) channel.compare = channel.buffer;
    };
    connect_value(
        spec_.channels[at].compare, write, [&channel] { return channel.buffer; }, false);
  }
}

void Timer::connect_controls() {
  const TimerSpec::Prescaler& prescaler = spec_.prescaler;
  io_.on_write(prescaler.reset.address, [this](std::uint8_t written) { follow_prescaler_reset(written); });
  std::set<int> controls{spec_.clock_select, prescaler.reset.address, prescaler.other_clock.address,
                         spec_.powered_off.address, spec_.captured.enable.address};
  for (const RegisterBits& bit : spec_.mode_bits) controls.insert(bit.address);
  for (const TimerSpec::Channel& channel : spec_.channels) controls.insert(channel.output_mode);
  for (const int address : controls) {
    // digitalWrite() rewrites TCCRnA for every pin that can have a PWM.
    const bool acts_when_unchanged = address == prescaler.reset.address;
    io_.on_write(address, [this, &last = controls_[address], acts_when_unchanged](std::uint8_t written) {
      if (std::exchange(last, written) == written && !acts_when_unchanged) return;
      configured_at_ = outside_.site();
      reconfigure();
    });
  }
  // The timer sleeps while a flag is set. It catches up before the flag is cleared, so that no old event sets it again.
  std::set<int> flag_registers;
  for (const auto& [event, flag] : flags_) flag_registers.insert(flag.address);
  for (const int address : flag_registers) {
    io_.on_write(address, [this, address](std::uint8_t cleared) {
      catch_up();
      io_.bytes[address] &= static_cast<std::uint8_t>(~(cleared & io_.masks(address).flags));
      plan();
    });
  }
  for (std::size_t at = 0; const TimerSpec::Channel& place : spec_.channels) {
    const RegisterBits force = place.force;
    io_.masks(force.address).strobes |= force.mask;
    io_.on_write(force.address, [this, force, &channel = counter_.channels.at(at++)](std::uint8_t written) {
      if ((written & force.mask) == 0 || channel.is_pwm) return;
      catch_up();
      Counter::apply_match(channel);
      drive_pins(outside_.site());
      plan();
    });
  }
}

void Timer::follow_prescaler_reset(std::uint8_t written) {
  const TimerSpec::Prescaler& prescaler = spec_.prescaler;
  const bool resets = (written & prescaler.reset.mask) != 0;
  if (!resets && !prescaler_is_held_) return;
  catch_up();
  prescaler_origin_ = io_.now();
  ticks_taken_ = 0;
  prescaler_is_held_ = resets && io_.is_set(prescaler.hold);
  io_.set(prescaler.reset, prescaler_is_held_);
}

std::int64_t Timer::ticks_at(Cycle cycle) const {
  const Cycle cycles = cycle - prescaler_origin_;
  if (rate_.ticks <= 1) return cycles * rate_.ticks / rate_.cycles;
  return static_cast<std::int64_t>(Wide{cycles} * rate_.ticks / rate_.cycles);
}

void Timer::catch_up() {
  const std::int64_t ticks = ticks_at(io_.now());
  if (ticks == ticks_taken_) return;
  const unsigned events = counter_.run(ticks - std::exchange(ticks_taken_, ticks), 0).events;
  if (events == 0) return;
  for (const auto& [event, flag] : flags_) {
    if ((events & event) != 0) io_.set(flag);
  }
  if ((events & Counter::kOutputChanged) != 0) drive_pins(configured_at_);
}

void Timer::plan() {
  constexpr std::int64_t kEndless = std::int64_t{1} << 40;
  if (rate_.ticks == 0) return wake_at(kNoCycle);
  unsigned awaited = Counter::kOutputChanged;
  for (const auto& [event, flag] : flags_) awaited |= io_.is_set(flag) ? 0 : event;
  const Counter::Run run = Counter(counter_).run(kEndless, awaited);
  if ((run.events & awaited) == 0) return wake_at(kNoCycle);
  const std::int64_t tick = ticks_taken_ + run.ticks;
  wake_at(prescaler_origin_ + (rate_.ticks == 1
                                   ? tick * rate_.cycles
                                   : static_cast<Cycle>((Wide{tick} * rate_.cycles + rate_.ticks - 1) / rate_.ticks)));
}

void Timer::wake() {
  catch_up();
  plan();
}

void Timer::reconfigure() {
  catch_up();
  rate_ = read_rate();
  ticks_taken_ = ticks_at(io_.now());
  read_mode();
  read_outputs();
  if (io_.is_set(spec_.captured.enable) && counter_.top_source != Top::kCapture && rate_.ticks != 0) {
    outside_.note_gap(name() + "'s input capture: it captures nothing");
  }
  drive_pins(configured_at_);
  plan();
}

void Timer::read_mode() {
  unsigned number = 0;
  for (std::size_t bit = 0; bit < spec_.mode_bits.size(); ++bit)
    number |= io_.is_set(spec_.mode_bits[bit]) ? 1U << bit : 0;
  Mode mode = is_wide() ? kWideModes.at(number) : kNarrowModes.at(number);
  if (spec_.kind == TimerSpec::Kind::kHighSpeed && number != 0) mode = {number == 1 ? kCtc : kFast, Top::kCapture};
  if (mode.top == Top::kFixed && mode.fixed_top == 0) {
    mode.fixed_top = counter_.max;
    if (rate_.ticks != 0)
      outside_.note_gap(name() + "'s reserved mode " + std::to_string(number) + ": it counts as in mode 0");
  }
  counter_.shape = mode.shape;
  counter_.top_source = mode.top;
  counter_.fixed_top = mode.fixed_top;
  if (mode.shape == kCtc || mode.shape == kFast) counter_.counts_down = false;
}

void Timer::read_outputs() {
  const bool is_high_speed = spec_.kind == TimerSpec::Kind::kHighSpeed;
  for (std::size_t at = 0; at < spec_.channels.size(); ++at) {
    const TimerSpec::Channel& place = spec_.channels[at];
    Counter::Channel& channel = counter_.channels.at(at);
    channel.is_pwm = is_high_speed ? io_.is_set(spec_.mode_bits.at(1 + at)) : counter_.shape != kCtc;
    if (!channel.is_pwm) channel.compare = channel.buffer;
    channel.output = static_cast<Counter::Output>(io_.bytes[place.output_mode] >> place.output_shift & 3);
    if (!channel.is_pwm || channel.output != Counter::Output::kToggle) continue;
    if (is_high_speed) {
      channel.output = Counter::Output::kClear;
      outside_.note_gap(name() + "'s complementary outputs and dead time: only the true output moves");
    } else if (at != 0 || counter_.top_source == Top::kFixed) {
      channel.output = Counter::Output::kNone;
    }
  }
}

Timer::Rate Timer::read_rate() {
  constexpr std::array kFiveDividers{0, 1, 8, 64, 256, 1024, -1, -1};
  constexpr std::array kSevenDividers{0, 1, 8, 32, 64, 128, 256, 1024};
  constexpr std::int64_t kWatchCrystal = 32'768;
  constexpr std::int64_t kPll = 64'000'000;
  constexpr std::uint8_t kLowSpeedPll = 0x80;
  const TimerSpec::Prescaler& prescaler = spec_.prescaler;
  const unsigned select = io_.bytes[spec_.clock_select];
  const bool is_high_speed = prescaler.dividers == TimerSpec::Dividers::kPowersOfTwo;
  const bool may_have_crystal = prescaler.dividers == TimerSpec::Dividers::kSeven;
  const std::int64_t divider =
      is_high_speed ? 1 << (select & 15) >> 1 : (may_have_crystal ? kSevenDividers : kFiveDividers)[select & 7];
  if (divider < 0) outside_.note_gap(name() + " counting a pin's edges: it stands still");
  const bool has_other_clock = io_.is_set(prescaler.other_clock);
  const bool is_clocked = io_.clocks() <= (may_have_crystal ? Clocks::kOnlyAsynchronous : Clocks::kAll) &&
                          (!io_.is_set(spec_.powered_off) || (may_have_crystal && has_other_clock));
  if (divider <= 0 || !is_clocked || (prescaler_is_held_ && divider > 1)) return {};
  if (!has_other_clock) return {1, divider};
  const bool is_halved = (io_.bytes[prescaler.other_clock.address] & kLowSpeedPll) != 0;
  const std::int64_t source = may_have_crystal ? kWatchCrystal : is_halved ? kPll / 2 : kPll;
  const std::int64_t cycles = divider * outside_.clock().hertz();
  const std::int64_t common = std::gcd(source, cycles);
  return {source / common, cycles / common};
}

void Timer::drive_pins(Site site) {
  for (std::size_t at = 0; at < spec_.channels.size(); ++at) {
    const Counter::Channel& channel = counter_.channels.at(at);
    // Two timers may share a pin, and one that does not use it must leave it to the other.
    if (channel.output == Counter::Output::kNone && !holds_pin_.at(at)) continue;
    holds_pin_.at(at) = channel.output != Counter::Output::kNone;
    const auto level = channel.is_high ? Ports::Override::kHigh : Ports::Override::kLow;
    ports_.override_pin(spec_.channels[at].pin, Ports::Overrider::kTimer,
                        holds_pin_.at(at) ? level : Ports::Override::kNone);
  }
  ports_.update(site);
}

void Timer::reset() {
  counter_ = {};
  counter_.max = counter_.fixed_top = is_wide() ? 0xFFFF : 0xFF;
  counter_.channel_count = static_cast<int>(spec_.channels.size());
  counter_.capture = spec_.kind == TimerSpec::Kind::kHighSpeed ? 0xFF : 0;
  rate_ = {};
  prescaler_origin_ = io_.now();
  prescaler_is_held_ = false;
  ticks_taken_ = 0;
  holds_pin_ = {};
  for (auto& [address, last] : controls_) last = 0;
}

}  // namespace vfdsim::avr
