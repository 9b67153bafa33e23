#pragma once

#include "tools/builder/source/source_file.h"

namespace vfdsim {

/// What one would name to run a program: a project's folder, a main tab, a script, a binary, or C files.
using ProgramFiles = std::vector<fs::path>;

/// The programs in a folder or below it. Examples, tests and binaries count only where there is nothing better.
std::vector<ProgramFiles> find_programs(const fs::path& folder);

/// Throws an InputError that says what a folder holds in place of a program. `name` is the folder as it was typed.
[[noreturn]] void refuse_without_program(const fs::path& folder, const std::string& name);

/// Whether it is named as an archive is: a ZIP, a tarball and the like.
bool is_archive(const fs::path& file);

}  // namespace vfdsim
