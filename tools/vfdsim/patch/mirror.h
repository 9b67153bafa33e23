#pragma once

#include <filesystem>
#include <set>

#include "sim/os/subprocess.h"

namespace vfdsim::mend {

/// A program's surroundings once more, under a temporary folder, so that it can be changed and run there. Its own
/// folders and the current one are copies; the rest of this computer's files are there by links.
class Mirror {
 public:
  /// Makes the copy of the current folder the current one, until it is destroyed. Throws InputError.
  explicit Mirror(const std::vector<std::string>& files);
  ~Mirror();
  Mirror(const Mirror&) = delete;
  Mirror& operator=(const Mirror&) = delete;

  /// A path from the original current folder, as it is here.
  std::string copy_of(const std::string& path) const;
  /// The whole path of the original of a copy.
  std::string original_of(const std::string& path) const;
  void replace(const std::string& path, const std::string& text) const;

 private:
  using Path = std::filesystem::path;

  void fill(const Path& folder, bool is_copied);

  Path home_;
  ScratchFolder scratch_;
  std::set<Path> files_;
  std::set<Path> copied_folders_;
  std::set<Path> ancestors_;
  std::uintmax_t room_;
};

}  // namespace vfdsim::mend
