#pragma once

#include <filesystem>
#include <map>
#include <set>

#include "sim/base/embedded_file.h"
#include "sim/mcu/call_graph.h"
#include "sim/mcu/source/source_text.h"

namespace vfdsim {

/// vfdsim_index.py, which a running program imports too.
std::span<const EmbeddedFile> python_index_script();

/// What Python's own parser finds in some files, and in those that they import. Files go by their paths.
struct PythonIndex {
  std::map<std::string, SourceSyntax> syntax;
  std::map<std::string, std::set<std::string>> imports;  // each part of each name that a file imports
  bool lacks_modules = false;
  CallGraph graph;
  std::map<Marker, LineRange> extents;  // of the steps' statements
};

/// Modules are looked for in `folders`, and then in `stand_ins`, which are not the user's. Throws InputError.
PythonIndex index_python(const std::vector<std::filesystem::path>& files,
                         const std::vector<std::filesystem::path>& folders = {},
                         const std::filesystem::path& stand_ins = {});

}  // namespace vfdsim
