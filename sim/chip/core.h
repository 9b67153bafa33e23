#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/check/checker.h"
#include "sim/check/glass_watch.h"
#include "sim/check/transfer_log.h"
#include "sim/chip/chip_spec.h"
#include "sim/chip/conditions.h"
#include "sim/chip/last_picture.h"
#include "sim/chip/picture.h"
#include "sim/chip/picture_watch.h"
#include "sim/chip/pin_census.h"
#include "sim/chip/power.h"
#include "sim/chip/read_driver.h"
#include "sim/chip/scan.h"
#include "sim/chip/serial_port.h"
#include "sim/chip/viewer.h"

namespace vfdsim {

/// The frame of a chip, as plain C++: each model fills it with a bus port, registers and a scan. The Chip module gives
/// it pins and the passing of time.
class Core {
 public:
  Core(const ChipSpec& spec, const Interface& interface, const PowerRules& power_rules);
  virtual ~Core() = default;
  Core(const Core&) = delete;
  Core& operator=(const Core&) = delete;

  /// Takes the figures of a twin of this chip, before `start`.
  void adopt(const ChipSpec& spec);
  /// Powers the chip up. Called once, before any pin changes.
  void start(const Conditions& conditions, std::uint32_t connected_pins);
  /// For a host that names an optional pin only when it first drives it.
  void connect(int pin) { connected_pins_ |= 1U << pin; }

  void apply(Time now, PinLevels pins) {
    let_time_pass(now);
    latest_pin_change_ = now;
    earlier_raw_pins_ = std::exchange(raw_pins_, pins);
    if (has_pulls_) pins = pulled(pins);
    for (Observer* observer : checker_.observers()) observer->on_pins(now, raw_pins_);
    if (power_.is_changed_by(pins) && power_.follow(now, pins)) start_or_stop(now);
    follow_bus(now, pins);
    if (transfers_.progress() != watched_progress_) watch_picture(now);
    census_.see(pins);
  }
  /// The pins stayed as they were up to `now`.
  void let_time_pass(Time now) {
    if (now >= next_look_) next_look_ = viewer_ == nullptr ? kForever : viewer_->look(now);
  }
  void show_to(Viewer& viewer) { viewer_ = &viewer; }
  Time latest_pin_change() const { return latest_pin_change_; }
  virtual void set_keys(Time /*now*/, std::uint64_t /*keys*/, std::uint64_t /*switches*/) {}
  virtual void hold_keys(Time /*now*/, std::uint64_t /*keys*/) {}
  /// The trace has no record from here, or has one again.
  void set_gap(Time now, bool in_gap);
  /// Hands a frame that is still open to the observers.
  void end_trace() { transfers_.end(); }

  /// Sets the outputs to their levels at `now`, and returns when the scan next changes them.
  Time read_outputs(Time now, Outputs& outputs) {
    const Time next_change = scan().read(now, outputs);
    add_static_outputs(outputs);
    return next_change;
  }
  /// Whether the bus has changed an output since the last call.
  bool take_outputs_changed() { return std::exchange(outputs_changed_, false); }
  ReadDriver& read_driver() { return read_driver_; }

  virtual Scan& scan() = 0;
  virtual State state() const = 0;
  virtual Picture picture(Time now) const = 0;
  /// Null on a parallel bus.
  virtual const SerialPort* serial_port() const { return nullptr; }
  /// Whether the host ever clocked the selected chip, even in reset.
  virtual bool was_addressed() const = 0;

  std::string list_still_pins() const { return census_.list_still_pins(interface_->bus, connected_pins_); }

  /// The findings so far, and those that would stand if the trace ended at `now`.
  Checker concluded(Time now);

  const ChipSpec& spec() const { return *spec_; }
  const Interface& interface() const { return *interface_; }
  const TransferLog& transfers() const { return transfers_; }
  const std::vector<std::vector<Byte>>& deselected_frames() const { return deselected_.frames(); }
  const Checker& checker() const { return checker_; }
  Checker& checker() { return checker_; }

 protected:
  /// Registers, RAM and the bus port go to their power-on state.
  virtual void reset(Time now) = 0;
  /// The trace begins in mid-traffic: the display is on, and the RAM unknown.
  virtual void assume_initialised(bool four_bit) = 0;
  virtual void follow_bus(Time now, PinLevels pins) = 0;
  /// The start of the transfer under way was missed.
  virtual void lose_transfer(Time now) = 0;
  virtual void add_static_outputs(Outputs& /*outputs*/) const {}
  virtual std::string describe(const Transfer& transfer) const = 0;
  /// Why nothing is lit, where the chip is out of reset.
  virtual Darkness explain_darkness() const = 0;
  virtual void conclude(Checker& checker, Time now) const = 0;

  bool is_running() const { return power_.is_running(); }
  const Conditions& conditions() const { return conditions_; }
  /// Before pulls: as they are, and as they were up to this instant.
  PinLevels raw_pins() const { return raw_pins_; }
  PinLevels earlier_raw_pins() const { return earlier_raw_pins_; }
  bool is_connected(int pin) const { return ((connected_pins_ >> pin) & 1) != 0; }
  void outputs_changed() { outputs_changed_ = true; }

  Checker checker_;
  TransferLog transfers_;
  Power power_;
  GlassWatch glass_watch_;
  ReadDriver read_driver_;
  BurstCollector deselected_;

 private:
  PinLevels pulled(PinLevels pins) const;
  void start_or_stop(Time now);
  void watch_picture(Time now);

  const ChipSpec* spec_;
  const Interface* interface_;
  Conditions conditions_;
  bool has_pulls_ = false;
  std::uint32_t connected_pins_ = 0;

  PinLevels raw_pins_ = PinLevels::all_unknown();
  PinLevels earlier_raw_pins_ = PinLevels::all_unknown();
  PinCensus census_;
  PictureWatch picture_watch_{checker_, glass_watch_};
  std::uint64_t watched_progress_ = 0;
  Viewer* viewer_ = nullptr;
  Time next_look_ = kNever;
  Time latest_pin_change_ = kNever;
  bool outputs_changed_ = false;
};

}  // namespace vfdsim
