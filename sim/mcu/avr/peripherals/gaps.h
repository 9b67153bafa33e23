// What is not simulated, or only so far that firmware does not wait on it for ever.
#pragma once

#include "sim/mcu/avr/peripherals/outside.h"
#include "sim/mcu/avr/spec/mcu_spec.h"

namespace vfdsim::avr {

/// Watches the registers through which such things are used.
class Gaps : public Peripheral {
 public:
  Gaps(IoSpace& io, Outside& outside, const McuSpec& spec);

  void wake() override { outside_.note_gap(read_.what, read_.effect); }

 private:
  void watch_clock_prescaler(unsigned address);

  Outside& outside_;
  GapSpec read_{};  // the one whose register was last read
};

/// An ADC whose conversions take their time and give 0.
class BlindAdc : public Peripheral {
 public:
  BlindAdc(IoSpace& io, Outside& outside, const InterruptSource& interrupt);

  void follow_clocks() override;
  void wake() override;

 private:
  void follow_control(std::uint8_t written);
  void start();

  Outside& outside_;
  std::uint16_t control_;
  bool has_converted_ = false;
};

}  // namespace vfdsim::avr
