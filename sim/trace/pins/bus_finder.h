// Finds serial buses among wires, by decoding every candidate and asking what sense its bytes make.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "sim/base/dots.h"
#include "sim/chip/bus.h"
#include "sim/trace/reader.h"

namespace vfdsim {

using Frames = std::vector<std::vector<Byte>>;

/// A serial bus's wires, numbered by the `tap` of their changes; -1 for one that is not known.
struct SerialWires {
  int select = -1;
  int clock = -1;
  int data = -1;

  bool has(int wire) const { return wire == select || wire == clock || wire == data; }
  std::array<std::pair<PinRole, int>, 3> by_role() const {
    return {{{PinRole::kSelect, select}, {PinRole::kClock, clock}, {PinRole::kData, data}}};
  }
  bool operator==(const SerialWires&) const = default;
};

/// The first frames on three wires. Their whole bytes are read with the least significant bit first.
struct BusTraffic {
  static constexpr std::size_t kMostFrames = 1000;

  std::vector<int> bits;  // of each frame
  Frames frames;
  std::vector<Frames> other_readings;  // by the falling edges, and without a stray first bit
};

/// How much some traffic looks like that of the display's chip.
struct Sense {
  enum Level {
    kNone,
    kSlight,   // it may be, but another device could send the same by chance
    kLikely,   // its frames are shaped like the chip's, whatever is wrong with them
    kWrites,   // it writes the RAM, and is all the chip's own commands
    kMisread,  // it lights a display if it is read another way, or by another chip
    kLightsUp,
  };

  Level level = kNone;
  std::string why;

  /// Whether it counts as a display even if another bus makes more sense.
  bool is_display() const { return level == kWrites || level == kLightsUp; }
};
using SenseOf = std::function<Sense(const BusTraffic&)>;

struct SeenBus {
  SerialWires wires;
  BusTraffic traffic;
  Sense sense;
  Time first_clock = 0;
  bool is_framed = false;          // nearly every frame holds whole bytes
  bool has_most_clocks = false;    // more than half of its clock's pulses lie in its frames
  std::vector<int> other_selects;  // they frame the same bytes, but stay low for longer
};

/// Which wires may be which pin, and who judges their traffic.
struct BusQuery {
  std::map<PinRole, std::vector<int>> choices;  // a role that is not listed may have any wire that is not `taken`
  std::vector<int> taken;
  std::vector<int> inverted;
  std::vector<SerialWires> known;  // found before, and not to be found again
  SenseOf sense_of;

  bool allows(PinRole role, int wire) const;
};

/// Returns the most sensible bus first. One that only repeats or overlaps a better bus's frames is left out.
std::vector<SeenBus> find_serial_buses(std::span<const Change> changes, const BusQuery& query);

}  // namespace vfdsim
