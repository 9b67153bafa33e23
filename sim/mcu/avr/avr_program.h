#pragma once

#include "sim/mcu/avr/cpu/site_table.h"
#include "sim/mcu/avr/program/firmware.h"
#include "sim/mcu/avr/spec/arduino_boards.h"
#include "sim/mcu/avr/spec/register_map.h"
#include "sim/mcu/mcu_program.h"

namespace vfdsim::avr {

/// Firmware, and the AVR that is to run it.
class AvrProgram final : public McuProgram {
 public:
  /// With a `board`, pins are printed as it names them.
  /// Throws InputError if the firmware does not fit.
  AvrProgram(Firmware firmware, McuType type, std::int64_t hertz, const ArduinoBoard* board, Dialect dialect);

  std::string description() const override;
  const Pinout& pinout() const override { return pinout_; }
  std::unique_ptr<RunningMcu> start(Surroundings& surroundings) override;
  Dialect dialect() const override { return dialect_; }
  std::vector<SourceLine> stack_of(Site site) override { return sites_.stack_of(site); }
  const CallGraph& call_graph() override { return graph_; }
  std::vector<Marker> steps_of(Site site) override { return sites_.words_of(site); }

 private:
  void require_room() const;

  Firmware firmware_;
  SiteTable sites_{firmware_.lines};
  McuType type_;
  RegisterMap map_;
  std::int64_t hertz_;
  bool is_arduino_;
  Pinout pinout_;
  Dialect dialect_;
  CallGraph graph_;
};

}  // namespace vfdsim::avr
