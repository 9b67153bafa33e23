#include "sim/mcu/avr/peripherals/gaps.h"

#include <fmt/core.h>

#include "sim/mcu/avr/spec/gap_specs.h"
#include "sim/mcu/firmware_rules.h"

namespace vfdsim::avr {
namespace {

enum Adcsra : std::uint8_t { kAden = 0x80, kAdsc = 0x40, kAdate = 0x20, kAdif = 0x10, kAdie = 0x08, kAdps = 0x07 };

constexpr std::string_view kAnalogGap = "analog inputs: the ADC reads 0";

/// PLOCK follows PLLE at once.
void lock_pll(IoSpace& io, unsigned address) {
  io.on_write(address, [&io, address](std::uint8_t written) {
    io.set(bit_at(static_cast<int>(address), 0), (written & 2) != 0);
  });
}

}  // namespace

Gaps::Gaps(IoSpace& io, Outside& outside, const McuSpec& spec) : Peripheral(io), outside_(outside) {
  // A read that a write follows so soon only serves to change another bit, as in ACSR |= _BV(ACD).
  constexpr Cycle kCyclesToWriteBack = 6;
  for (const GapSpec& gap : gap_specs(spec)) {
    if (gap.use == GapSpec::Use::kWrite) {
      io.on_write(gap.address, [&outside, gap](std::uint8_t written) {
        if ((written & gap.mask) != 0) outside.note_gap(gap.what, gap.effect);
      });
      continue;
    }
    io.on_write(gap.address, [this](std::uint8_t) { wake_at(kNoCycle); });
    io.on_read(gap.address, IoSpace::Reading::kSteady, [this, gap] {
      read_ = gap;
      wake_at(std::min(due(), io_.now() + kCyclesToWriteBack));
      return io_.bytes[gap.address];
    });
  }
  watch_clock_prescaler(spec.control.clock_prescaler);
  if (spec.family == Family::kAtmega32u4) lock_pll(io, 0x49);
  if (spec.family == Family::kAttiny85) lock_pll(io, 0x47);
}

void Gaps::watch_clock_prescaler(unsigned address) {
  constexpr std::uint8_t kChangeEnable = 0x80;
  if (address == 0) return;
  io_.masks(address).strobes = kChangeEnable;
  io_.on_write(address, [this](std::uint8_t written) {
    if (written == kChangeEnable) return;
    const int divider = 1 << (written & 0x0F);
    outside_.raise(kClockPrescaler,
                   fmt::format("the firmware divides its clock by {}, but the whole run is timed at --clock", divider));
    if (divider > 1) outside_.note_gap("dividing the clock with CLKPR: the whole run is timed at --clock");
    // A clock this slow is most often a faster one that the CKDIV8 fuse divides, as on a new chip.
    constexpr Time kShortestDividedPeriod = 400 * kNanosecond;
    if (divider == 1 && outside_.clock().edge(1) >= kShortestDividedPeriod)
      outside_.note_gap("clearing the divider in CLKPR: with the CKDIV8 fuse, the CPU then runs at 8 times --clock");
  });
}

BlindAdc::BlindAdc(IoSpace& io, Outside& outside, const InterruptSource& interrupt)
    : Peripheral(io), outside_(outside), control_(interrupt.flag.address) {
  io.add_interrupt(interrupt);
  io.masks(control_).read_only = kAdsc;
  io.on_write(control_, [this](std::uint8_t written) { follow_control(written); });
}

void BlindAdc::follow_control(std::uint8_t written) {
  if ((written & kAden) == 0) {
    has_converted_ = false;
    io_.set({control_, kAdsc}, false);
    return wake_at(kNoCycle);
  }
  if ((written & kAdate) != 0) outside_.note_gap(kAnalogGap, GapEffect::kOffTheBus);
  if ((written & kAdsc) != 0) start();
}

/// The noise reduction mode starts a conversion.
void BlindAdc::follow_clocks() {
  if (io_.clocks() == Clocks::kOnlyAsynchronous && io_.is_set({control_, kAden | kAdie})) start();
}

void BlindAdc::start() {
  if (due() != kNoCycle) return;
  outside_.note_gap(kAnalogGap, GapEffect::kOffTheBus);
  const int divider = std::max(1 << (io_.bytes[control_] & kAdps), 2);
  wake_at(io_.now() + divider * (std::exchange(has_converted_, true) ? 13 : 25));
  io_.set({control_, kAdsc});
}

void BlindAdc::wake() {
  io_.set({control_, kAdsc}, false);
  io_.set({control_, kAdif});
  if (io_.is_set({control_, kAdate})) start();
}

}  // namespace vfdsim::avr
