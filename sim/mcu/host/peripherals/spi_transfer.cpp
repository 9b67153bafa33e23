#include "sim/mcu/host/peripherals/spi_transfer.h"

namespace vfdsim::host {
namespace {

constexpr int kBitsAByte = 8;

constexpr bool idle_level(const vfdsim_spi& spi) { return (spi.mode & 2) != 0; }

void set_spi_pin(const vfdsim_spi& spi, PinBank& pins, int pin, bool level) {
  if (!pins.has(pin)) return;
  if (spi.is_software != 0) return pins.write(pin, level);
  pins.write_as_peripheral(pin, level);
}

void claim_pin(const vfdsim_spi& spi, PinBank& pins, int pin) {
  if (!pins.has(pin)) return;
  if (spi.is_software != 0) return pins.set_mode(pin, VFDSIM_OUT, kNoSite);
  pins.give_to_peripheral(pin);
}

}  // namespace

void idle_spi_pins(const vfdsim_spi& spi, PinBank& pins) {
  set_spi_pin(spi, pins, spi.clock, idle_level(spi));
  if (spi.bits != 0) return;
  if (pins.has(spi.out)) set_spi_pin(spi, pins, spi.out, pins.peripherals_level(spi.out).value_or(pins.latch(spi.out)));
  set_spi_pin(spi, pins, spi.select, spi.select_level == 0);
  if (spi.claims_pins == 0) return;
  for (const int pin : {spi.clock, spi.out, spi.select}) claim_pin(spi, pins, pin);
}

SpiTransfer::SpiTransfer(const vfdsim_spi& spi, std::string_view bytes, Time start, const Cause& origin,
                         Time call_tolerance)
    : spi_(spi),
      sent_(bytes),
      received_(spi.reads != 0 ? bytes.size() : 0, '\0'),
      origin_(origin),
      half_(half_period(spi.hertz)),
      slowest_half_(slowest_half_period(spi)),
      call_tolerance_(call_tolerance),
      next_edge_(start),
      end_(start + half_ * (2 * Time{spi.bits} - (samples_late(spi) ? 1 : 0) + (has_select() ? spi.lead : 0) +
                            (deselects() ? spi.trail : 0))) {
  if (!has_select() || spi.lead == 0) stage_ = Stage::kShift;
}

int SpiTransfer::mask() const {
  const int place = static_cast<int>(bit_ % kBitsAByte);
  return 1 << (spi_.lsb_first != 0 ? place : kBitsAByte - 1 - place);
}

/// How the wait before this edge may differ on a real board.
void SpiTransfer::note_tolerance(RangedClock& clock) {
  const bool starts_a_byte = stage_ == Stage::kShift && bit_ % kBitsAByte == 0;
  Time pause = stage_ == Stage::kDeselect ? spi_.more_trail * slowest_half_ : 0;
  if (starts_a_byte && bit_ == 0 && has_select()) pause = spi_.more_lead * slowest_half_;
  if (starts_a_byte && bit_ > 0)
    pause = spi_.more_between_bytes * slowest_half_ + (spi_.is_fed_by_cpu != 0 ? call_tolerance_ : 0);
  const Time slower = halves_waited_ * (slowest_half_ - half_);
  clock.may_be_longer(Unknown::kSpiPauses, pause);
  clock.may_be_longer(Unknown::kSpiRate, slower);
  clock.note_clocked(halves_waited_ * half_);
  if (spi_.rate_is_assumed != 0) clock.note_assumed(halves_waited_ * half_);
  lag_ = RangedClock::bounded(lag_ + pause + slower);
}

void SpiTransfer::go_on(Stage stage, int half_periods) {
  stage_ = stage;
  halves_waited_ = half_periods;
  next_edge_ += half_periods * half_;
}

void SpiTransfer::finish_bits() { deselects() ? go_on(Stage::kDeselect, spi_.trail) : go_on(Stage::kOver, 0); }

void SpiTransfer::step(PinBank& pins, RangedClock& clock) {
  clock.move_to(next_edge_);
  note_tolerance(clock);
  const bool idle = idle_level(spi_);
  const auto set = [&](int pin, bool level) { set_spi_pin(spi_, pins, pin, level); };
  switch (stage_) {
    case Stage::kSelect:
      set(spi_.select, spi_.select_level != 0);
      go_on(Stage::kShift, spi_.lead);
      break;
    case Stage::kShift:
      set(spi_.select, spi_.select_level != 0);
      set(spi_.clock, samples_late(spi_) != idle);
      if (spi_.reads != 0 && spi_.in == spi_.out && bit_ >= spi_.first_read && pins.has(spi_.out)) {
        pins.write_as_peripheral(spi_.out, std::nullopt);
      } else {
        set(spi_.out, (sent_[bit_ / kBitsAByte] & mask()) != 0);
      }
      go_on(Stage::kSample, 1);
      break;
    case Stage::kSample:
      if (spi_.reads != 0 && bit_ >= spi_.first_read && pins.has(spi_.in) &&
          pins.read(spi_.in, clock.now(), Reading::kShifted, origin_.site))
        received_[bit_ / kBitsAByte] = static_cast<char>(received_[bit_ / kBitsAByte] | mask());
      set(spi_.clock, samples_late(spi_) == idle);
      if (++bit_ < spi_.bits) {
        go_on(Stage::kShift, 1);
      } else {
        samples_late(spi_) ? finish_bits() : go_on(Stage::kRest, 1);
      }
      break;
    case Stage::kRest:
      set(spi_.clock, idle);
      finish_bits();
      break;
    case Stage::kDeselect:
      set(spi_.select, spi_.select_level == 0);
      go_on(Stage::kOver, 0);
      break;
    case Stage::kOver: break;
  }
  Cause cause = clock.cause();
  cause.site = origin_.site;
  cause.runner = origin_.runner;
  cause.transfer = origin_.transfer;
  cause.spi_hertz = spi_.hertz;
  pins.commit(clock.now(), cause);
}

}  // namespace vfdsim::host
