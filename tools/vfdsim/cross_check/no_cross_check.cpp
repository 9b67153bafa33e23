// In place of cross_check.cpp, where the build has no Verilator.
#include "sim/base/error.h"
#include "tools/vfdsim/cross_check/cross_check.h"

namespace vfdsim {

std::unique_ptr<CrossCheck> CrossCheck::attach(Bench& /*judged*/, const BenchSetup& /*setup*/) {
  refuse(
      "--cross-check: this vfdsim was built without Verilator; to have it, install Verilator 5 and build vfdsim on "
      "Linux");
}

}  // namespace vfdsim
