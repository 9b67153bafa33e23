// From the datasheets' register summaries and vector tables.
#include "sim/mcu/avr/spec/timer_specs.h"

namespace vfdsim::avr {
namespace {

using Prescaler = TimerSpec::Prescaler;
using Pins = std::vector<McuPin>;
using enum TimerSpec::Dividers;

/// A timer's TIMSK and TIFR, in which an interrupt has the same bit.
struct FlagRegisters {
  int enables, flags;
  InterruptSource operator()(int vector, int bit) const { return {vector, bit_at(enables, bit), bit_at(flags, bit)}; }
};

struct ChannelPlace {
  int compare;
  McuPin pin;
  InterruptSource interrupt;
};

/// One with TCCRnA and TCCRnB. `force` is the bit FOCnA, with those of the other channels below it.
TimerSpec timer_at(int number, int control_a, int control_b, int count, int capture, RegisterBits force,
                   const std::vector<ChannelPlace>& channels) {
  TimerSpec spec{.number = number,
                 .kind = capture != 0 ? TimerSpec::Kind::kSixteenBits : TimerSpec::Kind::kEightBits,
                 .count = count,
                 .capture = capture,
                 .clock_select = control_b,
                 .mode_bits = {bit_at(control_a, 0), bit_at(control_a, 1), bit_at(control_b, 3)}};
  if (capture != 0) spec.mode_bits[3] = bit_at(control_b, 4);
  for (int shift = 6; const auto& [compare, pin, interrupt] : channels) {
    spec.channels.push_back({compare, control_a, shift, force, pin, interrupt});
    shift -= 2;
    force = {force.address, static_cast<std::uint8_t>(force.mask >> 1)};
  }
  return spec;
}

TimerSpec completed(TimerSpec spec, Prescaler prescaler, RegisterBits powered_off, InterruptSource overflow,
                    InterruptSource captured = {}) {
  spec.prescaler = prescaler;
  spec.powered_off = powered_off;
  spec.overflow = overflow;
  spec.captured = captured;
  return spec;
}

/// Timer 0 to 5 of the ATmegas since the ATmega48. `vector` is its first.
TimerSpec mega_timer(int number, int vector, const Pins& pins) {
  constexpr std::array kControls{0x44, 0x80, 0xB0, 0x90, 0xA0, 0x120};
  constexpr std::array kPowerBits{bit_at(0x64, 5), bit_at(0x64, 3), bit_at(0x64, 6),
                                  bit_at(0x65, 3), bit_at(0x65, 4), bit_at(0x65, 5)};
  constexpr Prescaler kShared{kFive, bit_at(0x43, 0), bit_at(0x43, 7)};
  constexpr Prescaler kOwn{kSeven, bit_at(0x43, 1), bit_at(0x43, 7), bit_at(0xB6, 5)};
  const int base = kControls.at(number);
  const FlagRegisters source{0x6E + number, 0x35 + number};
  const bool is_wide = number != 0 && number != 2;
  const InterruptSource captured = is_wide ? source(vector++, 5) : InterruptSource{};
  std::vector<ChannelPlace> channels;
  channels.reserve(pins.size());
  for (int at = 0; at < std::ssize(pins); ++at) {
    channels.push_back({is_wide ? base + 8 + 2 * at : base + 3 + at, pins[at], source(vector++, 1 + at)});
  }
  return completed(is_wide ? timer_at(number, base, base + 1, base + 4, base + 6, bit_at(base + 2, 7), channels)
                           : timer_at(number, base, base + 1, base + 2, 0, bit_at(base + 1, 7), channels),
                   number == 2 ? kOwn : kShared, kPowerBits.at(number), source(vector, 0), captured);
}

/// An old ATmega's Timer0 or Timer2, which has one TCCR and one channel.
TimerSpec old_narrow_timer(int number, Prescaler prescaler, InterruptSource overflow, const ChannelPlace& channel) {
  const int control = number == 0 ? 0x53 : 0x45;
  TimerSpec spec{.number = number, .kind = TimerSpec::Kind::kEightBits, .count = control - 1, .clock_select = control};
  if (channel.compare != 0) {
    spec.mode_bits = {bit_at(control, 6), bit_at(control, 3)};
    spec.channels = {{channel.compare, control, 4, bit_at(control, 7), channel.pin, channel.interrupt}};
  }
  return completed(spec, prescaler, {}, overflow);
}

/// The ATmega8, 16 and 32. `vector` is TIMER2_COMP's, and `pins` are OC2, OC1A and OC1B.
std::vector<TimerSpec> old_timers(int vector, const Pins& pins, int compare_0_vector, int overflow_0_vector) {
  constexpr FlagRegisters kSource{0x59, 0x58};
  constexpr Prescaler kShared{kFive, bit_at(0x50, 0)};
  const ChannelPlace compare_0{compare_0_vector != 0 ? 0x5C : 0, "B3", kSource(compare_0_vector, 1)};
  return {old_narrow_timer(0, kShared, kSource(overflow_0_vector, 0), compare_0),
          completed(timer_at(1, 0x4F, 0x4E, 0x4C, 0x46, bit_at(0x4F, 3),
                             {{0x4A, pins[1], kSource(vector + 3, 4)}, {0x48, pins[2], kSource(vector + 4, 3)}}),
                    kShared, {}, kSource(vector + 5, 2), kSource(vector + 2, 5)),
          old_narrow_timer(2, {kSeven, bit_at(0x50, 1), {}, bit_at(0x42, 3)}, kSource(vector + 1, 6),
                           {0x43, pins[0], kSource(vector, 7)})};
}

std::vector<TimerSpec> atmega128_timers() {
  constexpr FlagRegisters kSource{0x57, 0x56};
  constexpr FlagRegisters kExtended{0x7D, 0x7C};
  constexpr Prescaler kShared{kFive, bit_at(0x40, 0), bit_at(0x40, 7)};
  return {
      old_narrow_timer(0, {kSeven, bit_at(0x40, 1), bit_at(0x40, 7), bit_at(0x50, 3)}, kSource(16, 0),
                       {0x51, "B4", kSource(15, 1)}),
      completed(timer_at(1, 0x4F, 0x4E, 0x4C, 0x46, bit_at(0x7A, 7),
                         {{0x4A, "B5", kSource(12, 4)}, {0x48, "B6", kSource(13, 3)}, {0x78, "B7", kExtended(24, 0)}}),
                kShared, {}, kSource(14, 2), kSource(11, 5)),
      old_narrow_timer(2, kShared, kSource(10, 6), {0x43, "B7", kSource(9, 7)}),
      completed(
          timer_at(3, 0x8B, 0x8A, 0x88, 0x80, bit_at(0x8C, 7),
                   {{0x86, "E3", kExtended(26, 4)}, {0x84, "E4", kExtended(27, 3)}, {0x82, "E5", kExtended(28, 1)}}),
          kShared, {}, kExtended(29, 2), kExtended(25, 5))};
}

constexpr FlagRegisters kTinySource{0x59, 0x58};

TimerSpec tiny_timer_0(int control_a, const std::vector<ChannelPlace>& channels) {
  return timer_at(0, control_a, 0x53, 0x52, 0, bit_at(0x53, 7), channels);
}

TimerSpec tiny_timer_1(const std::vector<ChannelPlace>& channels) {
  return timer_at(1, 0x4F, 0x4E, 0x4C, 0x44, bit_at(0x42, 7), channels);
}

std::vector<TimerSpec> attiny85_timers() {
  constexpr int kGtccr = 0x4C;
  return {completed(tiny_timer_0(0x4A, {{0x49, "B0", kTinySource(10, 4)}, {0x48, "B1", kTinySource(11, 3)}}),
                    {kFive, bit_at(kGtccr, 0), bit_at(kGtccr, 7)}, bit_at(0x40, 2), kTinySource(5, 1)),
          completed({.number = 1,
                     .kind = TimerSpec::Kind::kHighSpeed,
                     .count = 0x4F,
                     .capture = 0x4D,
                     .clock_select = 0x50,
                     .mode_bits = {bit_at(0x50, 7), bit_at(0x50, 6), bit_at(kGtccr, 6)},
                     .channels = {{0x4E, 0x50, 4, bit_at(kGtccr, 2), "B1", kTinySource(3, 6)},
                                  {0x4B, kGtccr, 4, bit_at(kGtccr, 3), "B4", kTinySource(9, 5)}}},
                    {kPowersOfTwo, bit_at(kGtccr, 1), bit_at(kGtccr, 7), bit_at(0x47, 2)}, bit_at(0x40, 3),
                    kTinySource(4, 2))};
}

std::vector<TimerSpec> attiny84_timers() {
  constexpr FlagRegisters kSource1{0x2C, 0x2B};
  constexpr Prescaler kShared{kFive, bit_at(0x43, 0), bit_at(0x43, 7)};
  return {completed(tiny_timer_0(0x50, {{0x56, "B2", kTinySource(9, 1)}, {0x5C, "A7", kTinySource(10, 2)}}), kShared,
                    bit_at(0x20, 2), kTinySource(11, 0)),
          completed(tiny_timer_1({{0x4A, "A6", kSource1(6, 1)}, {0x48, "A5", kSource1(7, 2)}}), kShared,
                    bit_at(0x20, 3), kSource1(8, 0), kSource1(5, 5))};
}

std::vector<TimerSpec> attiny2313_timers() {
  constexpr Prescaler kShared{kFive, bit_at(0x43, 0)};
  return {completed(tiny_timer_0(0x50, {{0x56, "B2", kTinySource(13, 0)}, {0x5C, "D5", kTinySource(14, 2)}}), kShared,
                    bit_at(0x26, 2), kTinySource(6, 1)),
          completed(tiny_timer_1({{0x4A, "B3", kTinySource(4, 6)}, {0x48, "B4", kTinySource(12, 5)}}), kShared,
                    bit_at(0x26, 3), kTinySource(5, 7), kTinySource(3, 3))};
}

}  // namespace

std::vector<TimerSpec> timer_specs(Family family) {
  switch (family) {
    case Family::kAtmega328:
      return {mega_timer(0, 14, {"D6", "D5"}), mega_timer(1, 10, {"B1", "B2"}), mega_timer(2, 7, {"B3", "D3"})};
    case Family::kAtmega644:
      return {mega_timer(0, 16, {"B3", "B4"}), mega_timer(1, 12, {"D5", "D4"}), mega_timer(2, 9, {"D7", "D6"})};
    case Family::kAtmega1284: {
      std::vector<TimerSpec> timers = timer_specs(Family::kAtmega644);
      timers.emplace_back(mega_timer(3, 31, {"B6", "B7"})).powered_off = bit_at(0x65, 0);
      return timers;
    }
    case Family::kAtmega2560:
      return {mega_timer(0, 21, {"B7", "G5"}),       mega_timer(1, 16, {"B5", "B6", "B7"}),
              mega_timer(2, 13, {"B4", "H6"}),       mega_timer(3, 31, {"E3", "E4", "E5"}),
              mega_timer(4, 41, {"H3", "H4", "H5"}), mega_timer(5, 46, {"L3", "L4", "L5"})};
    case Family::kAtmega32u4:
      return {mega_timer(0, 21, {"B7", "D0"}), mega_timer(1, 16, {"B5", "B6", "B7"}),
              mega_timer(3, 31, {"C6", {}, {}})};
    case Family::kAtmega8: return old_timers(3, {"B3", "B1", "B2"}, 0, 9);
    case Family::kAtmega16: return old_timers(3, {"D7", "D5", "D4"}, 19, 9);
    case Family::kAtmega32: return old_timers(4, {"D7", "D5", "D4"}, 10, 11);
    case Family::kAtmega128: return atmega128_timers();
    case Family::kAttiny13:
      return {completed(tiny_timer_0(0x4F, {{0x56, "B0", kTinySource(6, 2)}, {0x49, "B1", kTinySource(7, 3)}}),
                        {kFive, bit_at(0x48, 0), bit_at(0x48, 7)}, bit_at(0x45, 1), kTinySource(3, 1))};
    case Family::kAttiny85: return attiny85_timers();
    case Family::kAttiny84: return attiny84_timers();
    case Family::kAttiny2313: return attiny2313_timers();
  }
  return {};
}

}  // namespace vfdsim::avr
