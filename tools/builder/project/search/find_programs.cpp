#include "tools/builder/project/search/find_programs.h"

#include <algorithm>
#include <regex>

#include "sim/base/text.h"
#include "tools/builder/project/layouts/layouts.h"
#include "tools/builder/project/libraries.h"

namespace vfdsim {
namespace {

enum class Standing { kOwn, kScript, kAside, kDoubtful, kBinary };

bool is_entry(const SourceSurvey& survey) { return survey.has_main() || survey.is_sketch(); }

/// A tool for the author's computer includes nothing but the standard library.
bool may_be_firmware(const SourceSurvey& survey) {
  static const std::regex kStandard(R"(\w{1,20}|(std\w{1,9}|string|math|time|ctype|unistd|assert|errno|fcntl)\.h)");
  return !survey.functions.contains("main") || !std::ranges::all_of(survey.includes, [](const std::string& name) {
    return std::regex_match(name, kStandard);
  });
}

/// The modules that a Python file imports.
std::set<std::string> imports_of(const fs::path& script) {
  static const std::regex kName(R"(\w{1,80})");
  std::set<std::string> names;
  const std::string text = read_source(script);
  for (const std::string_view line : split(text, '\n')) {
    if (!line.starts_with("import ") && !line.starts_with("from ")) continue;
    for (auto name = std::cregex_iterator(line.begin(), line.end(), kName); name != std::cregex_iterator(); ++name)
      names.insert(name->str());
  }
  return names;
}

class Search {
 public:
  void look_in(const fs::path& folder, Standing standing, int depth) {
    constexpr int kDeepest = 8;
    if (add_whole_folder(folder, standing, depth)) return;
    add_loose_sources(folder, standing);
    std::ranges::copy(files_in(folder, {FileKind::kPython}), std::back_inserter(scripts_));
    for (const fs::path& file : files_in(folder, {FileKind::kBinary})) found_[Standing::kBinary].push_back({file});
    for (const fs::path& inner : depth < kDeepest ? folders_in(folder) : std::vector<fs::path>{}) {
      if (!fs::is_symlink(inner) && !is_foreign_folder(inner))
        look_in(inner, is_side_folder(inner) ? Standing::kAside : standing, depth + 1);
    }
  }

  std::vector<ProgramFiles> best() {
    if (!found_.contains(Standing::kOwn)) add_scripts();
    return found_.empty() ? std::vector<ProgramFiles>{} : found_.begin()->second;
  }

 private:
  /// Whether the folder is one program's, so that nothing in it is another.
  bool add_whole_folder(const fs::path& folder, Standing standing, int depth) {
    // A library's platformio.ini is there to check it, and its programs are among its examples.
    const bool is_library = is_file(folder / "library.properties") || is_file(folder / "library.json");
    if ((is_platformio_project(folder) && !(is_library && is_folder(folder / "examples"))) ||
        is_cubemx_project(folder) || is_esp_idf_project(folder)) {
      found_[standing].push_back({folder});
      return true;
    }
    const std::vector<fs::path> tabs = main_tabs_in(folder);
    for (const fs::path& tab : tabs) found_[standing].push_back({tab});
    if (!tabs.empty()) return true;
    for (const char* name : {"code.py", "main.py"}) {
      if (!is_file(folder / name)) continue;
      found_[depth == 0 ? standing : std::max(standing, Standing::kScript)].push_back({folder / name});
      has_python_main_ = true;
      return true;
    }
    return false;
  }

  void add_loose_sources(const fs::path& folder, Standing standing) {
    std::vector<std::pair<fs::path, Standing>> entries;
    std::vector<fs::path> others;
    for (const fs::path& file : files_in(folder, {FileKind::kC, FileKind::kCpp})) {
      const SourceSurvey survey = survey_source(file);
      if (is_entry(survey)) {
        entries.emplace_back(file, may_be_firmware(survey) ? standing : Standing::kDoubtful);
      } else {
        others.push_back(file);
      }
    }
    for (const auto& [entry, its_standing] : entries) {
      ProgramFiles& files = found_[its_standing].emplace_back(others);
      files.insert(files.begin(), entry);
    }
  }

  /// Those that reach the pins, themselves or through a neighbour, and that no other imports.
  void add_scripts() {
    if (has_python_main_) return;
    std::set<std::string> reaching{"machine", "board", "digitalio", "busio", "RPi", "gpiozero", "spidev"};
    std::set<std::string> imported;
    std::map<fs::path, std::set<std::string>> imports;
    for (const fs::path& script : scripts_) {
      imports[script] = imports_of(script);
      imported.insert(imports[script].begin(), imports[script].end());
    }
    const auto reaches = [&](const fs::path& script) {
      return std::ranges::any_of(imports[script], [&](const std::string& name) { return reaching.contains(name); });
    };
    for (std::size_t before = 0; before != reaching.size();) {
      before = reaching.size();
      for (const fs::path& script : scripts_) {
        if (reaches(script))
          reaching.insert(script.stem() == "__init__" ? script.parent_path().filename() : script.stem());
      }
    }
    for (const fs::path& script : scripts_) {
      if (reaches(script) && !imported.contains(script.stem()) && script.stem() != "__init__")
        found_[Standing::kAside].push_back({script});
    }
  }

  std::map<Standing, std::vector<ProgramFiles>> found_;
  std::vector<fs::path> scripts_;
  bool has_python_main_ = false;
};

}  // namespace

std::vector<ProgramFiles> find_programs(const fs::path& folder) {
  Search search;
  search.look_in(folder, Standing::kOwn, 0);
  return search.best();
}

}  // namespace vfdsim
