#pragma once

#include "sim/mcu/source/source_index.h"
#include "tools/builder/index/compiled_source.h"

namespace vfdsim {

/// The index that the builder fills. A file is read when it is first asked for.
class ProgramIndex final : public SourceIndex {
 public:
  const SourceText& file(const std::string& path) override;
  bool loop_has_effect(const SourceLine& place) override { return compiled.loop_has_effect(place); }
  std::vector<LineRange> endless_loops() override { return compiled.endless_loops(); }
  std::string subject_of_call(const SourceLine& place, std::string_view callee, int earlier) override {
    return compiled.subject_of_call(place, callee, earlier);
  }

  CompiledSource compiled;
  std::map<std::string, SourceSyntax> python_syntax;  // by path

 private:
  std::map<std::string, SourceText> files_;
};

}  // namespace vfdsim
