#include "sim/mcu/host/program/compiled_program.h"

#include <algorithm>
#include <cstring>
#include <set>

#include "sim/mcu/host/program/executable.h"

namespace vfdsim::host {

CompiledProgram::CompiledProgram(HostSetup setup, std::shared_ptr<SourceIndex> source, const FileOwner& owner)
    : HostProgram(std::move(setup)), source_(std::move(source)) {
  const std::string elf = bytes_of_file(launch().arguments.front()).value_or("");
  for (CodeRange& range : read_dwarf(elf, owner)) {
    if (range.line.file.empty()) continue;
    if (range.inlined.empty()) {
      rows_.emplace(range.end, std::move(range));
    } else {
      inlined_calls_.push_back(std::move(range));
    }
  }
  read_call_graph(elf);
}

const SourceLine* CompiledProgram::line_of_call(Marker return_address) const {
  const auto holds_call = [&](const CodeRange& range) {
    return range.start < return_address && return_address <= range.end;
  };
  if (const auto row = rows_.lower_bound(return_address); row != rows_.end() && holds_call(row->second))
    return &row->second.line;
  const auto call = std::find_if(inlined_calls_.rbegin(), inlined_calls_.rend(), holds_call);
  return call == inlined_calls_.rend() ? nullptr : &call->line;
}

std::vector<Marker> CompiledProgram::steps_of(Site site) {
  const std::string& bytes = sites_[site];
  std::vector<Marker> addresses(bytes.size() / sizeof(Marker));
  if (!addresses.empty()) std::memcpy(addresses.data(), bytes.data(), addresses.size() * sizeof(Marker));
  return addresses;
}

std::vector<SourceLine> CompiledProgram::stack_of(Site site) {
  std::vector<SourceLine> stack;
  for (const Marker address : steps_of(site)) {
    if (const SourceLine* line = line_of_call(address)) stack.push_back(*line);
  }
  return stack;
}

/// The compiler begins each basic block with a call of the coverage hook. So those calls mark the blocks, and show
/// which functions are the user's.
void CompiledProgram::read_call_graph(std::string_view elf) {
  const Executable executable(elf);
  const auto symbol_of = [&](std::uint64_t function) { return function == 0 ? "" : executable.functions.at(function); };
  const std::vector<LineRange> endless_loops = source_->endless_loops();
  std::set<std::pair<const LineRange*, std::uint64_t>> marked_loops;
  std::map<std::string, CallGraph::Function> users_functions;  // by symbol
  std::map<std::pair<std::string, std::string>, int> earlier_calls;
  for (const auto& [marker, caller, callee] : executable.calls) {
    const SourceLine* line = line_of_call(marker);
    if (line == nullptr) continue;
    const auto function = static_cast<CallGraph::Function>(caller);
    if (symbol_of(callee) != "__sanitizer_cov_trace_pc") {
      graph_.steps.push_back({marker, function, static_cast<CallGraph::Function>(callee), {*line}});
    } else if (users_functions.emplace(symbol_of(caller), function).second) {
      if (symbol_of(caller) == "_Z4loopv" || symbol_of(caller) == "_Z5loop1v")
        graph_.loops.push_back({marker, function});
    } else {
      for (const LineRange& loop : endless_loops) {
        if (loop.holds(*line) && marked_loops.emplace(&loop, caller).second) graph_.loops.push_back({marker, function});
      }
    }
  }
  for (CallGraph::Step& step : graph_.steps) {
    const std::string symbol = symbol_of(step.callee);
    if (users_functions.contains(symbol)) continue;
    const std::string name = plain_name(symbol);
    const int earlier = earlier_calls[{format_place(step.lines.front()), name}]++;
    step.callee = CallGraph::kPlatform;
    step.subject = source_->subject_of_call(step.lines.front(), name, earlier);
  }
  // The core calls loop() after setup(), so the two are one task.
  if (users_functions.contains("_Z5setupv") && users_functions.contains("_Z4loopv"))
    graph_.steps.push_back({0, users_functions.at("_Z5setupv"), users_functions.at("_Z4loopv")});
}

}  // namespace vfdsim::host
