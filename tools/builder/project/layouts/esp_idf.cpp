#include <algorithm>

#include "tools/builder/project/layouts/layouts.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/settings/readers.h"

namespace vfdsim {

bool is_esp_idf_project(const fs::path& folder) {
  return std::ranges::any_of(sources_in(folder / "main", 1),
                             [](const fs::path& file) { return survey_source(file).functions.contains("app_main"); });
}

void read_components(Project& project, const fs::path& main) {
  const std::optional<std::vector<fs::path>> listed = read_cmake_lists(project, main);
  project.sources = listed.value_or(project.sources);
  project.compiles_every_source = listed.has_value();
  // Reading a component may add libraries, so neither an iterator nor a reference would stay valid.
  for (std::size_t at = 0, count = project.libraries.size(); at < count; ++at) {
    const fs::path folder = project.libraries[at].folder;
    if (folder == project.folder) continue;
    if (const auto sources = read_cmake_lists(project, folder)) project.libraries[at].sources = *sources;
  }
}

Project read_esp_idf(const fs::path& folder) {
  const fs::path main = folder / "main";
  Project project{.title = "an ESP-IDF project",
                  .folder = folder,
                  .mcu = "esp32",
                  .sources = sources_in(main, kAnyDepth),
                  .include_folders = {main},
                  .libraries = libraries_below(folder)};
  std::set<fs::path> with_headers;
  for (const fs::path& header : files_in(main, {FileKind::kHeader}, kAnyDepth))
    with_headers.insert(header.parent_path());
  project.include_folders.insert(project.include_folders.end(), with_headers.begin(), with_headers.end());
  std::erase_if(project.libraries, [&](const Library& library) { return lies_in(library.folder / "", main); });
  read_cmake_lists(project, folder);
  for (Library& library : project.libraries) library.is_archive = true;
  read_sdkconfig(project, folder / "sdkconfig", "");
  read_components(project, main);
  return project;
}

}  // namespace vfdsim
