#pragma once

#include <string>
#include <vector>

#include "sim/check/checker.h"
#include "sim/chip/read_driver.h"

namespace vfdsim {

/// Segments on one grid that are seen as one thing, such as a digit.
struct GlassPart {
  std::string name;
  int grid;
  std::uint64_t segments;
};

/// The circumstances of a run, beyond what the chip's pins say.
struct Conditions {
  Time origin = 0;  // the trace's time at simulation time 0
  Strictness strictness;
  bool shows_release = true;                // see TraceFacts
  bool host_only = false;                   // likewise
  PinLevels pulls = ReadDriver::kReleased;  // what each pin reads while it is z
  std::vector<std::uint64_t> wiring;        // see GlassWatch
  enum class Start { kPowerOn, kInitialised, kInitialisedFourBit } start = Start::kPowerOn;
  std::vector<GlassPart> parts;        // without these, each grid is one part
  std::vector<std::string> led_names;  // empty where an LED has none
};

}  // namespace vfdsim
