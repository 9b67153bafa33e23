#pragma once

#include "models/common/paced_bus.h"

namespace vfdsim::pt6302 {

enum SupplyRuleNumber { kTRSON = paced::kRuleCount, kTPRZ, kTPOF };
enum OutputNumber { kAdOutput = 2, kPortOutput = 3 };

/// tDOFF among the five bytes of one CGRAM pattern.
inline constexpr Time kDoffWithinPattern = 300 * kNanosecond;

inline constexpr Rule kOtherRom{
    "other-rom", Severity::kNote,
    "The codes in DCRAM are plain text in another of the chip's ROMs, and not in this one.",
    "check the number after the part's name, and give it with --rom; the driver's codes must suit that ROM", false};

const ChipSpec& spec();

}  // namespace vfdsim::pt6302
