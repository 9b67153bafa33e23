#pragma once

#include <set>

#include "sim/os/subprocess.h"
#include "testbenches/firmware/native/build/source_files.h"

namespace vfdsim::native {

/// This computer's GCC, set to treat firmware as a cross compiler would. All throw InputError with its own messages.
class Compiler {
 public:
  Compiler(const ScratchFolder& scratch, std::vector<std::string> flags, std::string program_name);

  /// Several at a time.
  void compile(const std::vector<fs::path>& sources);
  std::string preprocess(const fs::path& source);
  fs::path link();

  /// Every file that the sources so far have included, but for the system's, and those sources.
  const std::set<fs::path>& files_read() const { return files_read_; }

 private:
  std::vector<std::string> command_for(const fs::path& source, const fs::path& output);
  void note_dependencies(const fs::path& output);
  [[noreturn]] void fail(std::string messages) const;

  const ScratchFolder& scratch_;
  std::vector<std::string> flags_;
  std::string program_name_;
  std::vector<std::string> objects_;
  std::set<fs::path> files_read_;
  bool has_cpp_ = false;
};

}  // namespace vfdsim::native
