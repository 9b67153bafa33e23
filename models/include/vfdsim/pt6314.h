#pragma once

#include <cstdint>
#include <string>

#include "vfdsim/chip.h"

namespace vfdsim {

/// The oscillator, the ROM and the strap pins.
struct Pt6314Settings {
  enum class Bus { kSerial, kM68, kI80 };

  Bus bus = Bus::kSerial;       ///< IFSEL and MCU.
  int grids = 20;               ///< DS1 and DS0: 16, 20, 24 or 40.
  std::int64_t fosc = 560'000;  ///< Hertz.
  std::string rom = "001";      ///< 001, 002, 007, 008, or a ROM file.
  bool dls = true;              ///< Two lines after reset.
  bool rl1 = false;
  bool rl2 = false;
};

///                +--------+
///   RS/STB     ->|        |-> GR1..24
///   R/W, /WR   ->|        |-> SG1..80
///   E, /RD, SCK->| PT6314 |-> SDO, SLK, LATCH, /CLR
///   /CS, /RESET->|        |<> SI/SO
///   VDD        ->|        |<> DB0..7
///                +--------+
///
/// Each two-way pin is an input and an output, which may share an sc_signal_resolved. Unbound, /CS, R/W and DB0 to DB3
/// are low, and /RD and /RESET high.
///
/// Not modelled: the TEST pin, voltages, slew rates and the oscillator's start-up.
class Pt6314 : public Chip {
 public:
  Input<sc_dt::sc_logic> rs_stb{"rs_stb"};
  Input<sc_dt::sc_logic> rw_wr{"rw_wr"};
  Input<sc_dt::sc_logic> e_rd_sck{"e_rd_sck"};
  Input<sc_dt::sc_logic> cs{"cs"};
  Input<sc_dt::sc_logic> reset{"reset"};
  Input<sc_dt::sc_logic> si{"si"};
  Output<sc_dt::sc_logic> so{"so"};
  sc_core::sc_vector<Input<sc_dt::sc_logic>> db{"db", 8};
  sc_core::sc_vector<Output<sc_dt::sc_logic>> db_out{"db_out", 8};

  Output<Levels> sg_pins{"sg_pins"};  ///< SG in package order, from pin 38 to pin 119, as RL1 and RL2 arrange it.
  Output<bool> sdo{"sdo"};
  Output<bool> slk{"slk"};
  Output<bool> latch{"latch"};
  Output<bool> clr{"clr"};

  /// Throws std::runtime_error for settings that it cannot use.
  explicit Pt6314(const sc_core::sc_module_name& name, const Pt6314Settings& settings = {});
};

/// The 16-output driver that gives a PT6314 its grids 25 to 40.
class ExtensionDriver : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> sdo{"sdo"};
  sc_core::sc_in<bool> slk{"slk"};
  sc_core::sc_in<bool> latch{"latch"};
  sc_core::sc_in<bool> clr{"clr"};
  Output<Levels> gr{"gr"};  ///< Bit 0 is GR25.

  explicit ExtensionDriver(const sc_core::sc_module_name& name);

 private:
  SC_HAS_PROCESS(ExtensionDriver);
  void follow_pins();

  std::uint16_t shifted_ = 0;
  std::uint16_t latched_ = 0;
};

}  // namespace vfdsim
