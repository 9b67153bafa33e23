#pragma once

#include "sim/mcu/debug/dwarf.h"
#include "sim/mcu/host/host_program.h"
#include "sim/mcu/source/source_index.h"

namespace vfdsim::host {

/// C or C++ that was compiled for this computer. Its markers are the return addresses of its calls.
class CompiledProgram final : public HostProgram {
 public:
  CompiledProgram(HostSetup setup, std::shared_ptr<SourceIndex> source, const FileOwner& owner);

  std::vector<SourceLine> stack_of(Site site) override;
  const CallGraph& call_graph() override { return graph_; }
  std::vector<Marker> steps_of(Site site) override;
  bool loop_has_effect(const SourceLine& place) override { return source_->loop_has_effect(place); }

 private:
  /// Null unless the call that returns there lies in the user's code.
  const SourceLine* line_of_call(Marker return_address) const;
  void read_call_graph(std::string_view elf);

  std::shared_ptr<SourceIndex> source_;
  std::map<std::uint64_t, CodeRange> rows_;  // by their ends
  std::vector<CodeRange> inlined_calls_;
  CallGraph graph_;
};

}  // namespace vfdsim::host
