// One function for each kind of build file. Each adds what the file says to a project, and throws InputError.
#pragma once

#include <optional>

#include "tools/builder/project/project.h"

namespace vfdsim {

/// The MCU, clock and flags that `make` would use. Returns the sources that it would build; none if that is not known.
std::vector<fs::path> read_makefile(Project& project, const fs::path& file);

/// The flags in a folder's CMakeLists.txt. Returns the sources that it lists, unless that is not known.
std::optional<std::vector<fs::path>> read_cmake_lists(Project& project, const fs::path& folder);

/// The CONFIG_ macros of ESP-IDF, from the project's Kconfig files, sdkconfig.defaults and the sdkconfig `saved`.
/// `target` is the part, such as esp32c3, or empty if only those files can say.
void read_sdkconfig(Project& project, const fs::path& saved, std::string target);
/// The option that is on for a part: IDF_TARGET_ESP32C3 for esp32c3.
std::string target_option(std::string target);

/// The MCU, clock and flags in Atmel Studio's .cproj or .cppproj file. Returns the sources that it lists.
std::vector<fs::path> read_atmel_studio(Project& project, const fs::path& file);

/// The board and the libraries in arduino-cli's sketch.yaml. `mcu` is the one that the user has named, if any.
void read_sketch_yaml(Project& project, const fs::path& file, const std::string& mcu);

}  // namespace vfdsim
