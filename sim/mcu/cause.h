// What made an edge, and how well its time is known.
#pragma once

#include <array>
#include <cstdint>

#include "sim/check/rule.h"

namespace vfdsim {

/// A place in a program, with its callers. Only the McuProgram knows what the number means.
using Site = std::uint64_t;
inline constexpr Site kNoSite = 0;

/// The facts about a real board that are known only as a range.
enum class Unknown { kCallCost, kSpiRate, kSpiPauses, kSleep, kCrystal, kLoop };
inline constexpr int kUnknowns = static_cast<int>(Unknown::kLoop) + 1;

template <typename Value>
struct ForEachUnknown {
  Value& operator[](Unknown unknown) { return values[static_cast<int>(unknown)]; }
  const Value& operator[](Unknown unknown) const { return values[static_cast<int>(unknown)]; }

  std::array<Value, kUnknowns> values{};
};

/// How much shorter or longer a time may be on a real board than it is in the simulation.
struct Tolerance {
  Time shorter = 0;
  Time longer = 0;
};

/// The task or interrupt handler that is running.
struct Runner {
  std::uint64_t locks = 0;  // a bit for each mutex or semaphore that it holds, and one for a critical section
  std::uint16_t task = 0;   // the first is 0
  bool is_interrupt = false;
};

struct Cause {
  Site site = kNoSite;
  Runner runner;
  std::uint32_t transfer = 0;   // the number of the SPI transfer that made it, from 1
  std::uint32_t spi_hertz = 0;  // of that transfer

  // These are running totals, for a board of unknown speed. Subtracting two edges' totals gives the interval's own.
  std::uint32_t calls = 0;     // it may wrap
  std::uint32_t left_out = 0;  // places where code was left out, so that any time may have passed
  Time in_calls = 0;
  Time assumed = 0;  // time outside calls that passes only if an assumption holds
  ForEachUnknown<Tolerance> tolerance;
};

}  // namespace vfdsim
