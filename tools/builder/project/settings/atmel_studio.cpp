// Atmel Studio writes its project files itself, with each element on a line of its own.
#include <algorithm>
#include <array>
#include <regex>

#include "sim/base/text.h"
#include "tools/builder/project/settings/build_file.h"
#include "tools/builder/project/settings/readers.h"

namespace vfdsim {
namespace {

constexpr std::string_view kHarmlessStudioSettings =
    "common.Device common.outputfiles.* compiler.warnings.* compiler.optimization.DebugLevel "
    "compiler.optimization.Prepare* compiler.miscellaneous.Verbose compiler.miscellaneous.DoNotDelete* assembler.* "
    "linker.general.GenerateMAPFile linker.optimization.GarbageCollect* linker.libraries.LibrarySearchPaths";

/// In a flag, % stands for the setting's value.
constexpr std::array<std::pair<std::string_view, std::string_view>, 12> kStudioFlags{{
    {"compiler.symbols.DefSymbols", "'-D%'"},
    {"compiler.directories.IncludePaths", "'-I%'"},
    {"compiler.optimization.level compiler.optimization.OtherFlags", "%"},
    {"compiler.miscellaneous.OtherFlags linker.miscellaneous.LinkerFlags", "%"},
    {"compiler.general.ChangeDefaultCharTypeUnsigned", "-funsigned-char"},
    {"compiler.general.ChangeDefaultBitFieldUnsigned", "-funsigned-bitfields"},
    {"compiler.general.SubroutinesFunctionPrologue", "-mcall-prologues"},
    {"compiler.optimization.PackStructureMembers", "-fpack-struct"},
    {"compiler.optimization.AllocateBytesNeededForEnum", "-fshort-enums"},
    {"common.optimization.RelaxBranches", "-mrelax"},
    {"linker.general.UseVprintfLibrary", "-Wl,-u,vfprintf"},
    {"linker.libraries.Libraries", "-l%"},
}};

void take_studio_setting(Project& project, const std::string& key, std::string value, const SourceLine& place) {
  // A path that begins with a variable leads into Studio's own device packs.
  if (value == "False" || value.starts_with("%24(Pack") || is_listed(key, kHarmlessStudioSettings)) return;
  const auto* known = std::ranges::find_if(kStudioFlags, [&](const auto& each) { return is_listed(key, each.first); });
  if (known == kStudioFlags.end()) return doubt_setting(project, place, key);
  if (key.ends_with("level")) value = replaced(value.substr(value.find('(') + 1), ")", "");  // "Optimize (-O1)"
  if (key.ends_with("Libraries") && value.starts_with("lib")) value = fs::path(value.substr(3)).stem();
  value = replaced(replaced(replaced(value, "%24(ProjectDir)", ".."), "%24", "$"), "&quot;", "\"");
  // The compiler runs in the folder Debug or Release, which may not exist yet.
  if (key.ends_with("Paths") && value.starts_with("..")) value.erase(0, 1);
  import_flags(project, split_as_shell(replaced(std::string(known->second), "%", value)), place,
               fs::path(place.file).parent_path());
}

}  // namespace

std::vector<fs::path> read_atmel_studio(Project& project, const fs::path& file) {
  static const std::regex kElement(R"(<([\w.]{1,100})([^<>]{0,300})>([^<]{0,1000}))");
  const fs::path folder = file.parent_path();
  const std::string text = read_text(file);
  // Which configuration is active is not in this file, so the folder that a build has left must tell.
  const bool is_debug =
      text.find("'Release'") == std::string::npos || (is_folder(folder / "Debug") && !is_folder(folder / "Release"));
  const std::string configuration = is_debug ? "Debug" : "Release";
  project.title = "an Atmel Studio project, taken in its configuration " + configuration;
  project.code_flags = {"-O0", "-fno-lto"};
  std::vector<fs::path> sources;
  std::string key;
  bool applies = true;
  SourceLine place{file, 1};
  for (auto each = std::sregex_iterator(text.begin(), text.end(), kElement); each != std::sregex_iterator(); ++each) {
    const std::string name = each->str(1);
    const std::string attributes = each->str(2);
    const std::string value(trim(each->str(3)));
    place.line += static_cast<int>(std::count(each->prefix().first, each->prefix().second, '\n'));
    if (name == "PropertyGroup")
      applies = attributes.empty() || attributes.find('\'' + configuration + '\'') != std::string::npos;
    if (name == "avrdevice") project.mcu = to_lower(value);
    if (const std::vector<std::string_view> parts = split(attributes, '"'); name == "Compile" && parts.size() > 1)
      sources.push_back(find_as_windows_does(folder, replaced(std::string(parts[1]), "%20", " ")));
    if (name.starts_with("avrgcc")) key = name.substr(name.find('.') + 1);
    if (applies && !value.empty() && (name.starts_with("avrgcc") || name == "Value"))
      take_studio_setting(project, key, value, place);
    if (applies && !value.empty() && is_listed(name, "PreBuildEvent ExternalMakeFilePath CustomCompilationSetting"))
      doubt_setting(project, place, name);
    place.line += static_cast<int>(std::count((*each)[0].first, (*each)[0].second, '\n'));
  }
  project.hertz = extract_cpu_clock(project);
  std::erase_if(sources, [](const fs::path& source) { return !is_compiled(source); });
  return sources;
}

}  // namespace vfdsim
