// The serial buses of a trace, by what its channels do.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sim/trace/instant_merger.h"
#include "sim/trace/pins/display_search.h"

namespace vfdsim {

/// The wiring's own wires and all the free ones. Empty if there are too many to search.
std::vector<Tap> wires_to_watch(const ChannelIndex& index, const Wiring& wiring);

/// Fills the open select, clock and data pins with the first display's wires in `changes`. If there is none, returns
/// what was seen instead, on indented new lines.
std::string infer_serial_pins(const ChannelIndex& index, std::span<const Tap> wires, std::span<const Change> changes,
                              const SenseOf& sense_of, Wiring& wiring);

/// A select that only its name has chosen may be another device's. If its frames make no sense, and another select's on
/// the same clock and data are a display's, takes that one and returns true.
bool correct_select(const ChannelIndex& index, std::span<const Tap> wires, std::span<const Change> changes,
                    const SenseOf& sense_of, Wiring& wiring);

/// Watches the spare wires of a whole trace for more displays, and follows each that it finds.
class OtherDisplaySearch {
 public:
  /// `wiring` is the first display's.
  OtherDisplaySearch(const ChannelIndex& index, std::span<const Tap> wires, const Wiring& wiring, SenseOf sense_of,
                     Time start);

  void add(std::span<const Change> changes);
  void finish();
  std::size_t instants_waiting() const;
  std::vector<OtherDisplay> take();

 private:
  struct Followed {
    OtherDisplay display;
    InstantMerger merger;

    void add(std::span<const Change> changes);
  };

  void review();
  void follow(const SeenBus& bus);

  const BusSpec& bus_;
  Time start_;
  std::vector<std::string> names_;  // by wire
  DisplaySearch search_;
  std::vector<Change> record_;
  std::vector<Followed> followed_;
};

}  // namespace vfdsim
