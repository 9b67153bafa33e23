#pragma once

#include <optional>
#include <vector>

#include "sim/mcu/avr/spec/mcu_spec.h"

namespace vfdsim::avr {

/// An MCU's memories, and where its peripherals' registers and vectors lie. Timers and pin interrupts have tables of
/// their own.
struct RegisterMap {
  struct Port {
    char name;
    std::uint16_t input, direction, output;  // an address of 0 is a register that it lacks
  };
  struct Spi {
    std::uint16_t control, status, data;
    RegisterBits powered_off;
    InterruptSource interrupt;
  };
  struct Usart {
    char name;
    std::uint16_t data, status, control, format, rate_low, rate_high;
    InterruptSource received, empty, sent;
  };
  struct Eeprom {
    std::uint16_t address_high, address_low, data, control;
    InterruptSource ready;
    std::uint32_t size;
  };
  struct Watchdog {
    std::uint16_t control;
    InterruptSource interrupt;
  };
  struct Twi {
    std::uint16_t rate, status, data, control;
    InterruptSource interrupt;
  };

  CpuTraits cpu;
  std::vector<Port> ports;
  std::optional<Spi> spi;
  std::vector<Usart> usarts;  // in their numbers' order
  Eeprom eeprom;
  Watchdog watchdog;
  std::optional<Twi> twi;
  std::optional<InterruptSource> adc;  // its bits lie in ADCSRA
};

RegisterMap register_map(const McuType& type);

}  // namespace vfdsim::avr
