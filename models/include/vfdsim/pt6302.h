#pragma once

#include <cstdint>
#include <string>

#include "vfdsim/chip.h"

namespace vfdsim {

struct Pt6302Settings {
  std::int64_t fosc = 2'000'000;  ///< Hertz.
  std::string rom = "001";        ///< 001, 002, 003, 005, 006, 007, or a ROM file.
};

///          +--------+
///   CSB  ->|        |-> GR1..16
///   CLKB ->|        |-> SG1..35
///   DIN  ->| PT6302 |-> AD1, AD2
///   RSTB ->|        |-> P1, P2
///   VDD  ->|        |
///          +--------+
///
/// Not modelled: the test mode, voltages, slew rates and the oscillator's start-up.
class Pt6302 : public Chip {
 public:
  Input<sc_dt::sc_logic> csb{"csb"};
  Input<sc_dt::sc_logic> clkb{"clkb"};
  Input<sc_dt::sc_logic> din{"din"};
  Input<sc_dt::sc_logic> rstb{"rstb"};  ///< High, if unbound.
  Output<Levels> ad{"ad"};
  Output<Levels> p{"p"};

  /// Throws std::runtime_error for settings that it cannot use.
  explicit Pt6302(const sc_core::sc_module_name& name, const Pt6302Settings& settings = {});
};

}  // namespace vfdsim
