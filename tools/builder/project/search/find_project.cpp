#include "tools/builder/project/search/find_project.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "tools/builder/project/layouts/layouts.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/search/find_programs.h"
#include "tools/builder/project/search/unzip.h"
#include "tools/builder/project/settings/build_file.h"
#include "tools/builder/project/settings/readers.h"
#include "tools/builder/project/target.h"

namespace vfdsim {
namespace {

/// Turns a request into a Project.
class Finder {
 public:
  Finder(const ProgramRequest& request, const std::vector<fs::path>& places)
      : request_(request),
        name_(request.programs.front()),
        places_(places),
        first_(places.front()),
        mcu_(to_lower(request.mcu)) {}

  Project find() const {
    ProgramFiles files = is_folder(first_) ? only_program() : ProgramFiles{first_};
    const fs::path found = files.front();
    files.insert(files.end(), places_.begin() + 1, places_.end());
    Project project = read(files);
    project.name = name_;
    if (!request_.environment.empty() && !is_platformio_project(found))
      refuse("--env is for a PlatformIO project's folder, which {} is not", name_);
    if (project.kind == Project::Kind::kBinary) {
      if (found == made_absolute(name_)) project.sources = {name_};
      project.mcu = mcu_;
    } else {
      if (project.kind != Project::Kind::kPython) find_entry_point(project);
      add_libraries(project, request_.libraries, repository());
      complete(project);
    }
    if (is_folder(first_)) say_where(project, found);
    return project;
  }

 private:
  void complete(Project& project) const {
    if (project.kind == Project::Kind::kOwnMain && project.mcu.empty())
      read_build_file(project, is_folder(first_) && places_.size() == 1);
    project.macros.insert(project.macros.end(), request_.defines.begin(), request_.defines.end());
    if (project.kind == Project::Kind::kPython) {
      project.mcu = mcu_;
      return;
    }
    choose_target(project, mcu_);
    if (project.mcu == "stm32" && project.hal_headers.empty()) read_hal_configuration(project);
    // The Arduino cores for these two hand the flags in this file to the compiler.
    const fs::path options = project.folder / "build_opt.h";
    if (!project.tabs.empty() && is_listed(project.mcu, "esp32 stm32") && is_file(options))
      import_flags(project, split_as_shell(read_text(options)), {options, 1}, project.folder);
    classify_flags(project, request_.defines);
  }

  /// The folder or the ZIP that was named.
  fs::path repository() const {
    if (!zip_in_name(name_).empty()) {
      fs::path root = first_;
      while (root.has_relative_path() && root.filename() != kUnzipped) root = root.parent_path();
      return root;
    }
    return is_folder(first_) ? first_ : fs::path();
  }

  /// The path as the user would type it.
  std::string name_of(const fs::path& path) const {
    return path == first_ ? name_ : (fs::path(name_) / path.lexically_relative(first_)).lexically_normal().string();
  }

  void say_where(Project& project, const fs::path& found) const {
    const bool is_plain = project.kind == Project::Kind::kPython || kind_of(found) == FileKind::kSketch;
    if (project.title.empty() && is_plain && found.parent_path() == first_ && is_folder(name_)) return;
    if (project.title.empty()) project.title = kind_of(found) == FileKind::kSketch ? "a sketch" : "a program";
    project.title = fmt::format("{}: {}", name_of(found), project.title);
  }

  ProgramFiles only_program() const {
    const std::vector<ProgramFiles> programs = find_programs(first_);
    if (programs.size() == 1) return programs.front();
    if (programs.empty()) refuse_without_program(first_, name_);
    constexpr std::size_t kMostListed = 40;
    std::string commands;
    for (std::size_t at = 0; at < std::min(programs.size(), kMostListed); ++at)
      commands += "\n  " + command_for(programs[at]);
    if (programs.size() > kMostListed) commands += fmt::format("\n  and {} more", programs.size() - kMostListed);
    refuse("{} holds {} programs; name one, with your other options:{}", name_, programs.size(), commands);
  }

  std::string command_for(const ProgramFiles& files) const {
    std::string command = "vfdsim firmware";
    for (const fs::path& file : files) command += ' ' + printable(quoted_for_shell(name_of(file)));
    return command + libraries_for(files);
  }

  /// A program that is named by itself does not see the libraries in the rest of its repository, so it may need --lib.
  std::string libraries_for(const ProgramFiles& files) const {
    if (!is_folder(name_) || is_folder(files.front()) || kind_of(files.front()) == FileKind::kBinary) return "";
    Project alone = read(files);
    Project found = alone;
    add_libraries(alone, {}, {});
    add_libraries(found, {}, first_);
    const auto is_seen_alone = [&alone](const Library& library) {
      return std::ranges::count(alone.libraries, library.folder, &Library::folder) > 0 ||
             std::ranges::count(alone.include_folders, library.folder) > 0;
    };
    const bool needs_it = alone.kind == Project::Kind::kPython ? alone.folder != first_
                                                               : !std::ranges::all_of(found.libraries, is_seen_alone);
    return needs_it ? " --lib " + printable(quoted_for_shell(name_)) : "";
  }

  Project read(const ProgramFiles& files) const {
    const fs::path& main = files.front();
    if (!is_folder(main) && (kind_of(main) == FileKind::kOther || kind_of(main) == FileKind::kBinary)) {
      if (is_archive(main))
        refuse("{}: it is an archive that vfdsim does not open; unpack it, and name its folder", main.string());
      if (files.size() > 1)
        refuse("an AVR runs one sketch, ELF file or HEX file; {} is one too many", request_.programs.back());
      return {.kind = Project::Kind::kBinary, .sources = files};
    }
    for (const fs::path& file : files) {
      if (!is_folder(file)) read_source(file);  // refuses what a compiler could not read
    }
    if (kind_of(main) == FileKind::kPython) return read_python(files);
    ProgramFiles loose;
    std::optional<Project> project;
    for (const fs::path& file : files) {
      if (!is_folder(file) && (is_compiled(file) || kind_of(file) == FileKind::kHeader)) {
        loose.push_back(file);
      } else if (!project) {
        project = read_whole(file);
      } else if (std::ranges::count(project->tabs, file) == 0) {
        refuse("{}: only one sketch can run at a time, with any C and C++ files", file.string());
      }
    }
    if (!project) return read_sources(loose);
    if (!loose.empty()) {
      const Project more = read_sources(loose);
      std::ranges::copy(more.sources, std::back_inserter(project->sources));
      std::ranges::copy(more.include_folders, std::back_inserter(project->include_folders));
    }
    return *project;
  }

  Project read_whole(const fs::path& path) const {
    if (is_platformio_project(path)) return read_platformio(path, request_.environment, mcu_, name_of(path));
    if (is_cubemx_project(path)) return read_cubemx(path);
    if (is_esp_idf_project(path)) return read_esp_idf(path);
    const std::vector<fs::path> tabs = is_folder(path) ? main_tabs_in(path) : std::vector{path};
    if (tabs.size() != 1 || kind_of(tabs.front()) != FileKind::kSketch)
      refuse("{}: name only C and C++ files, and at most one sketch", path.string());
    Project project = read_sketch(tabs.front());
    for (const char* name : {"sketch.yaml", "sketch.yml"}) {
      if (is_file(project.folder / name) && project.mcu.empty()) read_sketch_yaml(project, project.folder / name, mcu_);
    }
    return project;
  }

  static Project read_python(const ProgramFiles& files) {
    for (const fs::path& file : files) {
      if (kind_of(file) != FileKind::kPython) refuse("{} cannot be part of a Python program", file.string());
    }
    return {.kind = Project::Kind::kPython, .folder = files.front().parent_path(), .sources = files};
  }

  const ProgramRequest& request_;
  std::string name_;
  std::vector<fs::path> places_;
  fs::path first_;
  std::string mcu_;
};

}  // namespace

Project find_project(const ProgramRequest& request, std::vector<fs::path> places) {
  std::ranges::transform(places, places.begin(), made_absolute);
  fs::path& first = places.front();
  // A project's own file stands for its folder.
  if (is_file(first) && (first.filename() == "platformio.ini" || first.extension() == ".ioc"))
    first = first.parent_path();
  return Finder(request, places).find();
}

}  // namespace vfdsim
