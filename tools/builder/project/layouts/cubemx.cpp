#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "sim/base/text.h"
#include "tools/builder/project/layouts/layouts.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/settings/build_file.h"

namespace vfdsim {
namespace {

fs::path file_ending_in(const fs::path& folder, std::string_view ending) {
  for (const fs::path& file : files_in(folder, {FileKind::kOther, FileKind::kHeader})) {
    if (to_lower(file.filename().string()).ends_with(ending)) return file;
  }
  return {};
}

/// CubeMX has put Src and Inc into Core since its version 5.
fs::path core_of(const fs::path& folder) {
  const fs::path core = find_as_windows_does(folder, "Core");
  return core.empty() || find_as_windows_does(core, "Src").empty() ? folder : core;
}

/// The stand-ins do the work of these.
bool is_start_up_code(const fs::path& file) {
  const std::string name = to_lower(file.stem().string());
  return kind_of(file) == FileKind::kAssembly || name.starts_with("system_stm32") || name.starts_with("startup_") ||
         name == "syscalls" || name == "sysmem" || name.find("_hal_timebase_") != std::string::npos;
}

std::string first_match(const fs::path& file, const std::regex& pattern) {
  const std::string text = is_file(file) ? read_text(file) : "";
  std::smatch found;
  return std::regex_search(text, found, pattern) ? found.str(1) : "";
}

/// The macro that names the part, such as STM32F103xB. Each IDE keeps it in a file of its own.
std::string part_macro(const fs::path& folder) {
  static const std::regex kMacro(R"((?:\b|-D)(STM32[A-Z]\w{3}x[A-Zx])\b)");
  for (const fs::path& file : {folder / ".mxproject", folder / ".cproject", folder / "Makefile"}) {
    if (std::string macro = first_match(file, kMacro); !macro.empty()) return macro;
  }
  return "";
}

/// CubeIDE lists the macros of each configuration in .cproject, and builds the first by default.
void read_cube_ide(Project& project) {
  static const std::regex kValue(R"re(value="([^"]{1,200})")re");
  const fs::path file = project.folder / ".cproject";
  const std::string text = is_file(file) ? read_text(file) : "";
  const std::size_t c_compiler = text.find("c.compiler.option.definedsymbols");
  const std::size_t start = text.find("\"definedSymbols\"", c_compiler == std::string::npos ? 0 : c_compiler);
  if (start == std::string::npos) return;
  const std::string list = text.substr(start, text.find("option>", start) - start);
  for (auto each = std::sregex_iterator(list.begin(), list.end(), kValue); each != std::sregex_iterator(); ++each) {
    // Older projects also list __weak and __packed, which the stand-ins define themselves.
    if (!each->str(1).starts_with("__"))
      import_flags(project, {"-D" + replaced(each->str(1), "&quot;", "\"")}, {file, 1}, project.folder);
  }
}

void add_crystal(Project& project, const std::string& hertz) {
  const auto is_crystal = [](const std::string& macro) { return macro.starts_with("VFDSIM_HSE="); };
  if (!hertz.empty() && std::ranges::none_of(project.macros, is_crystal))
    project.macros.push_back("VFDSIM_HSE=" + hertz);
}

}  // namespace

bool is_cubemx_project(const fs::path& folder) {
  const fs::path core = core_of(folder);
  return !sources_in(find_as_windows_does(core, "Src")).empty() &&
         (!file_ending_in(folder, ".ioc").empty() ||
          !file_ending_in(find_as_windows_does(core, "Inc"), "xx_hal_conf.h").empty());
}

void read_hal_configuration(Project& project) {
  static const std::regex kFrequency(R"(\d{6,9})");
  static const std::regex kModule(R"(HAL_(\w{1,20})_MODULE_ENABLED)");
  std::erase_if(project.sources, is_start_up_code);
  for (Library& library : project.libraries) std::erase_if(library.sources, is_start_up_code);
  for (const fs::path& folder : project.include_folders) {
    const fs::path header = file_ending_in(folder, "xx_hal_conf.h");
    if (header.empty()) continue;
    const std::string name = to_lower(header.filename().string());
    for (const auto& [macro, value] : survey_source(header).macros) {
      std::smatch found;
      if (macro == "HSE_VALUE" && std::regex_search(value, found, kFrequency)) add_crystal(project, found.str());
      if (std::regex_match(macro, found, kModule))
        project.hal_headers.push_back(replaced(name, "conf.h", to_lower(found.str(1)) + ".h"));
    }
    return;
  }
}

Project read_cubemx(const fs::path& folder) {
  static const std::regex kPart(R"(Mcu\.UserName=(\w{1,30}))");
  static const std::regex kCrystal(R"(RCC\.HSE_VALUE=(\d{6,9}))");
  const fs::path core = core_of(folder);
  const fs::path sources = find_as_windows_does(core, "Src");
  const fs::path settings = file_ending_in(folder, ".ioc");
  const std::string part = first_match(settings, kPart);
  Project project{.title = "a CubeMX project" + (part.empty() ? "" : " for the " + part),
                  .folder = folder,
                  .mcu = "stm32",
                  .sources = sources_in(sources, kAnyDepth),
                  .include_folders = {sources},
                  .libraries = libraries_below(folder)};
  if (const fs::path headers = find_as_windows_does(core, "Inc"); !headers.empty())
    project.include_folders.insert(project.include_folders.begin(), headers);
  if (const std::string macro = part_macro(folder); !macro.empty()) project.macros.push_back(macro);
  read_cube_ide(project);
  read_build_file(project, true);
  read_hal_configuration(project);
  add_crystal(project, first_match(settings, kCrystal));
  return project;
}

}  // namespace vfdsim
