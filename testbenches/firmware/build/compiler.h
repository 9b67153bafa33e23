#pragma once

#include "sim/os/subprocess.h"
#include "testbenches/firmware/build/toolchain.h"

namespace vfdsim {

/// The commands of a build. Each is a plain function of its arguments.
class Compiler {
 public:
  using Command = std::vector<std::string>;

  Compiler(const Toolchain& toolchain, const Project& project, const ScratchFolder& scratch);

  /// Prints the preprocessed text.
  Command preprocess(const fs::path& source, const Toolchain::Flags& search) const;
  /// A source, or a preprocessed .i or .ii file.
  Command compile(const fs::path& source, const fs::path& object, const Toolchain::Flags& search) const;
  /// Reports every error of a preprocessed file, each on one line, and makes nothing.
  Command check(const fs::path& preprocessed) const;
  Command archive(const std::vector<fs::path>& objects, const fs::path& archive) const;
  Command link(const std::vector<fs::path>& objects, const fs::path& program, bool has_cpp) const;

  /// From now on, C++ is preprocessed to use the slow includes as compiled here. Returns whether they were.
  bool precompile();

  /// Several at a time. Throws InputError if a program is missing.
  std::vector<ProcessResult> run(const std::vector<Command>& commands) const;

  /// Whether a file is the user's, and not the platform's or ours.
  bool is_users(const fs::path& file) const;
  static bool is_cpp(const fs::path& source);

 private:
  Command start(const fs::path& source) const;

  const Toolchain& toolchain_;
  const Project& project_;
  const ScratchFolder& scratch_;
  fs::path precompiled_;
};

}  // namespace vfdsim
