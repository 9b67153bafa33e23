#pragma once

#include "tools/vfdsim/mend/repairs.h"

namespace vfdsim::mend {

/// A source file with repairs made in it.
class EditedFile {
 public:
  EditedFile(const std::string& path, const Repairs& repairs, Sources& sources);

  std::string text() const;
  /// The line of the original that a line of `text` came from, or was added to.
  int original_line(int line) const;
  /// Unified, under this name.
  std::string diff(const std::string& name) const;

 private:
  /// Each line keeps its end.
  std::vector<std::string> old_lines_;
  std::vector<std::vector<std::string>> new_lines_;  // what has become of each
};

/// By path.
std::map<std::string, EditedFile> edit_files(const Repairs& repairs, Sources& sources);

}  // namespace vfdsim::mend
