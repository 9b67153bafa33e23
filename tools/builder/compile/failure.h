#pragma once

#include "tools/builder/compile/units.h"

namespace vfdsim {

/// Puts a build's failure into words: the file at fault, the compiler's own messages, and what may help.
struct Failure {
  const Project& project;
  const Toolchain& toolchain;
  const Compiler& compiler;
  const ScratchFolder& scratch;
  std::vector<std::string> missing;  // headers

  /// `preprocessed` is the file that was compiled, if there is one. Throws InputError.
  [[noreturn]] void refuse_with(const std::string& messages, const fs::path& preprocessed = {}) const;
};

}  // namespace vfdsim
