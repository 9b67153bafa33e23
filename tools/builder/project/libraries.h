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
/// Whether it holds a chip maker's code, or what a build has made.
bool is_foreign_folder(const fs::path& folder);

/// Puts those in `given` before the project's own, and those around it after. `repository` is the folder in which the
/// project was found, if it was searched for. Throws InputError.
void add_libraries(Project& project, const std::vector<std::string>& given, const fs::path& repository);

}  // namespace vfdsim
