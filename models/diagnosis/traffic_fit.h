#pragma once

#include <string>
#include <vector>

#include "sim/chip/chip_spec.h"
#include "sim/trace/pins/bus_finder.h"

namespace vfdsim {

/// How much some serial frames look like a chip's traffic.
struct TrafficFit {
  /// A frame of each first byte and length counts once, so that a main loop does not outvote the start-up.
  TrafficFit(const ChipSpec& chip, const Frames& all_frames);

  bool lights_up() const { return switches_on && writes_ram; }
  bool passes_cleanly() const { return lights_up() && errors == 0; }
  /// Whether it does something for the display, with hardly a misfit.
  bool is_plausible() const { return (switches_on || writes_ram) && misfits <= (lights_up() ? 1 : 0) + frames / 10; }
  /// One stray frame in traffic that lights the display is a mistake of the driver, and no sign of another chip.
  bool is_clearly_better_than(const TrafficFit& other) const {
    return lights_up() && is_plausible() && other.misfits - misfits >= (other.lights_up() ? 2 : 1);
  }
  /// What speaks against the chip, or else for it.
  std::string explain() const;

  int frames = 0;
  int misfits = 0;
  int errors = 0;  // the misfits that draw a finding; a clearing loop that runs over is one
  std::vector<std::string> faults;
  bool switches_on = false;
  bool writes_ram = false;
  bool reads = false;
};

Frames with_bits_reversed(Frames frames);

}  // namespace vfdsim
