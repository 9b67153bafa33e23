// Whether some wires' traffic is meant for a display.
#pragma once

#include <optional>

#include "models/diagnosis/traffic_fit.h"

namespace vfdsim {

/// For this chip; or, if that is null, for whichever suits the traffic best.
SenseOf sense_for(const ChipSpec* chip);

/// As the chip reads frames that were decoded with the least significant bit first.
Frames in_order_of(const ChipSpec& chip, const Frames& frames);

/// The first frame that is only a RAM address, where what follows makes sense as its data and not as commands.
std::optional<std::size_t> find_split_frame(const ChipSpec& chip, const Frames& frames);

/// Whether there are commands and data, in frames of different lengths, and every byte is 00H or FFH.
bool has_stuck_data(const Frames& frames);

}  // namespace vfdsim
