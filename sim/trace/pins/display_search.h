// The search for displays among the wires of a trace, or the pins of running firmware.
#pragma once

#include "sim/trace/pins/bus_finder.h"

namespace vfdsim {

/// Its owner keeps a record of the wires' changes. Whenever that is full, it reviews it, accepts the displays that
/// were found, and thins the record out.
struct DisplaySearch {
  static constexpr std::size_t kRecordSize = 200'000;

  /// Finds the candidates anew. `counts` has each wire's changes, its first level included. The record is asked for
  /// only if some wire has pulsed that could be a new select.
  void review(std::span<const std::size_t> counts, const std::function<std::vector<Change>()>& record);
  /// The displays among the candidates, in the order in which they began. If none is surely one and none is known yet,
  /// the best stands in, provided that it alone makes the most sense, and at least `least`.
  std::vector<SeenBus> displays(Sense::Level least) const;
  void accept(const SeenBus& display) { query.known.push_back(display.wires); }

  /// Makes room in a full record, whose entries are the last of `changes`.
  template <typename Entry>
  void thin_out(std::vector<Entry>& record, std::span<const Change> changes) const {
    const std::vector<bool> keeps = worth_keeping(changes);
    std::size_t kept = 0;
    for (std::size_t at = 0; at < record.size(); ++at) {
      if (keeps[changes.size() - record.size() + at]) record[kept++] = record[at];
    }
    record.resize(kept);
  }
  /// Which changes must stay: the later half, all of a wire that seldom moves, and the frames of each candidate that is
  /// not accepted and whose select seldom moves.
  std::vector<bool> worth_keeping(std::span<const Change> changes) const;

  BusQuery query;
  std::vector<SeenBus> candidates;  // of the latest review, the most sensible first
};

using WireName = std::function<std::string(int wire)>;

/// "STB=4,CLK=5,DIN=6", with PIN for a wire that is not known.
std::string format_serial_map(SerialWires wires, const BusSpec& bus, const WireName& name_of);
/// Gives each bus an indented new line, with its --map and what it carries.
std::string describe_buses(std::span<const SeenBus> seen, const BusSpec& bus, const WireName& name_of);
/// A hint if another wire could be the select, and otherwise "".
std::string mention_other_selects(const SeenBus& seen, const BusSpec& bus, const WireName& name_of);

}  // namespace vfdsim
