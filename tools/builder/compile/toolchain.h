#pragma once

#include "tools/builder/project/project.h"

namespace vfdsim {

/// A GCC, and the platform's code that goes with it. It is all in which building for an AVR differs from building for
/// this computer.
struct Toolchain {
  using Flags = std::vector<std::string>;

  std::string prefix;  // of gcc, g++ and gcc-ar
  Flags flags, c_flags, cpp_flags, link_flags;
  Flags link_libraries;                  // which follow the objects
  Flags users_flags;                     // besides, for all but the platform's own code
  std::vector<fs::path> system_folders;  // which hold the platform's code, and the compiler's own headers
  std::vector<fs::path> sources;         // the platform's, for every program
  std::vector<Library> libraries;        // the platform's, of the lowest rank
  std::string architecture;              // as library.properties names it
  std::string slow_includes;             // lines of C++ that are worth compiling only once
  std::string failure;                   // "does not compile"
  /// If so, a name that it lacks may be right on the real platform.
  bool is_stand_in = false;
  /// C that gives `void vfdsim_left_out(void)`, which stands for dropped code, and `long vfdsim_made_up(long id)`.
  std::string left_out_calls;
};

/// `words` are parted by spaces.
Toolchain::Flags flags_in(std::string_view words);

}  // namespace vfdsim
