#include "tools/builder/project/libraries.h"

#include <algorithm>
#include <fstream>

#include "sim/base/error.h"
#include "sim/base/text.h"

namespace vfdsim {
namespace {

bool is_called(const fs::path& folder, std::string_view names) {
  return std::ranges::count(split_words(names), to_lower(folder.filename().string())) > 0;
}

bool is_part_of_a_library(const fs::path& folder) {
  return is_called(folder, "src source sources utility include inc header headers");
}

bool holds_examples(const fs::path& folder) { return to_lower(folder.filename().string()).starts_with("example"); }
bool holds_no_library(const fs::path& folder) {
  return holds_examples(folder) || is_called(folder, "test tests extras doc docs");
}

template <typename T>
void append(std::vector<T>& list, const std::vector<T>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

/// The value after `key` at the start of a line of a settings file.
std::string setting_in(const fs::path& file, std::string_view key) {
  std::ifstream stream(file);
  for (std::string line; std::getline(stream, line);) {
    if (!trim(line).starts_with(key)) continue;
    const std::string_view value = trim(trim(line).substr(key.size()));
    const bool is_quoted = value.size() >= 2 && (value.front() == '"' || value.front() == '\'');
    return std::string(is_quoted ? value.substr(1, value.size() - 2) : value);
  }
  return "";
}

void add_part(Library& library, const fs::path& part, int depth) {
  const std::vector<fs::path> headers = files_in(part, {FileKind::kHeader}, depth);
  if (!headers.empty()) library.include_folders.push_back(part);
  append(library.headers, headers);
  append(library.sources, sources_in(part, depth));
}

void add_below(const fs::path& folder, int depth, std::vector<Library>& libraries) {
  const std::optional<Library> library = library_in(folder);
  if (library) libraries.push_back(*library);
  for (const fs::path& inner : depth > 0 ? folders_in(folder) : std::vector<fs::path>{}) {
    if (!(library && is_part_of_a_library(inner)) && !holds_no_library(inner) && !is_foreign_folder(inner) &&
        !is_output_folder(inner))
      add_below(inner, depth - 1, libraries);
  }
}

/// The sketchbook that the settings of arduino-cli or of an IDE name, or else the one in the usual place.
fs::path find_sketchbook() {
  if (const char* set = std::getenv("ARDUINO_DIRECTORIES_USER")) return set;
  const char* home_name = std::getenv("HOME");
  if (home_name == nullptr) return {};
  const fs::path home = home_name;
  for (const fs::path& folder :
       std::vector<fs::path>{setting_in(home / ".arduinoIDE/arduino-cli.yaml", "user:"),
                             setting_in(home / ".arduino15/arduino-cli.yaml", "user:"),
                             setting_in(home / ".arduino15/preferences.txt", "sketchbook.path="), home / "Arduino",
                             home / "sketchbook"}) {
    if (!folder.empty() && is_folder(folder / "libraries")) return folder;
  }
  return {};
}

/// The folder above the examples among which a program lies; or empty.
fs::path owner_of_example(fs::path folder) {
  for (; folder.has_relative_path(); folder = folder.parent_path()) {
    if (holds_examples(folder)) return folder.parent_path();
  }
  return {};
}

/// A folder named `libraries`, in the program's folder or a little above it.
fs::path libraries_folder_near(fs::path folder) {
  constexpr int kHighest = 3;
  for (int level = 0; level <= kHighest && folder.has_relative_path(); ++level, folder = folder.parent_path()) {
    if (fs::path found = find_as_windows_does(folder, "libraries"); !found.empty()) return found;
  }
  return {};
}

/// Adds the folders in which Python looks for modules. As on a board, it also looks in the `lib` of each.
void add_module_folders(Project& project, const std::vector<std::string>& given, const fs::path& repository) {
  const auto is_package = [](const fs::path& folder) { return is_file(folder / "__init__.py"); };
  std::vector<fs::path> roots;
  for (const fs::path& source : project.sources) roots.push_back(source.parent_path());
  for (const std::string& name : given) roots.push_back(made_absolute(name));
  append(roots, {owner_of_example(project.folder), repository});
  for (const std::string& name : given) {
    std::ranges::remove_copy_if(folders_in(made_absolute(name)), std::back_inserter(roots), is_package);
    if (is_package(name)) roots.push_back(fs::canonical(name).parent_path());
  }
  for (const fs::path& root : roots) {
    if (!root.empty()) append(project.include_folders, {root, root / "lib"});
  }
}

}  // namespace

bool is_side_folder(const fs::path& folder) {
  return holds_no_library(folder) || is_called(folder, "lib libs library libraries components managed_components");
}

bool is_output_folder(const fs::path& folder) { return is_called(folder, "build debug release"); }

bool is_foreign_folder(const fs::path& folder) {
  return is_called(folder, "cmsis middlewares rte node_modules venv __macosx __pycache__") ||
         folder.filename().string().ends_with("xx_HAL_Driver");
}

bool lies_in_foreign_folder(const fs::path& path, const fs::path& root) {
  const fs::path relative = path.lexically_relative(root);
  return std::any_of(relative.begin(), relative.end(), is_foreign_folder);
}

std::optional<Library> library_in(const fs::path& folder) {
  const fs::path description = folder / "library.properties";
  Library library{.folder = folder,
                  .name = setting_in(description, "name="),
                  .architectures = setting_in(description, "architectures="),
                  .is_archive = setting_in(description, "dot_a_linkage=") == "true"};
  // If a library has a library.properties and a src folder, the IDE builds only that folder.
  if (is_file(description)) add_part(library, folder / "src", kAnyDepth);
  if (!library.headers.empty()) return library;
  library.sources.clear();
  add_part(library, folder, 0);
  for (const fs::path& inner : folders_in(folder)) {
    if (is_part_of_a_library(inner)) add_part(library, inner, kAnyDepth);
  }
  return library.headers.empty() ? std::nullopt : std::optional(library);
}

std::vector<Library> libraries_below(const fs::path& folder) {
  constexpr int kDeepest = 4;
  std::vector<Library> libraries;
  if (!folder.empty()) add_below(made_absolute(folder), kDeepest, libraries);
  return libraries;
}

void add_libraries(Project& project, const std::vector<std::string>& given, const fs::path& repository) {
  for (const std::string& name : given) {
    if (!is_folder(name)) refuse("--lib {}: there is no such folder", name);
  }
  if (project.kind == Project::Kind::kPython) return add_module_folders(project, given, repository);
  std::vector<Library> libraries;
  for (const std::string& name : given) {
    const std::vector<Library> found = libraries_below(name);
    if (found.empty()) refuse("--lib {}: neither it nor a folder in it holds a header", name);
    append(libraries, found);
  }
  append(libraries, project.libraries);
  append(libraries, libraries_below(owner_of_example(project.folder)));
  append(libraries, libraries_below(libraries_folder_near(project.folder)));
  // Where a build file lists a project's parts, its other folders are no libraries. Nor is another sketch's folder.
  std::ranges::copy_if(libraries_below(repository), std::back_inserter(libraries), [&project](const Library& library) {
    return (project.mcu.empty() || !lies_in(library.folder / "", project.folder)) &&
           files_in(library.folder, {FileKind::kSketch}).empty();
  });
  if (project.kind == Project::Kind::kArduino) {
    if (const fs::path sketchbook = find_sketchbook(); !sketchbook.empty())
      add_below(made_absolute(sketchbook / "libraries"), 1, libraries);
  }
  // A driver is often published with a test sketch in a folder beside its files.
  if (!project.tabs.empty() && kind_of(project.tabs.front()) == FileKind::kSketch) {
    Library& above = libraries.emplace_back(Library{project.folder.parent_path()});
    add_part(above, above.folder, 0);
  }
  project.libraries = std::move(libraries);
}

std::vector<Doubt> doubts_about_build(const Project& project, const std::vector<std::string>& built_files) {
  std::vector<Doubt> doubts = project.doubts;
  for (const Library& library : project.libraries) {
    std::error_code ignored;
    const fs::path real = fs::weakly_canonical(library.folder, ignored);
    const auto is_its_own = [&real](const std::string& file) { return lies_in(file, real); };
    if (lies_in(project.folder / "", library.folder) || std::ranges::any_of(built_files, is_its_own)) continue;
    std::erase_if(doubts, [&](const Doubt& doubt) {
      return doubt.place && fs::path(doubt.place->file).parent_path() == library.folder;
    });
  }
  return doubts;
}

}  // namespace vfdsim
