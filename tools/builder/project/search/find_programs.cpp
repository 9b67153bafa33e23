#include "tools/builder/project/search/find_programs.h"

#include <algorithm>
#include <regex>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "tools/builder/index/python_index.h"
#include "tools/builder/project/layouts/layouts.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/settings/build_file.h"
#include "tools/builder/project/target.h"

namespace vfdsim {
namespace {

/// Only the programs of the first rank that has any are offered.
enum class Rank { kOwn, kInnerScript, kExample, kHostTool, kBinary };

bool is_entry(const SourceSurvey& survey) { return survey.has_main() || survey.is_sketch(); }

/// A tool for the author's computer includes nothing but the standard library.
bool may_be_firmware(const SourceSurvey& survey) {
  static const std::regex kStandard(R"(\w{1,20}|(std\w{1,9}|string|math|time|ctype|unistd|assert|errno|fcntl)\.h)");
  return !survey.functions.contains("main") || !std::ranges::all_of(survey.includes, [](const std::string& name) {
    return std::regex_match(name, kStandard);
  });
}

class Search {
 public:
  /// A thorough search goes deeper, and also into folders that are named as a build's are.
  explicit Search(bool is_thorough) : is_thorough_(is_thorough) {}

  void look_in(const fs::path& folder, Rank rank, int depth) {
    const int deepest = is_thorough_ ? 64 : 8;
    if (add_whole_folder(folder, rank, depth)) return;
    add_loose_sources(folder, rank);
    std::ranges::copy(files_in(folder, {FileKind::kPython}), std::back_inserter(scripts_));
    for (const fs::path& file : files_in(folder, {FileKind::kBinary})) found_[Rank::kBinary].push_back({file});
    for (const fs::path& inner : depth < deepest ? folders_in(folder) : std::vector<fs::path>{}) {
      if (!fs::is_symlink(inner) && !is_foreign_folder(inner) && (is_thorough_ || !is_output_folder(inner)))
        look_in(inner, is_side_folder(inner) ? Rank::kExample : rank, depth + 1);
    }
  }

  std::vector<ProgramFiles> best() {
    if (!found_.contains(Rank::kOwn)) add_scripts();
    return found_.empty() ? std::vector<ProgramFiles>{} : found_.begin()->second;
  }

 private:
  /// Whether the folder is one program's, so that nothing in it is another.
  bool add_whole_folder(const fs::path& folder, Rank rank, int depth) {
    // A library's platformio.ini is there to check it, and its programs are among its examples.
    const bool is_library = is_file(folder / "library.properties") || is_file(folder / "library.json");
    if ((is_platformio_project(folder) && !(is_library && is_folder(folder / "examples"))) ||
        is_cubemx_project(folder) || is_esp_idf_project(folder)) {
      found_[rank].push_back({folder});
      return true;
    }
    const std::vector<fs::path> tabs = main_tabs_in(folder);
    for (const fs::path& tab : tabs) found_[rank].push_back({tab});
    if (!tabs.empty()) return true;
    for (const char* name : {"code.py", "main.py"}) {
      if (!is_file(folder / name)) continue;
      found_[depth == 0 ? rank : std::max(rank, Rank::kInnerScript)].push_back({folder / name});
      has_python_main_ = true;
      return true;
    }
    return false;
  }

  void add_loose_sources(const fs::path& folder, Rank rank) {
    std::vector<std::pair<fs::path, Rank>> entries;
    std::vector<fs::path> others;
    for (const fs::path& file : files_in(folder, {FileKind::kC, FileKind::kCpp})) {
      const SourceSurvey survey = survey_source(file);
      if (is_entry(survey)) {
        entries.emplace_back(file, may_be_firmware(survey) ? rank : Rank::kHostTool);
      } else {
        others.push_back(file);
      }
    }
    for (const auto& [entry, its_rank] : entries) {
      ProgramFiles& files = found_[its_rank].emplace_back(others);
      files.insert(files.begin(), entry);
    }
  }

  /// Adds the scripts that reach the pins, themselves or through a neighbour, and that no other imports.
  void add_scripts() {
    if (has_python_main_ || scripts_.empty()) return;
    std::set<std::string> reaching{"machine", "board", "digitalio", "busio", "RPi", "gpiozero", "spidev"};
    std::set<std::string> imported;
    std::map<fs::path, std::set<std::string>> imports;
    PythonIndex index = index_python(scripts_);
    for (const fs::path& script : scripts_) {
      imports[script] = index.imports[script.lexically_normal()];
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
        found_[Rank::kExample].push_back({script});
    }
  }

  bool is_thorough_;
  std::map<Rank, std::vector<ProgramFiles>> found_;
  std::vector<fs::path> scripts_;
  bool has_python_main_ = false;
};

}  // namespace

std::vector<ProgramFiles> find_programs(const fs::path& folder) {
  for (const bool is_thorough : {false, true}) {
    Search search(is_thorough);
    search.look_in(folder, Rank::kOwn, 0);
    if (std::vector<ProgramFiles> programs = search.best(); !programs.empty()) return programs;
  }
  return {};
}

bool is_archive(const fs::path& file) {
  return is_listed(to_lower(file.extension().string()), ".zip .tar .gz .tgz .bz2 .xz .zst .7z .rar");
}

void refuse_without_program(const fs::path& folder, const std::string& name) {
  static const std::map<std::string, std::string> kLanguages{
      {".rs", "Rust"},   {".a51", "an 8051"}, {".asm", "assembly language"},
      {".bas", "BASIC"}, {".go", "Go"},       {".lua", "Lua"},
      {".v", "an FPGA"}, {".vhd", "an FPGA"}, {".uvproj", "Keil's 8051 or ARM compiler"},
      {".mcp", "a PIC"}};
  std::string hints;
  const std::vector<fs::path> files = files_in(folder, {FileKind::kOther, FileKind::kZip}, kAnyDepth);
  const auto shown = [&](const fs::path& file) { return printable(file.lexically_relative(folder).string()); };
  for (const fs::path& file : sources_in(folder, kAnyDepth)) read_text(file);  // refuses one that could not be searched
  for (const fs::path& file : files) {
    const std::string extension = to_lower(file.extension().string());
    if (kLanguages.contains(extension))
      refuse_lacking(name, fmt::format("{} ({})", kLanguages.at(extension), shown(file)));
    if (hints.size() > 1000) continue;
    if (is_archive(file)) hints += fmt::format("\n  {} is an archive: unpack it, and name its folder", shown(file));
    if (extension == ".txt" && kind_of(file.stem()) != FileKind::kOther)
      hints += fmt::format("\n  {} looks like a source: take the .txt off its name", shown(file));
  }
  refuse("{}: it holds no program: no .ino file, platformio.ini, main.py, or C file with main() or setup(){}", name,
         hints.empty() ? "\n  a driver alone needs a few lines that call it; give those, and this folder with --lib"
                       : hints);
}

}  // namespace vfdsim
