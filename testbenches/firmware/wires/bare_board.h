#pragma once

#include <algorithm>

#include "testbenches/firmware/wires/run_setup.h"

namespace vfdsim {

/// What surrounds an MCU besides its displays: inputs, wires between its own pins, and the console.
class BareBoard : public Surroundings {
 public:
  BareBoard(RunSetup setup, std::size_t pins);

  std::optional<bool> held_level(int pin, Time time) const final;
  Time next_input_change(Time time) const final;
  bool keeps_level(int pin, Time time) const override;
  bool joins_pins() const final { return !setup_.joins.empty(); }
  std::int64_t made_up_value(std::int64_t id, Site site) final {
    if (std::ranges::count(made_up_, id, &MadeUp::id) == 0) made_up_.push_back({id, site});
    return setup_.made_up.value_of(id);
  }
  bool is_trial() const final { return setup_.is_trial; }
  const std::string& serial_input() const final { return setup_.serial_in; }
  void print(Time time, std::string_view bytes) final {
    console_.add(time, bytes);
    if (setup_.on_print) setup_.on_print(time, bytes);
  }
  struct MadeUp {
    std::int64_t id;
    Site site;
  };
  /// The values that the program has asked for, in that order.
  const std::vector<MadeUp>& made_up() const { return made_up_; }
  const Console& console() const { return console_; }
  const RunSetup& setup() const { return setup_; }

 protected:
  /// Returns the changes with each joined pin at the level of its whole wire. Valid until the next call.
  std::span<const PinDrive> over_joins(std::span<const PinDrive> changes);

  RunSetup setup_;

 private:
  /// What the pins on one wire do together.
  Drive drive_of_wire(int wire) const;

  Console console_;
  std::vector<MadeUp> made_up_;
  std::vector<int> wire_of_;   // by pin: the same number for pins that are joined
  std::vector<Drive> drives_;  // by pin; followed only where some are joined
  std::vector<PinDrive> joined_changes_;
};

}  // namespace vfdsim
