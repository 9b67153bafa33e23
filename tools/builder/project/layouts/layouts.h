// The ways in which programs lie on a disk. Each function reads only, and throws InputError.
#pragma once

#include "tools/builder/project/project.h"

namespace vfdsim {

/// The main tabs of the sketches that lie right in the folder: one, unless several lie side by side.
std::vector<fs::path> main_tabs_in(const fs::path& folder);
Project read_sketch(const fs::path& main_tab);

/// C and C++ files, wherever they lie.
Project read_sources(const std::vector<fs::path>& files);
/// Sets the kind by the functions that the sources define. A C++ file with setup() and loop() becomes the tab.
void find_entry_point(Project& project);

bool is_platformio_project(const fs::path& folder);
/// `environment` and `mcu` may be empty. `command` names the project, for a list of its environments.
Project read_platformio(const fs::path& folder, const std::string& environment, const std::string& mcu,
                        const std::string& command);

bool is_cubemx_project(const fs::path& folder);
Project read_cubemx(const fs::path& folder);
/// The crystal and the HAL's modules, from the configuration header in the project's include folders.
void read_hal_configuration(Project& project);

bool is_esp_idf_project(const fs::path& folder);
Project read_esp_idf(const fs::path& folder);
/// Follows the CMakeLists.txt of an ESP-IDF project's `main` component, and of each library that has one.
void read_components(Project& project, const fs::path& main);

/// Follows the build file of C and C++ files or of a CubeMX project: Atmel Studio's, a Makefile, or CMakeLists.txt.
/// With `takes_sources`, that file also says which sources are built.
void read_build_file(Project& project, bool takes_sources);

}  // namespace vfdsim
