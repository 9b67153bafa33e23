// What a reader may warn of.
#pragma once

#include <array>

#include "sim/check/rule.h"

namespace vfdsim {

inline constexpr auto kTraceWarningRules = std::to_array<Rule>({
    {"truncated-trace", Severity::kWarning,
     "The file is cut off. A last word or row that may be incomplete is dropped."},
    {"coarse-timescale", Severity::kWarning,
     "A VCD's step is 1 us or more with no sample rate to match, or a table's times were rounded."},
    {"no-timescale", Severity::kWarning, "The unit was assumed: nanoseconds in a VCD, seconds in a table."},
    {"wrong-sample-rate", Severity::kWarning, "Edges lie closer together than the sample rate allows."},
    {"sub-picosecond-times", Severity::kWarning, "Changes less than 1 ps apart were spread out to keep their order."},
    {"analog-columns", Severity::kWarning,
     "Analog values beside logic channels, or a scope's columns that are not in volts, were left out."},
    {"runt-pulse", Severity::kWarning,
     "A voltage went past the middle and turned back short of its threshold. It was taken as no edge."},
    {"weak-channel", Severity::kWarning,
     "A voltage moves between two levels that are too close for logic. It was taken as still."},
    {"glitch-filter", Severity::kWarning, "Logic 2's glitch filter was on for a pin, and may hide short pulses."},
    {"skipped-lines", Severity::kWarning, "A byte log has lines of other text among its frames."},
    {"ambiguous-log", Severity::kWarning, "A byte log could be read in another way, which the finding names."},
    {"analyzer-errors", Severity::kWarning, "An SPI export lost frames."},
    {"bytes-outside-frames", Severity::kWarning,
     "An SPI export holds bytes outside any frame, or a log has one byte on every line."},
});

}  // namespace vfdsim
