// Repairs as changes of text that follow a file's own layout.
#pragma once

#include "tools/vfdsim/mend/repairs.h"

namespace vfdsim::mend {

/// Replaces a stretch within one line, which may be empty.
struct Edit {
  std::size_t begin;
  std::size_t end;
  std::string text;
};

/// In the order of the text.
std::vector<Edit> edits_in(const std::string& path, const Repairs& repairs, Sources& sources);

}  // namespace vfdsim::mend
