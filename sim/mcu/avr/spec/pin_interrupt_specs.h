#pragma once

#include <string_view>
#include <vector>

#include "sim/mcu/avr/spec/mcu_spec.h"

namespace vfdsim::avr {

struct PinInterruptSpecs {
  /// INTn
  struct External {
    McuPin pin;
    int sense;        // the register of ISCn
    int sense_shift;  // and the place of ISCn0
    InterruptSource interrupt;
    bool needs_no_clock = false;  // so that its edges end any sleep
    bool has_only_edges = false;  // and only one bit of ISCn
  };
  /// PCINTn
  struct Group {
    int mask;                  // PCMSKn
    std::vector<McuPin> pins;  // by its bits
    InterruptSource interrupt;
  };

  std::vector<External> externals;
  std::vector<Group> groups;
};

PinInterruptSpecs pin_interrupt_specs(Family family);

}  // namespace vfdsim::avr
