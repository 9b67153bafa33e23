#pragma once

#include "sim/mcu/avr/peripherals/outside.h"
#include "sim/mcu/avr/spec/register_map.h"

namespace vfdsim::avr {

/// The watchdog, at its oscillator's nominal rate and with the WDTON fuse unprogrammed.
class Watchdog : public Peripheral {
 public:
  /// An Arduino's boot loader switches the watchdog off after a reset.
  Watchdog(IoSpace& io, Outside& outside, const RegisterMap::Watchdog& registers, bool has_boot_loader);

  void feed();
  bool will_reset() const;
  bool has_expired() const { return has_expired_; }
  void reset() override;
  void wake() override;

 private:
  bool has_interrupt() const { return registers_.interrupt.vector != 0; }
  void follow_write(std::uint8_t written);
  void plan();

  Outside& outside_;
  RegisterMap::Watchdog registers_;
  bool has_boot_loader_;
  Cycle fed_at_ = 0;
  Cycle unlocked_until_ = -1;
  bool has_expired_ = false;
};

}  // namespace vfdsim::avr
