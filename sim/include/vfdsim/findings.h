#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "vfdsim/time.h"

namespace vfdsim {

enum class Severity { kNote, kWarning, kError };

struct Occurrence {
  Time time = 0;  ///< For a timing rule, the end of the interval.
  std::string message;
  std::string command;           ///< The decoded transfer that it was in, if any.
  std::optional<Time> measured;  ///< Timing rules only.
  std::optional<Time> limit;     ///< Timing rules only.
};

/// Everything found under one rule.
struct Finding {
  std::string rule;
  Severity severity = Severity::kNote;
  std::uint64_t count = 0;
  std::string fix;                      ///< What to change; for a timing rule, enough for its worst interval.
  std::vector<Occurrence> occurrences;  ///< The first few, and at least one.
};

/// The intervals measured under one timing rule.
struct Timing {
  std::string rule;
  Time limit = 0;
  std::optional<Time> shortest;
  std::uint64_t measured = 0;
  std::uint64_t violations = 0;
  std::uint64_t undecided = 0;  ///< Closer to the limit than the trace's sample period.
};

}  // namespace vfdsim
