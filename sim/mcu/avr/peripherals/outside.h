#pragma once

#include <algorithm>
#include <string>

#include "sim/mcu/avr/cpu/cpu.h"
#include "sim/mcu/avr/cpu/site_table.h"
#include "sim/mcu/avr/spec/gap_specs.h"
#include "sim/mcu/mcu_program.h"

namespace vfdsim::avr {

/// A peripheral's access to what is outside the MCU: the board, the time and the report.
class Outside {
 public:
  Outside(Surroundings& surroundings, SiteTable& sites, const Cpu& cpu, const IoSpace& io, std::int64_t hertz)
      : surroundings_(surroundings), sites_(sites), cpu_(cpu), io_(io), clock_(hertz) {}

  Surroundings& board() const { return surroundings_; }
  const Cpu& cpu() const { return cpu_; }
  const Oscillator& clock() const { return clock_; }
  Time now() const { return clock_.edge(io_.now()); }
  Cycle cycles_in(Time time) const { return std::max<Cycle>(clock_.cycle_at(time), 1); }

  /// The site of the running instruction.
  Site site() const { return sites_.site_of(cpu_.address(), cpu_.calls().frames()); }
  void raise(const Rule& rule, const std::string& message) const { surroundings_.raise(rule, now(), message, site()); }
  /// Says once that the firmware uses `what`: a name, and after a colon what happens in its place.
  void note_gap(std::string_view what, GapEffect effect = GapEffect::kMayReachBus);
  /// As `raise`, for an end that the firmware may have come to only because of a gap. Then the gap is blamed.
  void raise_mishap(const Rule& rule, const std::string& message) const;

 private:
  Surroundings& surroundings_;
  SiteTable& sites_;
  const Cpu& cpu_;
  const IoSpace& io_;
  Oscillator clock_;
  std::vector<std::string> gaps_;
  std::string memory_gap_;
};

}  // namespace vfdsim::avr
