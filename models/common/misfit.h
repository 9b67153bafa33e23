#pragma once

#include "sim/check/transfer.h"
#include "sim/chip/chip_spec.h"

namespace vfdsim {

/// A frame that a chip's driver should not send. `fault` goes on from its first byte: "is no command".
inline FrameFit misfit(const std::vector<Byte>& frame, const std::string& fault) {
  return {.misfits = 1, .why = format_byte(frame[0]) + "H " + fault, .harm = FrameFit::Harm::kFinding};
}

/// A frame that is unlike the chip's drivers, but which it takes without a finding.
inline FrameFit oddity(const std::vector<Byte>& frame, const std::string& what) {
  FrameFit fit = misfit(frame, what);
  fit.harm = FrameFit::Harm::kNone;
  return fit;
}

}  // namespace vfdsim
