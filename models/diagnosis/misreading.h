#pragma once

#include <optional>

#include "sim/chip/probe.h"
#include "sim/trace/pins/pin_feed.h"

namespace vfdsim {

/// Raises select-polarity, bit-order or wrong-chip if the first frames are no valid start-up as they are, but are one
/// read another way; or else stuck-data or split-frame, if that is why they make no sense.
/// `bits_were_reversed` is --reverse-bits.
void diagnose_traffic(const Probe& probe, Checker& checker, const TraceFacts& facts, const PinAssignment& pins,
                      bool bits_were_reversed);

/// Empty unless the chip's traffic seems to pass while its select is high.
std::optional<AdvisedFinding> find_inverted_select(const Probe& probe, const TraceFacts& facts,
                                                   const PinAssignment& pins);

}  // namespace vfdsim
