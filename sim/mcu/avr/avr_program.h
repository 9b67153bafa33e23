#pragma once

#include "sim/mcu/avr/program/firmware.h"
#include "sim/mcu/avr/program/site_table.h"
#include "sim/mcu/avr/spec/arduino_boards.h"
#include "sim/mcu/avr/spec/register_map.h"
#include "sim/mcu/mcu_program.h"

namespace vfdsim::avr {

/// Firmware, and the AVR that is to run it.
class AvrProgram final : public McuProgram {
 public:
  /// With a `board`, pins are printed as it names them. `sources` are the files that it was built from.
  /// Throws InputError if the firmware does not fit.
  AvrProgram(Firmware firmware, McuType type, std::int64_t hertz, const ArduinoBoard* board,
             std::vector<std::string> sources = {});

  std::string description() const override;
  const Pinout& pinout() const override { return pinout_; }
  std::unique_ptr<RunningMcu> start(Surroundings& surroundings) override;
  Dialect dialect() const override;
  std::vector<SourceLine> stack_of(Site site) override { return sites_.stack_of(site); }
  std::vector<std::string> files() const override { return sources_; }

  bool uses_core = false;  // Arduino's

 private:
  void require_room() const;

  Firmware firmware_;
  SiteTable sites_{firmware_.lines};
  McuType type_;
  RegisterMap map_;
  std::int64_t hertz_;
  bool is_arduino_;
  Pinout pinout_;
  std::vector<std::string> sources_;
};

}  // namespace vfdsim::avr
