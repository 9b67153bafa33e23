#include <algorithm>

#include "sim/base/text.h"
#include "tools/builder/project/layouts/layouts.h"
#include "tools/builder/project/libraries.h"

namespace vfdsim {
namespace {

using Configuration = std::map<std::string, std::string>;

std::string text_if_any(const fs::path& file) { return is_file(file) ? read_source(file) : ""; }

void read_saved(const fs::path& file, Configuration& configuration) {
  const std::string text = text_if_any(file);
  for (const std::string_view line : split(text, '\n')) {
    const std::size_t sign = line.find('=');
    if (line.starts_with("CONFIG_") && sign != std::string_view::npos)
      configuration.emplace(line.substr(0, sign), line.substr(sign + 1));
    if (line.starts_with("# CONFIG_")) configuration.emplace(split_words(line).at(1), "n");
  }
}

/// Takes each option's first default that has no condition, or whose condition is one option that is on.
void read_defaults(const fs::path& kconfig, Configuration& configuration) {
  const std::string text = text_if_any(kconfig);
  std::string option;
  bool is_choice = false;
  for (const std::string_view line : split(text, '\n')) {
    const std::vector<std::string_view> words = split_words(line);
    if (words.empty()) continue;
    if (words[0] == "choice") is_choice = true;
    if (words.size() == 2 && words[0].ends_with("config")) {
      option = "CONFIG_" + std::string(words[1]);
      is_choice = false;
    }
    if (words[0] != "default" || words.size() < 2) continue;
    const bool has_condition = words.size() >= 4 && words[words.size() - 2] == "if";
    const auto condition = configuration.find("CONFIG_" + std::string(words.back()));
    if (has_condition && (condition == configuration.end() || condition->second != "y")) continue;
    if (!has_condition && words.size() > 2 && !words[1].starts_with('"')) continue;
    const std::string value(words[1].data(), has_condition ? words[words.size() - 3].end() : words.back().end());
    configuration.emplace(is_choice ? "CONFIG_" + value : option, is_choice ? "y" : value);
  }
}

/// Those that CMakeLists.txt names; or all, if it names them in a way that only CMake could follow.
std::vector<fs::path> sources_of_component(const fs::path& folder) {
  const std::string text = text_if_any(folder / "CMakeLists.txt");
  std::vector<fs::path> named;
  for (const std::string_view line : split(text, '\n')) {
    std::string code(line.substr(0, line.find('#')));
    std::ranges::replace_if(
        code, [](char c) { return c == '"' || c == '(' || c == ')' || c == ';'; }, ' ');
    for (const std::string_view word : split_words(code)) {
      if (word == "SRC_DIRS" || word.starts_with("GLOB")) return sources_in(folder, kAnyDepth);
      const fs::path file = is_compiled(word) ? find_as_windows_does(folder, word) : "";
      if (!file.empty()) named.push_back(file);
    }
  }
  return named.empty() ? sources_in(folder, kAnyDepth) : named;
}

}  // namespace

bool is_esp_idf_project(const fs::path& folder) {
  return std::ranges::any_of(sources_in(folder / "main", 1),
                             [](const fs::path& file) { return survey_source(file).functions.contains("app_main"); });
}

void read_sdkconfig(Project& project, const fs::path& saved) {
  Configuration configuration;
  read_saved(saved, configuration);
  read_saved(project.folder / "sdkconfig.defaults", configuration);
  if (configuration.emplace("CONFIG_IDF_TARGET", "\"esp32\"").first->second == "\"esp32\"") {
    const auto is_target = [](const std::string& macro) { return macro.starts_with("CONFIG_IDF_TARGET_"); };
    if (std::ranges::none_of(project.macros, is_target)) configuration.emplace("CONFIG_IDF_TARGET_ESP32", "y");
  }
  std::vector<fs::path> components = folders_in(project.folder / "components");
  components.insert(components.end(), {project.folder / "main", project.folder / "src"});
  for (const fs::path& component : components) {
    for (const char* name : {"Kconfig.projbuild", "Kconfig"}) read_defaults(component / name, configuration);
  }
  for (const auto& [name, value] : configuration) {
    if (value != "n") project.macros.push_back(name + '=' + (value == "y" ? "1" : value));
  }
}

Project read_esp_idf(const fs::path& folder) {
  const fs::path main = folder / "main";
  Project project{.title = "an ESP-IDF project",
                  .folder = folder,
                  .mcu = "esp32",
                  .sources = sources_of_component(main),
                  .include_folders = {main},
                  .libraries = libraries_below(folder)};
  std::set<fs::path> with_headers;
  for (const fs::path& header : files_in(main, {FileKind::kHeader}, kAnyDepth))
    with_headers.insert(header.parent_path());
  project.include_folders.insert(project.include_folders.end(), with_headers.begin(), with_headers.end());
  std::erase_if(project.libraries, [&](const Library& library) { return lies_in(library.folder / "", main); });
  for (Library& library : project.libraries) {
    library.is_archive = true;
    if (library.folder != folder && is_file(library.folder / "CMakeLists.txt"))
      library.sources = sources_of_component(library.folder);
  }
  read_sdkconfig(project, folder / "sdkconfig");
  return project;
}

}  // namespace vfdsim
