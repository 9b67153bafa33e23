#pragma once

#include <deque>
#include <functional>
#include <map>

#include "testbenches/bench/bench.h"
#include "testbenches/bench/trace_host.h"
#include "tools/vfdsim/run/finished_run.h"

namespace vfdsim {

/// Plays traffic to its displays. SystemC allows one in a process.
class Simulation {
 public:
  /// The options are for the first display's history. Throws InputError.
  Simulation(const Traffic& traffic, DisplayHistory::Options options);

  /// Has `run` call `look` at that time on the trace's axis.
  void stop_at(Time time, std::function<void(Time)> look) { stops_.emplace(time, std::move(look)); }
  /// Adds a viewer of the first display, before `run`.
  void show_to(Viewer& viewer) { displays_.show_first_to(viewer); }
  /// Throws InputError if nothing can be judged. The cross-check's waveforms replace none of `files`.
  void run(const OutputFiles& files = {});

  /// In place of `run`, for one who only watches. False once the traffic has ended.
  bool advance_to(Time time) { return host_.run_until(time); }

  const Traffic& traffic() const { return traffic_; }
  /// With all that only the pins and the start could settle.
  const Plan& plan() const { return plan_; }
  const TraceHost& host() const { return host_; }
  Bench& bench() { return bench_; }
  const std::deque<SimulatedDisplay>& displays() const { return displays_.all(); }

  /// Valid once it has run.
  FinishedRun result() const { return {traffic_, plan_, host_.facts(), displays(), picture_, cross_checked_}; }
  /// At --at, if that was given.
  const std::optional<Picture>& picture() const { return picture_; }

 private:
  void check_is_within_trace(Time time) const;
  std::string explain_silence() const;

  const Traffic& traffic_;
  std::string name_;
  TraceHost host_;
  Plan plan_;
  Bench bench_;
  Displays displays_;
  std::unique_ptr<CrossCheck> cross_check_;
  std::multimap<Time, std::function<void(Time)>> stops_;

  std::optional<Picture> picture_;
  std::optional<CrossCheckResult> cross_checked_;
};

}  // namespace vfdsim
