// Where libraries are looked for, whatever the MCU.
#pragma once

#include <optional>

#include "tools/builder/project/project.h"

namespace vfdsim {

/// The folder's own headers and sources, with those in its src, include and the like. Empty if there is no header.
std::optional<Library> library_in(const fs::path& folder);

/// The folder and those below it, as far as they are libraries. Examples, tests and chip makers' code are none.
std::vector<Library> libraries_below(const fs::path& folder);

/// Whether it holds examples, tests or libraries, whose programs come second to a repository's own.
bool is_side_folder(const fs::path& folder);
/// Whether it is named as those are that a build writes into.
bool is_output_folder(const fs::path& folder);
/// Whether it holds a chip maker's code, or a tool's files.
bool is_foreign_folder(const fs::path& folder);
/// Whether the path leads from `root` into or through such a folder.
bool lies_in_foreign_folder(const fs::path& path, const fs::path& root);

/// Puts those in `given` before the project's own, and those around it after. `repository` is the folder in which the
/// project was found, if it was searched for. Throws InputError.
void add_libraries(Project& project, const std::vector<std::string>& given, const fs::path& repository);

/// The project's doubts, without those about the settings of a library that none of `built_files` belongs to.
std::vector<Doubt> doubts_about_build(const Project& project, const std::vector<std::string>& built_files);

}  // namespace vfdsim
