#pragma once

#include <map>

#include "sim/mcu/mcu_program.h"

namespace vfdsim::host {

/// Tells what becomes of a loop that makes no call, once a cross compiler has optimised it.
class CountedLoops {
 public:
  enum class Fate { kNotTheUsers, kKept, kMayBeDropped };

  explicit CountedLoops(McuProgram& program) : program_(program) {}

  Fate fate_of(Site site);

 private:
  McuProgram& program_;
  std::map<Site, Fate> fates_;
};

}  // namespace vfdsim::host
