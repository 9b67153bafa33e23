#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>

#include "sim/base/error.h"
#include "sim/os/subprocess.h"

namespace vfdsim {
namespace {

std::filesystem::path make_private_folder() {
  const std::string root = temporary_folder();
  std::string name = root + "/vfdsim-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    refuse("cannot make a temporary folder in {}: {}; set TMPDIR", root, std::strerror(errno));
  return std::filesystem::canonical(name);
}

}  // namespace

// A compiler that is being ended may still add a file to the folder.
ScratchFolder::ScratchFolder()
    : path_(make_private_folder()), clean_up_(R"(rm -rf -- "$1" || rm -rf -- "$1")", path_.string()) {}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchFolder::write(const std::filesystem::path& name, std::string_view text) const {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream stream(file, std::ios::binary);
  if (!(stream << text).flush()) refuse("cannot write {}: {}", file.string(), std::strerror(errno));
  return file;
}

}  // namespace vfdsim
