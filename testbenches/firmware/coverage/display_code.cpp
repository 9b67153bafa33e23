#include "testbenches/firmware/coverage/display_code.h"

#include <algorithm>
#include <utility>

namespace vfdsim {
namespace {

using Step = CallGraph::Step;

/// Those that were seen to write the bus, those that work on the same pin or device, and all that call either kind.
std::set<const Step*> steps_that_drive(const CallGraph& graph, const std::set<Marker>& seen) {
  std::set<std::string_view> subjects;
  for (const Step& step : graph.steps) {
    if (seen.contains(step.marker) && !step.subject.empty()) subjects.insert(step.subject);
  }
  std::set<const Step*> driving;
  std::set<CallGraph::Function> drivers;
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const Step& step : graph.steps) {
      if (!seen.contains(step.marker) && !subjects.contains(step.subject) && !drivers.contains(step.callee)) continue;
      driving.insert(&step);
      has_grown = drivers.insert(step.function).second || has_grown;
    }
  }
  return driving;
}

std::set<CallGraph::Function> called_from(const std::multimap<CallGraph::Function, CallGraph::Function>& calls,
                                          CallGraph::Function root) {
  std::set<CallGraph::Function> functions{root};
  for (std::vector waiting{root}; !waiting.empty();) {
    auto [call, end] = calls.equal_range(waiting.back());
    for (waiting.pop_back(); call != end; ++call) {
      if (functions.insert(call->second).second) waiting.push_back(call->second);
    }
  }
  return functions;
}

}  // namespace

void Coverage::add(const Coverage& other) {
  ran.insert(other.ran.begin(), other.ran.end());
  never_ran.insert(other.never_ran.begin(), other.never_ran.end());
  std::erase_if(never_ran, [this](const Place& place) { return ran.contains(place); });
}

DisplayCode::DisplayCode(const BuiltProgram& program, const std::vector<Site>& bus_sites,
                         const std::map<Marker, Visits>& visits) {
  const CallGraph& graph = program.mcu->call_graph();
  std::set<Marker> seen;
  std::set<Coverage::Place> ran;
  for (const Site site : bus_sites) {
    for (const Marker marker : program.mcu->steps_of(site)) seen.insert(marker);
    for (const SourceLine& line : program.mcu->stack_of(site)) lines_.emplace(line.file, line.line);
  }
  const std::set<const Step*> driving = steps_that_drive(graph, seen);
  std::set<Coverage::Place> of_steps;
  for (const Step& step : graph.steps) {
    const bool drives = driving.contains(&step);
    for (const SourceLine& line : step.lines) {
      lines_run_[{line.file, line.line}] |= visits.contains(step.marker);
      if (drives) of_steps.emplace(line.file, line.line);
      // Any step inside an inlined call shows that the call ran.
      if (visits.contains(step.marker) && (drives || &line != step.lines.data())) ran.emplace(line.file, line.line);
    }
  }
  lines_.insert(of_steps.begin(), of_steps.end());
  for (const Coverage::Place& place : lines_) {
    if (!program.is_of_a_library(place.first))
      (ran.contains(place) || !of_steps.contains(place) ? coverage_.ran : coverage_.never_ran).insert(place);
  }

  is_before_main_loop_ = !graph.loops.empty();
  for (const CallGraph::Loop& loop : graph.loops) {
    const auto found = visits.find(loop.start);
    if (found != visits.end()) is_before_main_loop_ = false;
    if (found != visits.end() && found->second.count > 1) completed_loops_.insert(*found);
  }
  Functions with_unrun_places;
  for (const Step* step : driving) {
    const auto never_ran = [this](const SourceLine& line) {
      return coverage_.never_ran.contains({line.file, line.line});
    };
    if (std::ranges::any_of(step->lines, never_ran)) with_unrun_places.insert(step->function);
  }
  look_for_more(graph, with_unrun_places);
}

/// A function that nothing calls is the start of a task, or a handler. One without a main loop of its own may run
/// until some main loop has come round.
void DisplayCode::look_for_more(const CallGraph& graph, const Functions& with_unrun_places) {
  std::multimap<CallGraph::Function, CallGraph::Function> calls;
  Functions roots;
  for (const Step& step : graph.steps) {
    roots.insert(step.function);
    if (step.callee != CallGraph::kPlatform) calls.emplace(step.function, step.callee);
  }
  for (const auto& [caller, callee] : calls) {
    if (caller != callee) roots.erase(callee);
  }
  for (const CallGraph::Function root : roots) {
    const Functions task = called_from(calls, root);
    if (std::ranges::none_of(with_unrun_places, [&](CallGraph::Function function) { return task.contains(function); }))
      continue;
    bool has_loop = false;
    bool has_come_round = false;
    for (const CallGraph::Loop& loop : graph.loops) {
      has_loop = has_loop || task.contains(loop.function);
      has_come_round = has_come_round || (task.contains(loop.function) && completed_loops_.contains(loop.start));
    }
    has_more_to_run_ = has_more_to_run_ || (has_loop ? !has_come_round : completed_loops_.empty());
  }
}

std::optional<bool> DisplayCode::has_run(const LineRange& range) const {
  const auto first = lines_run_.lower_bound({range.file, range.first});
  if (first == lines_run_.end() || !range.holds({first->first.first, first->first.second})) return {};
  return std::any_of(first, lines_run_.upper_bound({range.file, range.last}),
                     [](const auto& line) { return line.second; });
}

bool DisplayCode::lies_in(const LineRange& range) const {
  const auto next = lines_.lower_bound({range.file, range.first});
  return next != lines_.end() && range.holds({next->first, next->second});
}

}  // namespace vfdsim
