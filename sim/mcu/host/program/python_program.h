#pragma once

#include "sim/mcu/host/host_program.h"

namespace vfdsim::host {

/// A script that Python runs over the stand-ins. Its markers stand for statements.
class PythonProgram final : public HostProgram {
 public:
  /// `extents` has the lines of each marker's statement.
  PythonProgram(HostSetup setup, CallGraph graph, std::map<Marker, LineRange> extents)
      : HostProgram(std::move(setup)), graph_(std::move(graph)), extents_(std::move(extents)) {}

  std::vector<SourceLine> stack_of(Site site) override;
  const CallGraph& call_graph() override { return graph_; }
  std::vector<Marker> steps_of(Site site) override;
  bool loop_has_effect(const SourceLine& /*place*/) override { return true; }

 private:
  CallGraph graph_;
  std::map<Marker, LineRange> extents_;
};

}  // namespace vfdsim::host
