#pragma once

#include <iosfwd>
#include <memory>
#include <string>
#include <systemc>
#include <vector>

#include "vfdsim/findings.h"
#include "vfdsim/levels.h"

namespace vfdsim {

/// Ports that may be left unbound. Outputs that nobody binds cost nothing.
template <typename T>
using Input = sc_core::sc_port<sc_core::sc_signal_in_if<T>, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;
template <typename T>
using Output = sc_core::sc_port<sc_core::sc_signal_inout_if<T>, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;

std::ostream& operator<<(std::ostream& stream, const Levels& levels);
void sc_trace(sc_core::sc_trace_file* file, const Levels& levels, const std::string& name);

/// What the four controllers have in common. The simulation's time resolution must be SystemC's default, 1 ps.
class Chip : public sc_core::sc_module {
 public:
  Input<sc_dt::sc_logic> vdd{"vdd"};  ///< Powered, if unbound.
  Output<Levels> gr{"gr"};
  Output<Levels> sg{"sg"};

  ~Chip() override;

  /// What a trace that ended now would be told: errors first, one entry a rule.
  std::vector<Finding> findings() const;
  std::vector<Timing> timing() const;
  /// Whether the chip took at least one transfer, and no finding is an error.
  bool passed() const;
  /// The display in UTF-8, a string a line, GR1 first.
  std::vector<std::string> text() const;

  /// Not part of the interface.
  class Internals;
  Internals& internals() const { return *internals_; }

 protected:
  explicit Chip(const sc_core::sc_module_name& name);

 private:
  std::unique_ptr<Internals> internals_;
};

}  // namespace vfdsim
