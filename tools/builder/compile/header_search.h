#pragma once

#include "sim/os/subprocess.h"
#include "tools/builder/compile/toolchain.h"

namespace vfdsim {

/// Finds the headers that the compiler misses: in a library, or under the name that Windows would take. One that is
/// nowhere is made empty.
class HeaderSearch {
 public:
  HeaderSearch(const Project& project, const Toolchain& toolchain, const ScratchFolder& scratch);

  /// For the compiler.
  Toolchain::Flags flags() const;
  /// The project's and the platform's.
  const std::vector<const Library*>& libraries() const { return libraries_; }

  /// Makes `name`, which `includer` includes, findable. False if nothing more can be done for it.
  bool provide(const std::string& name, const fs::path& includer);
  /// The name of the missing header for which that file stands; empty if it is another file.
  std::string missing_behind(const fs::path& file) const;
  bool platform_has(const std::string& name) const;

 private:
  struct Found {
    fs::path file;
    const Library* library = nullptr;
  };

  Found find(const std::string& name, const fs::path& includer) const;
  Found find_in_libraries(const std::string& name) const;
  void open(const Library& library);
  bool write_in_place_of(const std::string& name, const fs::path& real);
  void empty_those_that_follow(const std::string& name, const fs::path& includer);

  const Toolchain& toolchain_;
  const ScratchFolder& scratch_;
  std::vector<const Library*> libraries_;
  std::vector<fs::path> folders_;           // the project's, and those of the libraries so far
  std::vector<fs::path> platform_folders_;  // which come before them
  std::vector<fs::path> last_folders_;      // and after
  std::map<fs::path, std::string> missing_;
};

}  // namespace vfdsim
