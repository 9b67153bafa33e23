#include "tools/vfdsim/patch/mirror.h"

#include "sim/base/error.h"

namespace vfdsim::mend {
namespace {

namespace fs = std::filesystem;

}  // namespace

Mirror::Mirror(const std::vector<std::string>& files) try : home_(fs::current_path()) {
  std::set<Path> folders{home_};
  for (const std::string& file : files) {
    const Path path = (home_ / file).lexically_normal();
    files_.insert(path);
    folders.insert(path.parent_path());
  }
  for (Path folder : folders) {
    for (; ancestors_.insert(folder).second;) folder = folder.parent_path();
  }
  fill(home_.root_path());
} catch (const fs::filesystem_error& error) {
  refuse("cannot copy {}: {}", error.path1().string(), error.code().message());
}

void Mirror::fill(const Path& folder) {
  fs::create_directories(copy_of(folder));
  std::error_code error;
  for (const Path& path : fs::directory_iterator(folder, error)) {
    if (path == scratch_.path()) continue;
    if (ancestors_.contains(path)) {
      fill(path);
    } else if (!files_.contains(path) || !fs::copy_file(path, copy_of(path), error)) {
      fs::create_symlink(path, copy_of(path), error);
    }
  }
}

std::string Mirror::copy_of(const std::string& path) const {
  return scratch_.path() / (home_ / path).lexically_normal().relative_path();
}

std::string Mirror::original_of(const std::string& path) const {
  const Path whole = Path(path).lexically_normal();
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
