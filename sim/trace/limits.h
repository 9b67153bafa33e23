// Bounds far above real use, so that a damaged file is refused quickly. docs/formats.md states them.
#pragma once

#include <cstddef>
#include <cstdint>

#include "vfdsim/time.h"

namespace vfdsim::limits {

inline constexpr std::size_t kMebibyte = 1 << 20;

inline constexpr std::size_t kTokenOrRowBytes = 2 * kMebibyte;
inline constexpr std::size_t kTextFileBytes = 16 * kMebibyte;
inline constexpr std::size_t kJsonCaptureBytes = 64 * kMebibyte;
inline constexpr std::size_t kChannels = 1'000'000;
inline constexpr std::size_t kChannelNameBytes = 128 * kMebibyte;  // of all scoped names together
inline constexpr std::size_t kColumns = 4096;
inline constexpr std::size_t kProbes = 256;  // channels of a session or a binary export; analyzers of a table
inline constexpr std::size_t kTitleRows = 200;
inline constexpr std::size_t kScopeDepth = 256;
inline constexpr int kVectorBits = 1 << 20;
inline constexpr int kCompressionLayers = 3;
inline constexpr std::uint64_t kZipExpansion = 2000;  // deflate reaches 1032, so more takes overlapping members
inline constexpr std::uint64_t kSpooledBytes = std::uint64_t{16} << 30;

/// 53 days either side of zero: the distance between any two times still fits a Time.
inline constexpr Time kTime = 4'600'000 * kSecond;

}  // namespace vfdsim::limits
