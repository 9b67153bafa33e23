// Finds serial buses among wires, by decoding every candidate and asking what sense its bytes make.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "sim/base/dots.h"
#include "sim/chip/bus.h"
#include "sim/trace/reader.h"

namespace vfdsim {

using Frames = std::vector<std::vector<Byte>>;

/// By the `tap` of their changes; -1 for one that is not known.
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

  /// Whether it is a display even beside a better one.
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
  std::vector<int> other_selects;  // that frame the very same bytes, less tightly
};

struct BusQuery {
  std::function<bool(PinRole role, int wire)> may_be;
  std::vector<int> inverted;
  std::vector<SerialWires> known;  // found before, and not to be found again
  SenseOf sense_of;

  bool allows(PinRole role, int wire) const;
};

/// The most sensible first. What merely follows or surrounds the frames of a better bus is left out.
std::vector<SeenBus> find_serial_buses(std::span<const Change> changes, const BusQuery& query);

/// The displays among them, in the order in which they began. If none is surely one, the best stands in, provided that
/// it alone makes the most sense, and at least `least`.
std::vector<SeenBus> choose_displays(std::span<const SeenBus> seen, Sense::Level least);

using WireName = std::function<std::string(int wire)>;

/// "STB=4,CLK=5,DIN=6", with PIN for a wire that is not known.
std::string format_serial_map(SerialWires wires, const BusSpec& bus, const WireName& name_of);
/// What each carries, with its --map, on an indented new line.
std::string describe_buses(std::span<const SeenBus> seen, const BusSpec& bus, const WireName& name_of);
/// A sentence if the select is in doubt, and otherwise "".
std::string mention_other_selects(const SeenBus& seen, const BusSpec& bus, const WireName& name_of);

/// To make room in a full record: which changes must stay. Those are the later half, all of a wire that seldom moves,
/// and the frames of any of `candidates` whose select is one of these.
std::vector<bool> worth_keeping(std::span<const Change> changes, std::span<const SeenBus> candidates);

template <typename T>
void keep_only(std::vector<T>& record, const std::vector<bool>& keeps) {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < record.size(); ++at) {
    if (keeps[at]) record[kept++] = record[at];
  }
  record.resize(kept);
}

}  // namespace vfdsim
