#pragma once

#include "sim/base/source_line.h"
#include "sim/mcu/source/source_text.h"

namespace vfdsim {

/// All that is known of a program's source. The builder makes it, and nothing after the builder reads a source file.
/// Files go by their real paths.
class SourceIndex {
 public:
  virtual ~SourceIndex() = default;

  /// A file that cannot be read is empty.
  virtual const SourceText& file(const std::string& path) = 0;

  // These three go by the preprocessed C and C++ that was compiled.
  /// Whether the loop at this line has something volatile or in assembly, so that an optimiser must keep it.
  virtual bool loop_has_effect(const SourceLine& place) = 0;
  /// The bodies of the loops that have no way out.
  virtual std::vector<LineRange> endless_loops() = 0;
  /// What a call works on, as in "digitalWrite ( CS" or "lcd". `earlier` calls of that name precede it on its line.
  virtual std::string subject_of_call(const SourceLine& place, std::string_view callee, int earlier) = 0;
};

}  // namespace vfdsim
