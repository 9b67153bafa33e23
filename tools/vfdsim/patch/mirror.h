#pragma once

#include <filesystem>
#include <set>

#include "sim/os/subprocess.h"

namespace vfdsim::mend {

/// A copy of a program under a temporary folder, in which its source can be changed and built. Every other file of
/// this computer is there as a link.
class Mirror {
 public:
  /// Throws InputError.
  explicit Mirror(const std::vector<std::string>& files);

  /// Where a file or folder is in the copy.
  std::string copy_of(const std::string& path) const;
  /// The whole path of the original of a copy.
  std::string original_of(const std::string& path) const;
  void replace(const std::string& path, const std::string& text) const;

 private:
  using Path = std::filesystem::path;

  void fill(const Path& folder);

  Path home_;
  ScratchFolder scratch_;
  std::set<Path> files_;
  std::set<Path> ancestors_;
};

}  // namespace vfdsim::mend
