#pragma once

#include "tools/builder/compile/build_cache.h"
#include "tools/builder/compile/toolchain.h"

namespace vfdsim {

inline constexpr const char* kJoinedTabs = "joined_tabs.cpp";

/// The commands of a build, and their results.
class Compiler {
 public:
  using Command = CompilerCommand;

  Compiler(const Toolchain& toolchain, const Project& project, const ScratchFolder& scratch);

  /// Prints the preprocessed text.
  Command preprocess(const fs::path& source, const Toolchain::Flags& search) const;
  /// The user's assembly, or a preprocessed .i or .ii file.
  Command compile(const fs::path& source, const fs::path& object, const Toolchain::Flags& search) const;
  /// Reports every error of a preprocessed file, each on one line, and makes nothing.
  Command check(const fs::path& preprocessed) const;
  Command archive(const std::vector<fs::path>& objects, const fs::path& archive) const;
  Command link(const std::vector<fs::path>& objects, const fs::path& program, bool has_cpp) const;

  /// One of the platform's own sources.
  Command compile_platform(const fs::path& source, const fs::path& object) const;

  /// Whether results outlast this build.
  bool has_cache() const { return cache_ != nullptr; }
  /// Compiles the slow includes. From now on they are used so by the C++ sources that begin with Arduino.h, which
  /// includes them anyway, or by all. Returns whether they could be.
  bool precompile(bool for_all);
  /// What the preprocessed texts lack because it was precompiled.
  std::string precompiled_text() const;

  /// Runs several commands at a time. Throws InputError if a program is missing.
  std::vector<ProcessResult> run(const std::vector<Command>& commands) const;

  /// Whether a file is the user's, and not the platform's or ours.
  bool is_users(const fs::path& file) const;
  static bool is_cpp(const fs::path& source);

 private:
  Command start(const fs::path& source) const;
  Command read_slow_includes() const;
  bool uses_precompiled(const fs::path& source) const;

  const Toolchain& toolchain_;
  const Project& project_;
  const ScratchFolder& scratch_;
  std::unique_ptr<BuildCache> cache_;
  fs::path precompiled_;  // the header, with its .gch beside it
  bool is_precompiled_for_all_ = false;
};

}  // namespace vfdsim
