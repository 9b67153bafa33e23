#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <nlohmann/json.hpp>
#include <regex>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/mcu/host/platform.h"
#include "tools/builder/project/layouts/layouts.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/settings/build_file.h"
#include "tools/builder/project/settings/platformio_ini.h"
#include "tools/builder/project/settings/readers.h"
#include "tools/builder/project/target.h"

namespace vfdsim {
namespace {

/// These keys are about uploading, tests, or the flash's layout. A library that `lib_ldf_mode` would find is found
/// anyway.
constexpr std::string_view kHarmlessKeys =
    "name description extends targets upload_* monitor_* debug_* test_* check_* custom_* lib_ldf_mode lib_compat_mode "
    "board_upload.* board_fuses.* board_hardware.* board_bootloader.* board_debug.* board_build.partitions "
    "board_build.filesystem* board_build.flash_* board_build.f_flash board_f_flash board_flash_mode "
    "board_build.embed_* "
    "board_build.psram* board_build.memory_type board_build.arduino.memory_type board_build.arduino.partitions "
    "core_dir "
    "build_dir build_cache_dir cache_dir data_dir packages_dir platforms_dir shared_dir workspace_dir globallib_dir";
/// The stand-ins replace the core and the toolchain that these choose.
constexpr std::string_view kKeysHarmlessOffTheAvr =
    "platform_packages board_build.core board_build.ldscript board_build.stm32cube.*";

/// One [env:NAME].
class Environment {
 public:
  Environment(const PlatformioIni& ini, std::string name) : ini_(&ini), name_(std::move(name)) {}

  const std::string& name() const { return name_; }
  std::string value(const std::string& key) const { return ini_->value("env:" + name_, key); }
  std::vector<std::string> list(const std::string& key) const { return ini_->list("env:" + name_, key); }
  SourceLine place(const std::string& key) const { return ini_->place("env:" + name_, key); }
  std::string board() const { return to_lower(value("board")); }

  /// As --mcu would say; for one that vfdsim lacks, the environment's own word.
  std::string mcu() const {
    const std::string platform = to_lower(value("platform"));
    const std::string part = to_lower(value("board_build.mcu"));
    const auto is = [&platform](std::string_view word) { return platform.find(word) != std::string::npos; };
    if (is("espressif32")) return "esp32";
    if (is("espressif8266")) return "esp8266";
    if (is("ststm32")) return "stm32";
    if (is("raspberrypi")) return "rp2040";
    if (!is("atmelavr")) return platform.empty() ? board() : platform;
    const AvrBoard* known = find_avr_board(board());
    if (known != nullptr && (part.empty() || is_same_avr(part, std::string(known->mcu))))
      return std::string(known->mcu);
    return part.empty() ? board() : part;
  }

  std::int64_t hertz() const {
    constexpr std::int64_t kMegahertz = 1'000'000;
    const std::string stated = value("board_build.f_cpu");
    if (!stated.empty()) return parse_integer(stated.substr(0, stated.find_first_of("uUlL"))).value_or(0);
    if (const AvrBoard* known = find_avr_board(board())) return known->megahertz * kMegahertz;
    if (board().starts_with("atmega")) return 16 * kMegahertz;
    return board().starts_with("attiny") && !board().starts_with("attiny13") ? 8 * kMegahertz : 0;
  }

  /// Environments that differ only in how they upload are one program.
  std::string build_settings() const {
    std::string all = fmt::format("{} {}", mcu(), hertz());
    for (const char* key :
         {"board", "framework", "build_flags", "build_unflags", "build_src_flags", "build_src_filter", "lib_ignore"})
      all += '\n' + value(key);
    return all;
  }

 private:
  const PlatformioIni* ini_;
  std::string name_;
};

/// Keeps those that `fits`, unless none does.
void prefer(std::vector<Environment>& environments, const std::function<bool(const Environment&)>& fits) {
  if (std::ranges::any_of(environments, fits)) std::erase_if(environments, std::not_fn(fits));
}

Environment choose_environment(const PlatformioIni& ini, const std::string& wanted, const std::string& mcu,
                               const std::string& name) {
  const std::vector<std::string>& all = ini.environments();
  if (all.empty()) refuse("{}: its platformio.ini has no [env:NAME]", name);
  if (!wanted.empty()) {
    if (std::ranges::count(all, wanted) > 0) return {ini, wanted};
    refuse("--env {}: {} has no such environment, but {}", wanted, name, fmt::join(all, ", "));
  }
  const std::vector<std::string> defaults = ini.list("platformio", "default_envs");
  std::vector<Environment> choices;
  choices.reserve(all.size());
  for (const std::string& each : all) choices.emplace_back(ini, each);
  prefer(choices, [&](const Environment& each) { return each.mcu() == mcu; });
  prefer(choices, [&](const Environment& each) { return std::ranges::count(defaults, each.name()) > 0; });
  prefer(choices, [](const Environment& each) { return is_known_mcu(each.mcu()); });
  const std::string first = choices.front().build_settings();
  if (std::ranges::all_of(choices, [&](const Environment& each) { return each.build_settings() == first; }))
    return choices.front();
  std::string commands;
  for (const Environment& each : choices)
    commands += fmt::format("\n  vfdsim firmware {} --env {}", quoted_for_shell(name), quoted_for_shell(each.name()));
  refuse("{} has {} environments, and no single default; name one:{}", name, choices.size(), commands);
}

/// A line that begins with ! is a command that prints flags. It is not run.
Words flags_in_text(Project& project, const std::string& text, const SourceLine& place) {
  Words words;
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with('!')) doubt_setting(project, line_with(line, place), fmt::format("the command {}", line));
    for (const std::string& word : line.starts_with('!') ? Words{} : split_as_shell(line)) {
      if (words.empty() || !is_listed(words.back(), kFlagsWithArgument)) words.emplace_back();
      words.back() += word;
    }
  }
  return words;
}

/// As in PlatformIO, -DNAME also takes away -DNAME=VALUE. Returns whether it took anything away.
bool remove_flag(Words& words, const std::string& unflag) {
  return std::erase_if(words,
                       [&](const std::string& word) { return word == unflag || word.starts_with(unflag + '='); }) > 0;
}

void take_build_flags(Project& project, const Environment& environment, const fs::path& sources, bool is_arduino) {
  const auto flags_of = [&](const char* key) {
    return flags_in_text(project, environment.value(key), environment.place(key));
  };
  const bool is_avr = !host::is_host_mcu(project.mcu);
  Words flags = flags_of("build_flags");
  Words source_flags = flags_of("build_src_flags");
  // The Arduino framework adds its flags after the project's, so there its -Os wins.
  if (is_avr) flags.insert(is_arduino ? flags.end() : flags.begin(), {"-Os", "-flto"});
  if (environment.value("build_type") == "debug") {
    const Words given = flags_of("debug_build_flags");
    std::ranges::copy(given.empty() ? Words{"-Og"} : given, std::back_inserter(flags));
    flags.emplace_back("-D__PLATFORMIO_BUILD_DEBUG__");
  }
  for (const std::string& unflag : flags_of("build_unflags")) {
    remove_flag(source_flags, unflag);
    if (unflag == "-Os" || unflag == "-flto") project.code_flags.emplace_back(unflag == "-Os" ? "-O0" : "-fno-lto");
    if (!remove_flag(flags, unflag) && !is_listed(unflag, "-D* -O*") && !is_harmless_flag(unflag, is_avr))
      doubt_setting(project, environment.place("build_unflags"), "build_unflags = " + unflag);
  }
  import_flags(project, flags, environment.place("build_flags"), project.folder);
  import_flags(project, source_flags, environment.place("build_src_flags"), project.folder, sources);
  if (const std::int64_t hertz = is_avr ? extract_cpu_clock(project) : 0; hertz != 0 && hertz != project.hertz) {
    doubt_setting(project, line_with("F_CPU", environment.place("build_flags")), "an F_CPU that is not the board's",
                  "set board_build.f_cpu instead");
  }
  if (!is_avr && project.hertz != 0) project.macros.push_back(fmt::format("F_CPU={}L", project.hertz));
}

/// A * stands for any part of a name, ** for any folders, and a folder for all that is in it.
bool matches_pattern(std::string_view path, std::string_view pattern) {
  if (pattern.empty() || pattern == "/") return path.empty() || path.front() == '/';
  if (pattern.starts_with("**/")) {
    const std::size_t slash = path.find('/');
    return matches_pattern(path, pattern.substr(3)) ||
           (slash != std::string_view::npos && matches_pattern(path.substr(slash + 1), pattern));
  }
  if (pattern.starts_with("**")) return matches_pattern(path, pattern.substr(1));
  const bool takes_one = !path.empty() && path.front() != '/';
  if (pattern.front() == '*')
    return matches_pattern(path, pattern.substr(1)) || (takes_one && matches_pattern(path.substr(1), pattern));
  return (pattern.front() == '?' ? takes_one : path.starts_with(pattern.front())) &&
         matches_pattern(path.substr(1), pattern.substr(1));
}

/// The sources and tabs that pass a filter, which is a row of +<pattern> and -<pattern>. A pattern may lead upward.
std::vector<fs::path> filtered_sources(const fs::path& folder, const std::string& filter) {
  static const std::regex kRule(R"(([+-])<(?:\./)?((?:\.\./){0,9})([^>]{0,200})>)");
  const std::string rules = filter.empty() ? "+<*>" : replaced(filter, "\\", "/");
  std::vector<fs::path> files;
  for (auto rule = std::sregex_iterator(rules.begin(), rules.end(), kRule); rule != std::sregex_iterator(); ++rule) {
    const fs::path base = made_absolute(folder / rule->str(2));
    for (const fs::path& file :
         files_in(base, {FileKind::kC, FileKind::kCpp, FileKind::kAssembly, FileKind::kSketch}, kAnyDepth)) {
      const std::string pattern = rule->str(3) == "." ? "*" : to_lower(rule->str(3));
      if (!matches_pattern(to_lower(file.lexically_relative(base).string()), pattern)) continue;
      std::erase(files, file);
      if (rule->str(1) == "+") files.push_back(file);
    }
  }
  return files;
}

fs::path folder_setting(const PlatformioIni& ini, const fs::path& root, const std::string& key, const char* usual) {
  const std::string name = ini.value("platformio", key);
  return find_as_windows_does(root, name.empty() ? usual : name);
}

void take_sources(Project& project, const fs::path& folder, const Environment& environment) {
  const std::vector<fs::path> files = filtered_sources(folder, environment.value("build_src_filter"));
  std::ranges::copy_if(files, std::back_inserter(project.sources), is_compiled);
  const std::vector<fs::path> mains = main_tabs_in(folder);
  if (const auto main = std::ranges::find_first_of(mains, files); main != mains.end()) {
    project.kind = Project::Kind::kArduino;
    project.tabs = read_sketch(*main).tabs;
  }
}

/// Follows the "build" object of a library.json, which applies to that library's own sources.
void read_library_manifest(Project& project, Library& library) {
  const SourceLine file{library.folder / "library.json", 1};
  if (!is_file(file.file)) return;
  const auto manifest = nlohmann::json::parse(read_text(file.file), nullptr, false);
  if (!manifest.is_object()) return doubt_setting(project, file, "the text", "make it valid JSON");
  std::map<std::string, std::string> build;
  for (const auto all = manifest.value("build", nlohmann::json::object()); const auto& item : all.items()) {
    for (const nlohmann::json& each : item.value())
      build[item.key()] += (build[item.key()].empty() ? "" : "\n") + (each.is_string() ? each.get<std::string>() : "?");
    if (!is_listed(item.key(), "flags srcDir srcFilter includeDir libArchive libLDFMode libCompatMode"))
      doubt_setting(project, line_with(item.key(), file), item.key());
  }
  if (manifest.contains(nlohmann::json::json_pointer("/build/libArchive")))
    library.is_archive = manifest["build"]["libArchive"] != false;
  if (build.contains("srcDir") || build.contains("srcFilter")) {
    const std::string usual = is_folder(library.folder / "src") ? "src" : ".";
    const fs::path folder = find_as_windows_does(library.folder, build.contains("srcDir") ? build["srcDir"] : usual);
    library.sources = folder.empty() ? std::vector<fs::path>{} : filtered_sources(folder, build["srcFilter"]);
    std::erase_if(library.sources, std::not_fn(is_compiled));
  }
  // The folders that its flags name are searched only once the library is used.
  const SourceLine place = line_with("\"flags\"", file);
  Words flags = flags_in_text(project, build["flags"], place);
  for (const char* key : {"srcDir", "includeDir"}) {
    if (build.contains(key)) flags.push_back("-I" + build[key]);
  }
  std::swap(project.include_folders, library.include_folders);
  import_flags(project, flags, place, library.folder, library.folder);
  std::swap(project.include_folders, library.include_folders);
  for (const fs::path& folder : library.include_folders)
    std::ranges::copy(files_in(folder, {FileKind::kHeader}), std::back_inserter(library.headers));
}

void take_libraries(Project& project, const PlatformioIni& ini, const Environment& environment) {
  std::vector<fs::path> folders{folder_setting(ini, project.folder, "lib_dir", "lib")};
  // A library that lib_deps would download is not needed unless its header is missed, and that is reported.
  for (const Words& names :
       {environment.list("lib_extra_dirs"), ini.list("platformio", "lib_extra_dirs"), environment.list("lib_deps")}) {
    for (const std::string& name : names) {
      const std::string path = replaced(replaced(name.substr(name.find('=') + 1), "symlink://", ""), "file://", "");
      if (!trim(path).empty())
        folders.push_back(find_as_windows_does(trim(path).starts_with('/') ? "/" : project.folder, trim(path)));
    }
  }
  if (const fs::path downloads = folder_setting(ini, project.folder, "libdeps_dir", ".pio/libdeps"); !downloads.empty())
    folders.push_back(downloads / environment.name());
  folders.insert(folders.end(), {project.folder / ".piolibdeps", project.folder / "components"});
  const Words ignored = environment.list("lib_ignore");
  const bool are_archives = !is_listed(to_lower(environment.value("lib_archive")), "no false 0 off");
  for (const fs::path& folder : folders) {
    for (Library& library : libraries_below(folder)) {
      if (std::ranges::count(ignored, library.folder.filename().string()) + std::ranges::count(ignored, library.name) >
          0)
        continue;
      library.is_archive = are_archives;
      read_library_manifest(project, library);
      project.libraries.push_back(library);
    }
  }
}

/// Whatever key has not been read by now, and is not known to be harmless, is a doubt.
void doubt_other_keys(Project& project, const PlatformioIni& ini, const Environment& environment) {
  const fs::path boards = folder_setting(ini, project.folder, "boards_dir", "boards");
  if (const fs::path board = boards / (environment.value("board") + ".json"); !boards.empty() && is_file(board))
    doubt_setting(project, {board, 1}, "the project's own board");
  for (const std::string& section : {std::string("platformio"), "env:" + environment.name()}) {
    for (const std::string& key : ini.unread_keys(section)) {
      if (is_listed(key, kHarmlessKeys) || (host::is_host_mcu(project.mcu) && is_listed(key, kKeysHarmlessOffTheAvr)))
        continue;
      const std::string value = replaced(ini.value(section, key), "\n", " ");
      if (!value.empty()) doubt_setting(project, ini.place(section, key), fmt::format("{} = {}", key, value));
    }
  }
}

/// The kind of ESP32, such as esp32c3.
std::string esp32_target(const Environment& environment) {
  static const std::regex kKind("(?:32|[^a-z0-9]|stamp|atom|core)(c[2356]|s[23]|h2)(?![0-9])");
  const std::string names = to_lower(environment.value("board_build.mcu")) + ' ' + environment.board();
  std::smatch found;
  return "esp32" + (std::regex_search(names, found, kKind) ? found.str(1) : "");
}

}  // namespace

bool is_platformio_project(const fs::path& folder) { return is_file(folder / "platformio.ini"); }

Project read_platformio(const fs::path& folder, const std::string& environment_name, const std::string& mcu,
                        const std::string& command) {
  const PlatformioIni ini(folder / "platformio.ini");
  const Environment environment = choose_environment(ini, environment_name, mcu, command);
  const std::string framework = to_lower(environment.value("framework"));
  const bool is_arduino = framework.find("arduino") != std::string::npos;
  if (!is_arduino && !framework.empty() && framework != "espidf" && framework != "stm32cube")
    refuse_lacking(command, "the framework " + framework);
  Project project{.title = fmt::format("a PlatformIO project, environment {}", environment.name()),
                  .folder = folder,
                  .mcu = environment.mcu(),
                  .hertz = environment.hertz(),
                  .macros = {"PLATFORMIO=60100"},
                  .compiles_every_source = true};
  if (!environment.board().empty()) project.title += ", board " + environment.value("board");
  if (mcu.empty() && !is_known_mcu(project.mcu)) refuse_lacking(command, "the platform or board " + project.mcu);
  const fs::path sources = folder_setting(ini, folder, "src_dir", "src");
  if (!sources.empty()) take_sources(project, sources, environment);
  if (project.sources.empty() && project.tabs.empty())
    refuse("{}: its environment {} has no source files in src, or in src_dir", command, environment.name());
  for (const fs::path& headers : {folder_setting(ini, folder, "include_dir", "include"), sources}) {
    if (!headers.empty()) project.include_folders.push_back(headers);
  }
  if (is_arduino) project.first_include_folders = project.include_folders;
  take_libraries(project, ini, environment);
  if (framework.find("espidf") != std::string::npos) {
    read_cmake_lists(project, folder);
    read_sdkconfig(project, folder / ("sdkconfig." + environment.name()), esp32_target(environment));
    read_components(project, sources);
  } else if (project.mcu == "esp32") {
    project.macros.push_back("CONFIG_" + target_option(esp32_target(environment)) + "=1");
  }
  if (mcu.empty() && host::is_host_mcu(project.mcu) && framework != "espidf")
    project.title += ", for the " + project.mcu;
  take_build_flags(project, environment, sources, is_arduino);
  doubt_other_keys(project, ini, environment);
  return project;
}

}  // namespace vfdsim
