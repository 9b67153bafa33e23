#pragma once

#include "sim/mcu/avr/peripherals/io_ports.h"
#include "sim/mcu/avr/spec/pin_interrupt_specs.h"

namespace vfdsim::avr {

/// INTn and PCINTn. A floating pin triggers no interrupt.
class PinInterrupts {
 public:
  PinInterrupts(IoSpace& io, Outside& outside, Ports& ports, Family family);
  PinInterrupts(const PinInterrupts&) = delete;
  PinInterrupts& operator=(const PinInterrupts&) = delete;

 private:
  enum class Sense { kLowLevel, kAnyEdge, kFalling, kRising };

  Sense sense_of(const PinInterruptSpecs::External& external) const;
  void follow_edge(McuPin pin, bool is_high);
  void follow_setting();
  void note_enabled_pins();

  IoSpace& io_;
  Outside& outside_;
  Ports& ports_;
  PinInterruptSpecs specs_;
  bool follows_edges_ = false;
};

}  // namespace vfdsim::avr
