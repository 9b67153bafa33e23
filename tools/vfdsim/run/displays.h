#pragma once

#include <deque>

#include "models/glass/history.h"
#include "tools/vfdsim/run/display_checks.h"
#include "tools/vfdsim/run/shortfalls.h"
#include "tools/vfdsim/run/traffic.h"

namespace vfdsim {

struct SimulatedDisplay {
  PinAssignment pins;
  std::unique_ptr<CallLedger> ledger;      // null where the edges' times are known
  std::unique_ptr<Shortfalls> shortfalls;  // null for a trace
  std::unique_ptr<BareChip> bare_chip;     // null for the one that has the bench
  Probe* probe = nullptr;
  std::optional<DisplayHistory> history;
  std::unique_ptr<DisplayChecks> checks;        // null where nothing is asked
  std::vector<ExpectationResult> expectations;  // once it has finished; the first display has the MCU's too
};

/// The displays that some traffic reaches, each with what watches it.
class Displays {
 public:
  /// `on_bare_chip` sees each chip that is made here, before its first edge.
  Displays(const Traffic& traffic, const Plan& plan, std::function<void(Probe&)> on_bare_chip = {})
      : traffic_(traffic), plan_(plan), on_bare_chip_(std::move(on_bare_chip)) {}

  /// For a chip that someone else drives, before it starts under `conditions`.
  void add(const PinAssignment& pins, Probe& probe, Conditions& conditions, DisplayHistory::Options options);
  /// Drives a bare chip, which is made when its number is new.
  void take(std::size_t number, const PinAssignment& pins, std::span<const Instant> instants);
  void take_others(std::span<const OtherDisplay> others);
  /// Adds a viewer of the first display, before that starts.
  void show_first_to(Viewer& viewer);
  /// Throws InputError if an option names a display that never appeared.
  void finish(Time end);

  const std::deque<SimulatedDisplay>& all() const { return displays_; }

 private:
  SimulatedDisplay& open(const PinAssignment& pins, Conditions& conditions);
  void watch(SimulatedDisplay& display, Probe& probe, DisplayHistory::Options options);
  void check_select(std::string_view select, std::string_view option) const;

  const Traffic& traffic_;
  const Plan& plan_;
  std::function<void(Probe&)> on_bare_chip_;
  std::deque<SimulatedDisplay> displays_;
};

}  // namespace vfdsim
