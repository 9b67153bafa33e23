// Sketches and loose files, and the build files that may lie beside them.
#include <algorithm>

#include "sim/base/text.h"
#include "tools/builder/project/layouts/layouts.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/settings/build_file.h"
#include "tools/builder/project/settings/readers.h"

namespace vfdsim {
namespace {

bool always_defines_setup(const fs::path& file) { return survey_source(file).sure_functions.contains("setup"); }

}  // namespace

std::vector<fs::path> main_tabs_in(const fs::path& folder) {
  std::vector<fs::path> tabs = files_in(folder, {FileKind::kSketch});
  if (const auto named = std::ranges::find(tabs, folder.filename(), &fs::path::stem); named != tabs.end())
    return {*named};
  std::vector<fs::path> mains;
  std::ranges::copy_if(tabs, std::back_inserter(mains), always_defines_setup);
  const auto may_define_setup = [](const fs::path& tab) { return survey_source(tab).functions.contains("setup"); };
  if (mains.empty()) std::ranges::copy_if(tabs, std::back_inserter(mains), may_define_setup);
  return mains.empty() ? tabs : mains;
}

Project read_sketch(const fs::path& main_tab) {
  const fs::path folder = main_tab.parent_path();
  Project project{.kind = Project::Kind::kArduino,
                  .folder = folder,
                  .tabs = {main_tab},
                  .include_folders = {folder},
                  .compiles_every_source = true};
  // A folder may hold several sketches side by side, which cannot be built as one.
  const bool is_whole = always_defines_setup(main_tab);
  const auto belongs = [&](const fs::path& file) {
    return file != main_tab && !(is_whole && always_defines_setup(file));
  };
  std::ranges::copy_if(files_in(folder, {FileKind::kSketch}), std::back_inserter(project.tabs), belongs);
  // arduino-cli sorts the other tabs by their bytes, so capitals come first.
  std::sort(project.tabs.begin() + 1, project.tabs.end());
  std::ranges::copy_if(sources_in(folder), std::back_inserter(project.sources), belongs);
  std::ranges::copy(sources_in(find_as_windows_does(folder, "src"), kAnyDepth), std::back_inserter(project.sources));
  return project;
}

Project read_sources(const std::vector<fs::path>& files) {
  Project project{.folder = files.front().parent_path()};
  for (const fs::path& file : files) {
    if (kind_of(file) != FileKind::kHeader) project.sources.push_back(file);
    const fs::path folder = file.parent_path();
    project.include_folders.push_back(folder);
    for (const fs::path& root : {folder, folder.parent_path()}) {
      for (const char* name : {"include", "inc", "header"}) {
        if (const fs::path found = find_as_windows_does(root, name); !found.empty())
          project.include_folders.push_back(found);
      }
    }
  }
  return project;
}

void read_build_file(Project& project, bool takes_sources) {
  fs::path studio;
  for (const fs::path& file : files_in(project.folder, {FileKind::kOther})) {
    if (is_listed(to_lower(file.extension().string()), ".cproj .cppproj")) studio = file;
  }
  fs::path makefile = find_as_windows_does(project.folder, "Makefile");
  if (!is_file(makefile) && project.mcu.empty())
    makefile = find_as_windows_does(project.folder.parent_path(), "Makefile");
  Project read = project;
  std::vector<fs::path> sources;
  if (!studio.empty()) {
    sources = read_atmel_studio(read, studio);
  } else if (is_file(makefile)) {
    sources = read_makefile(read, makefile);
    if (read.title.empty() && !read.mcu.empty()) read.title = "a program, built as its Makefile says";
  } else {
    sources = read_cmake_lists(read, project.folder).value_or(sources);
  }
  // A build file that lists another main function is another program's.
  const auto has_main = [](const fs::path& file) { return survey_source(file).has_main(); };
  const auto main = std::ranges::find_if(sources, has_main);
  if (main != sources.end() && std::ranges::find_first_of(project.sources, sources) == project.sources.end()) return;
  project = std::move(read);
  if (!takes_sources || main == sources.end()) return;
  std::erase_if(sources, [&](const fs::path& file) {
    return lies_in_foreign_folder(file, project.folder) ||
           (has_main(file) && std::ranges::count(project.sources, file) == 0);
  });
  project.sources = sources;
  project.compiles_every_source = true;
}

void find_entry_point(Project& project) {
  if (!project.tabs.empty()) return;
  fs::path with_loop;
  for (const fs::path& source : project.sources) {
    const SourceSurvey survey = survey_source(source);
    if (survey.sure_functions.contains("main") || survey.sure_functions.contains("app_main")) return;
    if (survey.functions.contains("loop")) with_loop = source;
  }
  if (with_loop.empty()) return;
  project.kind = Project::Kind::kArduino;
  if (kind_of(with_loop) != FileKind::kCpp) return;
  project.tabs = {with_loop};
  std::erase(project.sources, with_loop);
}

}  // namespace vfdsim
