#pragma once

#include <vector>

#include "sim/chip/chip_spec.h"
#include "sim/chip/conditions.h"
#include "sim/trace/reader.h"

namespace vfdsim {

/// On the trace's axis.
struct Span {
  Time from = kNever;
  Time to = kForever;
};

struct KeyPress {
  int strobe;  // from 1
  int input;
  Span span;

  /// In the key data of a chip that has so many key inputs.
  int bit(int inputs) const { return (strobe - 1) * inputs + input - 1; }
};

struct SwitchClosure {
  int number;  // from 1
  Span span;
};

struct BenchSetup {
  const ChipSpec* chip = nullptr;
  ChipSetup chip_setup;
  Conditions conditions;
  std::vector<KeyPress> presses;
  std::vector<SwitchClosure> switches;
};

/// Tells a chip what a feed's facts mean for judging it.
inline void adopt_facts(Conditions& conditions, const TraceFacts& facts) {
  conditions.origin = facts.start;
  conditions.host_only = facts.host_only;
  conditions.shows_release = facts.shows_release;
  conditions.strictness.sample_period = facts.sample_period;
  conditions.strictness.edge_times = facts.edge_times;
}

}  // namespace vfdsim
