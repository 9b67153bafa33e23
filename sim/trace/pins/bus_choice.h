// Which of the candidate buses a trace holds, going by maps and names.
#pragma once

#include <string>

#include "sim/trace/pins/pin_feed.h"
#include "sim/trace/pins/wiring.h"

namespace vfdsim {

/// The one bus whose required pins are all found; failing that, the one that comes nearest. Throws InputError if the
/// map does not hold or two buses fit equally.
Wiring choose_bus(const ChannelIndex& index, const PinRequest& request, const std::string& trace_name);

bool lacks_required_pin(const Wiring& wiring);

/// Throws InputError, with the channels and the --map to write, unless the wiring can be used as it is.
/// `seen` is what its channels carry, on indented new lines.
void require_complete(const Wiring& wiring, const ChannelIndex& index, const std::string& trace_name,
                      std::string_view seen = "");

}  // namespace vfdsim
