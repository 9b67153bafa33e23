#pragma once

#include "sim/mcu/avr/peripherals/outside.h"
#include "sim/mcu/avr/spec/register_map.h"

namespace vfdsim::avr {

/// The TWI as the master of a bus with nothing else on it, so that a sketch that looks for a clock chip runs on.
class EmptyI2cBus : public Peripheral {
 public:
  EmptyI2cBus(IoSpace& io, Outside& outside, const RegisterMap::Twi& registers);

  void reset() override;
  void wake() override;

 private:
  void follow_control(std::uint8_t written);
  void set_status(std::uint8_t status);

  Outside& outside_;
  RegisterMap::Twi registers_;
  std::uint8_t next_status_ = 0;
};

}  // namespace vfdsim::avr
