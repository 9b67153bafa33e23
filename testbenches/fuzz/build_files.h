// What the targets for a project's files share.
#pragma once

#include <initializer_list>

#include "sim/base/error.h"
#include "sim/os/subprocess.h"
#include "testbenches/fuzz/exercise.h"
#include "tools/builder/project/search/find_project.h"

namespace vfdsim::fuzz {

/// Reads a project made of the input's parts, under these names, and of one `source` with a main function.
inline void read_project(std::string_view input, std::initializer_list<const char*> names, const char* source) {
  static const ScratchFolder kScratch;
  // The folder is deep, so that a few ../ in a setting stay within the scratch folder.
  const fs::path folder = kScratch.path() / "1/2/3/4/5/6/7/8/9/P";
  std::vector<std::string> parts = parts_of(input);
  parts.resize(names.size());
  for (std::size_t at = 0; at < names.size(); ++at) kScratch.write(folder / names.begin()[at], parts[at]);
  kScratch.write(folder / source, "void app_main() {}\n");
  try {
    find_project({.programs = {folder}}, {folder});
  } catch (const InputError&) {
    return;
  }
}

}  // namespace vfdsim::fuzz
