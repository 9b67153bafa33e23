#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <regex>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/builder/project/layouts/layouts.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/settings/platformio_ini.h"
#include "tools/builder/project/target.h"

namespace vfdsim {
namespace {

struct PlatformioBoard {
  std::string_view names;
  std::string_view mcu;
  int megahertz;
};

/// From the board files of PlatformIO's atmelavr. A board that is not here must name its MCU, as ATmega8 does.
constexpr std::array<PlatformioBoard, 10> kAvrBoards{{
    {"uno uno_mini diecimilaatmega328 328p16m", "uno", 16},
    {"nanoatmega328 nanoatmega328new pro16mhzatmega328 miniatmega328", "nano", 16},
    {"pro8mhzatmega328 fio lilypadatmega328 328p8m", "nano", 8},
    {"nanoatmega168 pro16mhzatmega168 miniatmega168 diecimilaatmega168 168pa16m", "atmega168", 16},
    {"pro8mhzatmega168 lilypadatmega168 168pa8m", "atmega168", 8},
    {"megaatmega2560 megaadk", "mega", 16},
    {"megaatmega1280", "atmega1280", 16},
    {"leonardo micro sparkfun_promicro16", "leonardo", 16},
    {"sparkfun_promicro8 lilypadusb", "leonardo", 8},
    {"atmegangatmega8", "atmega8", 16},
}};

/// One [env:NAME].
class Environment {
 public:
  Environment(const PlatformioIni& ini, std::string name) : ini_(&ini), name_(std::move(name)) {}

  const std::string& name() const { return name_; }
  std::string value(const std::string& key) const { return ini_->value("env:" + name_, key); }
  std::vector<std::string> list(const std::string& key) const { return ini_->list("env:" + name_, key); }
  std::string board() const { return to_lower(value("board")); }

  /// As --mcu would say; for one that vfdsim lacks, the environment's own word.
  std::string mcu() const {
    const std::string platform = to_lower(value("platform"));
    const auto is = [&platform](std::string_view word) { return platform.find(word) != std::string::npos; };
    if (is("espressif32")) return "esp32";
    if (is("espressif8266")) return "esp8266";
    if (is("ststm32")) return "stm32";
    if (is("raspberrypi")) return "rp2040";
    if (!is("atmelavr")) return platform.empty() ? board() : platform;
    const PlatformioBoard* known = avr_board();
    const std::string part = to_lower(value("board_build.mcu"));
    if (known != nullptr && (part.empty() || is_same_avr(part, std::string(known->mcu))))
      return std::string(known->mcu);
    return part.empty() ? board() : part;
  }

  std::int64_t hertz() const {
    constexpr std::int64_t kMegahertz = 1'000'000;
    const std::string stated = value("board_build.f_cpu");
    if (!stated.empty()) return parse_integer(stated.substr(0, stated.find_first_of("uUlL"))).value_or(0);
    if (const PlatformioBoard* known = avr_board()) return known->megahertz * kMegahertz;
    if (board().starts_with("atmega")) return 16 * kMegahertz;
    return board().starts_with("attiny") && !board().starts_with("attiny13") ? 8 * kMegahertz : 0;
  }

  /// Environments that differ only in how they upload are one program.
  std::string build_settings() const {
    return fmt::format("{} {} {} {} {}", board(), hertz(), value("build_flags"), value("framework"), source_filter());
  }

  std::string source_filter() const { return value("build_src_filter") + value("src_filter"); }

 private:
  const PlatformioBoard* avr_board() const {
    for (const PlatformioBoard& known : kAvrBoards) {
      if (std::ranges::count(split_words(known.names), board()) > 0) return &known;
    }
    return nullptr;
  }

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
  std::vector<std::string> defaults = ini.list("platformio", "default_envs");
  if (defaults.empty()) defaults = ini.list("platformio", "env_default");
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

/// Flags that do not change what the source means are passed over. So none can make the compiler run or write anything.
void take_flags(Project& project, const std::string& text) {
  const std::vector<std::string> words = split_build_flags(text);
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string& word = words[at];
    const std::string option = word.starts_with("-include") ? "-include" : word.substr(0, 2);
    if (word.starts_with("-std=") && word.find("++") != std::string::npos) project.cpp_standard = word;
    if (option != "-D" && option != "-U" && option != "-I" && option != "-include") continue;
    const std::string argument = word == option && at + 1 < words.size() ? words[++at] : word.substr(option.size());
    const fs::path path = find_as_windows_does(argument.starts_with('/') ? "/" : project.folder, argument);
    if (argument.empty()) continue;
    if (option == "-D") project.macros.push_back(argument);
    if (option == "-U") project.flags.push_back("-U" + argument);
    if (option == "-I" && !path.empty()) project.include_folders.push_back(path);
    if (option == "-include" && !path.empty()) project.flags.insert(project.flags.end(), {option, path});
  }
}

/// A * stands for any part of a name, and a folder for all that is in it.
bool matches_pattern(std::string_view path, std::string_view pattern) {
  while (pattern.starts_with("**")) pattern.remove_prefix(pattern.starts_with("**/") ? 3 : 1);
  if (pattern.empty() || pattern == "/") return path.empty() || path.front() == '/';
  if (pattern.front() != '*')
    return path.starts_with(pattern.front()) && matches_pattern(path.substr(1), pattern.substr(1));
  return matches_pattern(path, pattern.substr(1)) ||
         (!path.empty() && path.front() != '/' && matches_pattern(path.substr(1), pattern));
}

/// The filter is a row of +<pattern> and -<pattern>, of which the last that fits counts.
bool passes_filter(const fs::path& relative, const std::string& filter) {
  static const std::regex kRule(R"(([+-])<(?:\./)?([^>]{0,200})>)");
  if (filter.empty()) return true;
  bool passes = false;
  for (auto rule = std::sregex_iterator(filter.begin(), filter.end(), kRule); rule != std::sregex_iterator(); ++rule) {
    const std::string pattern = to_lower(replaced(rule->str(2), "\\", "/"));
    const std::string path = to_lower((pattern.starts_with("**") ? relative.filename() : relative).string());
    if (matches_pattern(path, pattern)) passes = rule->str(1) == "+";
  }
  return passes;
}

fs::path folder_setting(const PlatformioIni& ini, const fs::path& root, const std::string& key, const char* usual) {
  const std::string name = ini.value("platformio", key);
  return find_as_windows_does(root, name.empty() ? usual : name);
}

void take_sources(Project& project, const fs::path& folder, const Environment& environment) {
  const std::string filter = environment.source_filter();
  const auto passes = [&](const fs::path& file) { return passes_filter(file.lexically_relative(folder), filter); };
  std::ranges::copy_if(sources_in(folder, kAnyDepth), std::back_inserter(project.sources), passes);
  const std::vector<fs::path> mains = main_tabs_in(folder);
  if (const auto main = std::ranges::find_if(mains, passes); main != mains.end()) {
    project.kind = Project::Kind::kArduino;
    project.tabs = read_sketch(*main).tabs;
  }
}

void take_libraries(Project& project, const PlatformioIni& ini, const Environment& environment) {
  std::vector<fs::path> shelves{folder_setting(ini, project.folder, "lib_dir", "lib")};
  for (const auto& extras : {environment.list("lib_extra_dirs"), ini.list("platformio", "lib_extra_dirs")}) {
    for (const std::string& extra : extras) shelves.push_back(find_as_windows_does(project.folder, extra));
  }
  shelves.insert(shelves.end(), {project.folder / ".pio/libdeps" / environment.name(), project.folder / ".piolibdeps",
                                 project.folder / "components"});
  const std::vector<std::string> ignored = environment.list("lib_ignore");
  for (const fs::path& shelf : shelves) {
    for (Library& library : libraries_below(shelf)) {
      library.is_archive = true;
      if (std::ranges::count(ignored, library.folder.filename().string()) == 0) project.libraries.push_back(library);
    }
  }
}

/// The stand-ins follow the kind of ESP32 that ESP-IDF's macro names.
std::string esp32_target(const Environment& environment) {
  static const std::regex kKind("(?:32|[^a-z0-9]|stamp|atom|core)(c[2356]|s[23]|h2)(?![0-9])");
  const std::string names = to_lower(environment.value("board_build.mcu")) + ' ' + environment.board();
  std::smatch found;
  std::string kind = std::regex_search(names, found, kKind) ? found.str(1) : "";
  if (!kind.empty()) kind.front() = static_cast<char>(std::toupper(kind.front()));
  return fmt::format("CONFIG_IDF_TARGET_ESP32{}=1", kind);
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
                  .macros = {"PLATFORMIO=60100"}};
  if (!environment.board().empty()) project.title += ", board " + environment.value("board");
  if (mcu.empty() && !is_known_mcu(project.mcu)) refuse_lacking(command, "the platform or board " + project.mcu);
  const fs::path sources = folder_setting(ini, folder, "src_dir", "src");
  take_sources(project, sources, environment);
  if (project.sources.empty() && project.tabs.empty())
    refuse("{}: its environment {} has no source files in src, or in src_dir", command, environment.name());
  for (const fs::path& headers : {folder_setting(ini, folder, "include_dir", "include"), sources}) {
    if (!headers.empty()) project.include_folders.push_back(headers);
  }
  take_libraries(project, ini, environment);
  if (project.mcu == "esp32") project.macros.push_back(esp32_target(environment));
  if (framework == "espidf") read_sdkconfig(project, folder / ("sdkconfig." + environment.name()));
  for (const char* key : {"build_flags", "build_src_flags", "src_build_flags"})
    take_flags(project, environment.value(key));
  return project;
}

}  // namespace vfdsim
