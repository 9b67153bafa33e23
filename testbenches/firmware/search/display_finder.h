// Finds where the displays are, and which chip they have, from what firmware does with its pins.
#pragma once

#include <map>

#include "testbenches/firmware/search/read_spotter.h"
#include "testbenches/firmware/search/reset_finder.h"
#include "testbenches/firmware/wires/connections.h"

namespace vfdsim {

class DisplayFinder {
 public:
  struct Found {
    Connections connections;
    bool seeks_answer_pin = false;
    std::optional<ResetWatch> reset;
    std::vector<Doubt> doubts;
  };

  /// Firmware reads `pin` in a frame of `select` that began with a read command.
  struct Read {
    int select;
    int pin;
  };

  /// `chip` is null where the traffic must tell; then only the request's map counts. Throws InputError.
  DisplayFinder(const BuiltProgram& program, const ChipSpec* chip, PinRequest request, std::string name);

  /// The display whose pins are all given, if they are.
  std::optional<Found> stated_display();
  /// Whether there is anything left to find, or to check.
  bool is_looking() const { return is_looking_; }
  ReadSpotter::Commands read_commands() const;

  /// Returns the displays that are new. The very first need only make `least` sense. Throws InputError.
  std::vector<Found> review(const PinRecord& record, Sense::Level least);
  /// The same, when the firmware reads a pin and so needs its display to be found now.
  std::vector<Found> review(const PinRecord& record, Read read);
  const DisplaySearch& search() const { return search_; }

  /// Null until a display is found. If the chip had to answer before it was identified, this is the likeliest one.
  const ChipSpec* chip() const { return chip_; }
  bool is_chip_certain() const { return is_chip_certain_; }
  /// Decides on the chip, by the first display's frames. Throws InputError.
  void settle_chip(const PinRecord& record);

  /// If the given pins carry no bus and other pins do, the --map of those.
  const std::string& better_map() const { return better_map_; }
  /// For a run without a display: what was seen and what to do, on indented new lines after a first clause.
  std::string explain_absence(const PinRecord& record, const std::string& observations) const;

 private:
  DisplaySearch look(const PinRecord& record, SerialWires given, std::vector<SerialWires> known = {}) const;
  void check_stated_map(const PinRecord& record);
  void guess_chip(const SeenBus& bus, bool must_answer);
  std::vector<Found> adopt(const PinRecord& record, const std::vector<SeenBus>& displays, std::optional<Read> read);
  Found connect_display(const PinRecord& record, const SeenBus& bus, std::optional<Read> read);
  WireName pin_name() const;

  const BuiltProgram& program_;
  const ChipSpec* chip_;
  PinRequest request_;
  std::string name_;
  bool is_chip_certain_;
  StatedPins stated_;
  SerialWires given_;
  bool is_looking_ = true;
  bool only_checks_map_ = false;  // all pins were given

  DisplaySearch search_;
  std::vector<int> resets_;
  std::map<int, unsigned> reads_seen_;  // by select
  std::string better_map_;
};

}  // namespace vfdsim
