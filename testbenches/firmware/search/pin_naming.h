#pragma once

#include <set>
#include <string>
#include <vector>

#include "sim/mcu/built_program.h"

namespace vfdsim {

/// What a program's own names say of a pin. Comments and quoted text say nothing.
class PinNaming {
 public:
  enum class Kind {
    kUnnamed,
    kReset,         // RST, vfdResetPin
    kAnotherReset,  // OLED_RST
    kOther,         // HV_ENABLE
  };

  /// The words at `bus_sites`, which drive the display's bus, are the display's own.
  PinNaming(const BuiltProgram& program, const std::vector<Site>& bus_sites);

  /// `sites` drive the pin.
  Kind kind_at(const std::vector<Site>& sites) const;

 private:
  using Name = std::vector<std::string>;  // its words, in lower case

  /// The whole statements at a site, however they are broken into lines.
  std::string code_at(Site site) const;
  std::vector<Name> names_at(const std::vector<Site>& sites) const;

  const BuiltProgram& program_;
  std::set<Name> bus_names_;
  std::set<std::string> bus_words_;
};

}  // namespace vfdsim
