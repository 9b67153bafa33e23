#include "tools/vfdsim/patch/mirror.h"

#include "sim/base/error.h"

namespace vfdsim::mend {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t kRoomForCopies = 64 << 20;
constexpr std::uintmax_t kLargestCopy = 4 << 20;
constexpr std::uintmax_t kCostOfAnEntry = 16 << 10;

}  // namespace

Mirror::Mirror(const std::vector<std::string>& files) try
    : home_(fs::current_path()), copied_folders_{home_}, room_(kRoomForCopies) {
  for (const std::string& file : files) {
    const Path path = (home_ / file).lexically_normal();
    files_.insert(path);
    copied_folders_.insert(path.parent_path());
  }
  for (Path folder : copied_folders_) {
    for (; ancestors_.insert(folder).second;) folder = folder.parent_path();
  }
  fill(home_.root_path(), false);
  fs::current_path(copy_of("."));
} catch (const fs::filesystem_error& error) {
  refuse("cannot copy {}: {}", error.path1().string(), error.code().message());
}

Mirror::~Mirror() {
  std::error_code ignored;
  fs::current_path(home_, ignored);
}

void Mirror::fill(const Path& folder, bool is_copied) {
  is_copied = is_copied || copied_folders_.contains(folder);
  fs::create_directories(copy_of(folder));
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const Path& path = entry.path();
    if (path == scratch_.path()) continue;
    const bool is_folder = entry.is_directory(error);
    const std::uintmax_t cost = kCostOfAnEntry + (entry.is_regular_file(error) ? entry.file_size(error) : 0);
    const bool may_copy = is_copied && !entry.is_symlink(error) && !path.filename().string().starts_with('.') &&
                          cost <= std::min(room_, kLargestCopy);
    if (may_copy) room_ -= cost;
    if (ancestors_.contains(path) || (may_copy && is_folder)) {
      fill(path, may_copy);
    } else if ((files_.contains(path) || may_copy) && entry.is_regular_file(error) &&
               fs::copy_file(path, copy_of(path), error)) {
      fs::permissions(copy_of(path), fs::perms::owner_write, fs::perm_options::add);
    } else {
      fs::create_symlink(path, copy_of(path), error);
    }
  }
}

std::string Mirror::copy_of(const std::string& path) const {
  return scratch_.path() / (home_ / path).lexically_normal().relative_path();
}

std::string Mirror::original_of(const std::string& path) const {
  const Path whole = (Path(copy_of(".")) / path).lexically_normal();
  const Path within = whole.lexically_relative(scratch_.path());
  return *within.begin() == ".." ? whole : home_.root_path() / within;
}

void Mirror::replace(const std::string& path, const std::string& text) const {
  const Path copy = copy_of(path);
  // Nothing may be written through a link.
  if (!ancestors_.contains((home_ / path).lexically_normal().parent_path()))
    refuse("{} is not among the program's files", path);
  fs::remove(copy);
  scratch_.write(copy, text);
}

}  // namespace vfdsim::mend
