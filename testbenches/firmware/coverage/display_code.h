#pragma once

#include <set>

#include "sim/mcu/built_program.h"

namespace vfdsim {

/// Which of a program's places that drive the display have run. Its files have their real paths.
struct Coverage {
  using Place = std::pair<std::string, int>;

  std::set<Place> ran;
  std::set<Place> never_ran;

  /// Takes in another run of the same program.
  void add(const Coverage& other);
};

/// The code that can drive a display. It starts from what was seen to write the bus, and follows the call graph.
class DisplayCode {
 public:
  DisplayCode(const BuiltProgram& program, const std::vector<Site>& bus_sites, const std::map<Marker, Visits>& visits);

  /// Whether a line in the range writes the bus, or calls what does. Libraries count too.
  bool lies_in(const LineRange& range) const;
  /// Whether a step in the range ran, be it the display's or not; nothing if the range has no step.
  std::optional<bool> has_run(const LineRange& range) const;
  const Coverage& coverage() const { return coverage_; }
  /// Whether a place has yet to run, in a task whose main loop has not come round.
  bool has_more_to_run() const { return has_more_to_run_; }
  /// Whether the program has main loops, and none of them has begun.
  bool is_before_main_loop() const { return is_before_main_loop_; }
  /// The main loops that have come round, by their markers.
  const std::map<Marker, Visits>& completed_loops() const { return completed_loops_; }

 private:
  using Functions = std::set<CallGraph::Function>;

  void look_for_more(const CallGraph& graph, const Functions& with_unrun_places);

  std::set<Coverage::Place> lines_;
  std::map<Coverage::Place, bool> lines_run_;  // all that have a step
  Coverage coverage_;
  std::map<Marker, Visits> completed_loops_;
  bool has_more_to_run_ = false;
  bool is_before_main_loop_ = false;
};

}  // namespace vfdsim
