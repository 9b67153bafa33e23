#pragma once

#include "sim/mcu/avr/peripherals/outside.h"
#include "sim/mcu/avr/spec/register_map.h"

namespace vfdsim::avr {

/// The EEPROM, with the datasheets' typical write times.
class Eeprom : public Peripheral {
 public:
  Eeprom(IoSpace& io, Outside& outside, const RegisterMap::Eeprom& registers, const Firmware& firmware, bool is_old);

  void wake() override;

 private:
  void follow_control(std::uint8_t written);

  Outside& outside_;
  RegisterMap::Eeprom registers_;
  bool is_old_;
  std::vector<std::uint8_t> cells_;
  Cycle unlocked_until_ = -1;
};

}  // namespace vfdsim::avr
