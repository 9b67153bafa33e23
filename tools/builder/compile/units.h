// The first step of a build: which sources belong to the program, and what each says once it is preprocessed.
#pragma once

#include "tools/builder/compile/compiler.h"
#include "tools/builder/compile/header_search.h"

namespace vfdsim {

struct Unit {
  fs::path source;
  bool is_archived = false;
  std::string text;                  // preprocessed; empty for the platform's sources and for assembly
  std::set<fs::path> files;          // that it was made from
  std::vector<std::string> missing;  // headers, which were taken to be empty
  std::string errors;                // of the preprocessor
};

/// The project's, those of the libraries that they use, and the platform's. Throws InputError.
std::vector<Unit> gather_units(const Project& project, const Toolchain& toolchain, const Compiler& compiler,
                               HeaderSearch& headers, const ScratchFolder& scratch);

}  // namespace vfdsim
