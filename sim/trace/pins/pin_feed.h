// A trace as the levels of a bus's pins, instant by instant.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sim/check/edge_times.h"
#include "sim/chip/bus.h"
#include "sim/trace/pins/bus_finder.h"
#include "sim/trace/pins/pin_map.h"
#include "sim/trace/reader.h"

namespace vfdsim {

/// The levels of all pins, after every change with this timestamp. Each instant is later than the one before.
struct Instant {
  Time time;
  PinLevels pins;
  bool in_gap;  // nothing was recorded from here to the next instant that is not in a gap; `pins` holds its last levels
};

struct PinRequest {
  std::vector<const BusSpec*> buses;  // the candidates; the pins found choose among them
  PinMap map;                         // the user's: every entry must hold
  PinMap preferred;                   // a board's: used where the trace has such a channel and `map` is silent
  // For a trace of voltages: the chip's supply if it is given, and an input's VIL and VIH at a supply.
  std::optional<double> supply;
  std::function<Thresholds(const PinSpec& pin, double supply)> thresholds_at;
  SenseOf sense_of;                   // chooses among serial buses whose names do not
  bool seeks_other_displays = false;  // unless a map names the select
};

struct PinAssignment {
  const BusSpec* bus = nullptr;
  std::vector<std::string> channels;      // by pin number, as --map would name it; empty where the trace lacks the pin
  bool inferred = false;                  // from the channels' behaviour, not their names
  std::vector<std::string> hints;         // channels that look like an optional pin but were not safe to take
  std::vector<Swing> swings;              // by pin number, for a trace of voltages
  std::shared_ptr<SlowEdges> slow_edges;  // likewise; it keeps up with PinFeed::next

  PinMap entries() const;
  std::string as_map() const { return format_pin_map(entries()); }
  std::string as_option() const { return map_option(entries()); }
};

/// A reader's warnings, on indented new lines, to add to an error that they may explain.
std::string list_warnings(const TraceFacts& facts);

/// A display on another select than the first.
struct OtherDisplay {
  PinAssignment pins;
  std::vector<Instant> instants;  // those that are new
};

/// The levels on a display's pins, from a trace or from firmware.
class Feed {
 public:
  virtual ~Feed() = default;

  virtual const PinAssignment& assignment() const = 0;
  /// `end` and `warnings` hold once `next` has returned nothing.
  virtual const TraceFacts& facts() const = 0;
  /// The next instants, valid until the next call; none at the end. The very first is at the start, with x for a pin
  /// that has no value yet. One that changes nothing may mark how far time has come. Throws InputError.
  virtual std::span<const Instant> next() = 0;
  /// The other displays found so far, each with the instants that the latest call of `next` read.
  virtual std::span<const OtherDisplay> others() const = 0;
};

/// Matches pins to channels, then reads ahead on a second thread, if there is one. From a pipe, an instant comes as
/// soon as a later time has arrived.
class PinFeed final : public Feed {
 public:
  /// Throws InputError, listing the channels and the --map to write, if a required pin cannot be matched.
  PinFeed(std::unique_ptr<TraceReader> reader, const std::string& trace_name, const PinRequest& request);
  ~PinFeed() override;

  const PinAssignment& assignment() const override;
  const TraceFacts& facts() const override;
  std::span<const Instant> next() override;
  std::span<const OtherDisplay> others() const override;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace vfdsim
