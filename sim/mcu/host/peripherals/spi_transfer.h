// The one SPI master behind every platform's SPI calls.
#pragma once

#include "sim/mcu/host/peripherals/pin_bank.h"
#include "sim/mcu/host/time/ranged_clock.h"

namespace vfdsim::host {

/// Rounded up, so that a clock at the chip's limit meets it.
constexpr Time half_period(std::uint32_t hertz) { return (kSecond / 2 + hertz - 1) / hertz; }
constexpr Time slowest_half_period(const vfdsim_spi& spi) {
  return half_period(spi.slowest_hertz != 0 ? std::min(spi.slowest_hertz, spi.hertz) : spi.hertz);
}
/// Whether it samples on the trailing edge.
constexpr bool samples_late(const vfdsim_spi& spi) { return (spi.mode & 1) != 0; }
/// Whether half a period is left after its last edge.
constexpr bool has_rest(const vfdsim_spi& spi) {
  return samples_late(spi) && (spi.select == VFDSIM_NO_PIN || spi.keeps_select != 0);
}

/// Takes the clock to its idle level; without bits, the data and the select too.
void idle_spi_pins(const vfdsim_spi& spi, PinBank& pins);

/// One transfer, edge by edge, as fast as the peripheral may be.
class SpiTransfer {
 public:
  /// `origin` is what started it. `call_tolerance` is how much longer the CPU may take to feed it a byte.
  SpiTransfer(const vfdsim_spi& spi, std::string_view bytes, Time start, const Cause& origin, Time call_tolerance);

  const vfdsim_spi& spi() const { return spi_; }
  Site site() const { return origin_.site; }
  bool is_over() const { return stage_ == Stage::kOver; }
  Time next_edge() const { return next_edge_; }
  /// When its last edge comes.
  Time end() const { return end_; }
  /// How much later that may be, of the edges so far.
  Time lag() const { return lag_; }
  const std::string& received() const { return received_; }

  /// Makes the next edge, and moves the clock to it.
  void step(PinBank& pins, RangedClock& clock);

 private:
  enum class Stage { kSelect, kShift, kSample, kRest, kDeselect, kOver };

  bool has_select() const { return spi_.select != VFDSIM_NO_PIN; }
  bool deselects() const { return has_select() && spi_.keeps_select == 0; }
  int mask() const;
  void note_tolerance(RangedClock& clock);
  void go_on(Stage stage, int half_periods);
  void finish_bits();

  vfdsim_spi spi_;
  std::string sent_;
  std::string received_;
  Cause origin_;
  Time half_;
  Time slowest_half_;
  Time call_tolerance_;
  Time next_edge_;
  Time end_;
  Time lag_ = 0;
  Stage stage_ = Stage::kSelect;
  int halves_waited_ = 0;  // before the next edge
  std::uint32_t bit_ = 0;
};

}  // namespace vfdsim::host
