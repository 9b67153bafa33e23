#pragma once

#include <cstdint>

namespace vfdsim {

/// Picoseconds. The range is 106 days either side of zero.
using Time = std::int64_t;

inline constexpr Time kNanosecond = 1000;
inline constexpr Time kMicrosecond = 1000 * kNanosecond;
inline constexpr Time kMillisecond = 1000 * kMicrosecond;
inline constexpr Time kSecond = 1000 * kMillisecond;

}  // namespace vfdsim
