// A first pass over a scope's table: where each channel rests, and how the rows are spaced.
#pragma once

#include <vector>

#include "sim/trace/scope/scope_rows.h"
#include "sim/trace/voltages.h"

namespace vfdsim {

struct ScopeSurvey {
  std::vector<Swing> swings;                      // by column, in volts
  std::vector<Thresholds> thresholds;             // from the swings
  std::vector<std::optional<Swing>> weak_swings;  // of columns that count as still, but have two levels
  Femtoseconds sample_period = 0;                 // 0 where the rows are not evenly spaced
  bool times_are_rounded = false;                 // if so, a row's time is taken from the period, not from its cell
};

/// Stops early once every channel has shown many pulses. Throws InputError.
ScopeSurvey survey_scope(ScopeRows& rows, const ScopeLayout& layout);

/// At 30 % and 70 % of the way, as a CMOS input has them.
inline Thresholds thresholds_between(double low, double high) {
  return {low + 0.3 * (high - low), low + 0.7 * (high - low)};
}

}  // namespace vfdsim
