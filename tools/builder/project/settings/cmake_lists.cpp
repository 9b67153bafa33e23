// Reads the CMake commands with which projects list their sources and set their flags.
#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/file.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/settings/build_file.h"
#include "tools/builder/project/settings/readers.h"

namespace vfdsim {
namespace {

constexpr std::string_view kHarmlessCommands =
    "cmake_minimum_required cmake_policy enable_language message register_component target_link_directories "
    "spiffs_create_partition_image littlefs_create_partition_image fatfs_create_* nvs_create_partition_image "
    "target_add_binary_data idf_component_get_property idf_build_get_property";
/// CMake and ESP-IDF read these variables by themselves. Any other variable matters only where it is used.
constexpr std::string_view kBuildVariables = "CMAKE_* SDKCONFIG* IDF_TARGET EXCLUDE_COMPONENTS ENV{*";
constexpr std::string_view kHarmlessVariables =
    "CMAKE_C_STANDARD* CMAKE_CXX_STANDARD* CMAKE_C_EXTENSIONS CMAKE_BUILD_TYPE CMAKE_EXPORT_COMPILE_COMMANDS "
    "CMAKE_PROJECT_NAME CMAKE_VERBOSE_MAKEFILE";
constexpr std::string_view kComponentKeywords =
    "SRCS SRC_DIRS EXCLUDE_SRCS INCLUDE_DIRS PRIV_INCLUDE_DIRS REQUIRES PRIV_REQUIRES REQUIRED_IDF_TARGETS "
    "EMBED_FILES EMBED_TXTFILES LDFRAGMENTS WHOLE_ARCHIVE";

struct CmakeCommand {
  std::string name;
  Words arguments;
  int line = 0;
};

std::vector<CmakeCommand> parse_cmake(const std::string& text) {
  std::vector<CmakeCommand> commands;
  int depth = 0;
  int line = 1;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    const char c = text[at];
    end = at + 1;
    if (c == '#') {
      end = std::min(text.find(text.compare(at, 3, "#[[") == 0 ? "]]" : "\n", at), text.size());
    } else if (c == '(' || c == ')') {
      depth = std::max(0, depth + (c == '(' ? 1 : -1));
    } else if (std::isspace(static_cast<unsigned char>(c)) == 0 && c != ']') {
      std::string word;
      bool is_quoted = false;
      for (end = at; end < text.size() && (is_quoted || text.find_first_of(" \t\n()#", end) != end); ++end) {
        if (text[end] == '"') is_quoted = !is_quoted;
        if (text[end] == '"' && c == '"') continue;  // quotes within a word, as in NAME="text", are kept
        word += text[end] == '\\' && end + 1 < text.size() ? text[++end] : text[end];
      }
      if (depth == 0) commands.push_back({to_lower(word), {}, line});
      if (depth > 0 && !commands.empty()) commands.back().arguments.push_back(word);
    }
    line += static_cast<int>(std::count(&text[at], &text[end], '\n'));
  }
  return commands;
}

class CmakeLists {
 public:
  CmakeLists(Project& project, const fs::path& folder)
      : project_(project), folder_(folder), place_{folder / "CMakeLists.txt"} {
    for (const char* name : {"CMAKE_CURRENT_LIST_DIR", "CMAKE_CURRENT_SOURCE_DIR", "COMPONENT_DIR", "COMPONENT_PATH"})
      variables_[name] = folder;
    variables_["CMAKE_SOURCE_DIR"] = variables_["PROJECT_DIR"] = variables_["PROJECT_SOURCE_DIR"] = project.folder;
    variables_["ESP_PLATFORM"] = project.mcu == "esp32" ? "1" : "";
    for (const std::string& macro : project.macros) {
      if (macro.starts_with("CONFIG_"))
        variables_[macro.substr(0, macro.find('='))] = replaced(macro.substr(macro.find('=') + 1), "\"", "");
    }
    variables_["IDF_TARGET"] = variables_["CONFIG_IDF_TARGET"];
  }

  std::optional<std::vector<fs::path>> read() {
    for (const CmakeCommand& command : parse_cmake(is_file(place_.file) ? read_text(place_.file) : "")) {
      place_.line = command.line;
      if (read_conditional(command) || is_listed(command.name, kHarmlessCommands)) continue;
      if (std::ranges::any_of(branches_, [](const Branch& branch) { return !branch.is_open; })) continue;
      const bool is_certain = std::ranges::all_of(branches_, &Branch::is_certain);
      if (!run(command.name, expanded(command.arguments)) || !is_certain) {
        doubt_setting(project_, place_,
                      fmt::format("{}({}){}", command.name, fmt::join(command.arguments, " "),
                                  is_certain ? "" : " and the condition around it"));
      }
    }
    // These are how ESP-IDF listed a component before its version 4.
    add_to_component("SRCS", split_as_shell(replaced(variables_["COMPONENT_SRCS"], ";", " ")));
    add_to_component("SRC_DIRS", split_as_shell(replaced(variables_["COMPONENT_SRCDIRS"], ";", " ")));
    return sources_.empty() ? std::nullopt : std::optional(sources_);
  }

 private:
  struct Branch {
    bool is_open, was_taken, is_certain;
  };

  /// A variable that is not set here stays as it is written, since ESP-IDF may have set it.
  Words expanded(const Words& arguments) {
    constexpr std::size_t kLongest = 1 << 16;
    Words words;
    for (std::string text : arguments) {
      for (std::size_t at = text.rfind("${"); at != std::string::npos; at = text.substr(0, at).rfind("${")) {
        const std::string name = text.substr(at + 2, text.find('}', at) - at - 2);
        if (variables_.contains(name) || name.starts_with("CMAKE_"))
          text.replace(at, name.size() + 3, variables_[name]);
        if (text.size() > kLongest) refuse("{}: a variable grows too long", format_place(place_));
      }
      for (const std::string_view item : split(text, ';')) {
        if (!item.empty() && !item.starts_with("$<$<CONFIG:Debug>")) words.emplace_back(item);
      }
    }
    return words;
  }

  /// Only a variable, or its comparison with a text, is evaluated. Any other condition is taken to hold.
  Branch test(Words words) {
    const bool is_negated = !words.empty() && words[0] == "NOT";
    if (is_negated) words.erase(words.begin());
    const bool is_comparison = words.size() == 3 && words[1] == "STREQUAL";
    if (words.size() != 1 && !is_comparison) return {true, true, false};
    if (!variables_.contains(words[0]) && !is_listed(words[0], "CONFIG_* CMAKE_BUILD_TYPE")) return {true, true, false};
    const std::string value = variables_[words[0]];
    const bool holds =
        is_comparison ? value == words[2] : !value.empty() && !is_listed(to_lower(value), "0 off no n false");
    return {holds != is_negated, holds != is_negated, true};
  }

  bool read_conditional(const CmakeCommand& command) {
    if (command.name == "if") {
      branches_.push_back(test(command.arguments));
    } else if (branches_.empty() || !is_listed(command.name, "else elseif endif")) {
      return false;
    } else if (command.name == "endif") {
      branches_.pop_back();
    } else if (branches_.back().was_taken) {
      branches_.back().is_open = !branches_.back().is_certain;
    } else {
      branches_.back() = command.name == "else" ? Branch{true, true, true} : test(command.arguments);
    }
    return true;
  }

  /// Returns whether the command is followed.
  bool run(const std::string& name, Words words) {
    if (words.empty()) return is_listed(name, "idf_component_register add_*");
    const std::string first = words.front();
    const Words rest(words.begin() + 1, words.end());
    if (name == "set") return assign(first, rest);
    if (name == "list" && !rest.empty() && rest[0].ends_with("_IMPLICIT_LINK_LIBRARIES")) return true;
    if (name == "list" && first == "APPEND" && !rest.empty()) {
      words[1] = variables_[rest[0]];
      return assign(rest[0], expanded({words.begin() + 1, words.end()}));
    }
    if (name == "file" && first.starts_with("GLOB") && !rest.empty())
      return assign(rest[0], globbed({rest.begin() + 1, rest.end()}, first == "GLOB" ? 0 : kAnyDepth));
    if (name == "idf_component_register") return register_component(words);
    if (name == "include") return first.ends_with("/tools/cmake/project.cmake");
    if (name == "add_subdirectory" && lies_in(path_of(first), folder_) && !fs::is_symlink(path_of(first))) {
      std::ranges::copy(read_cmake_lists(project_, path_of(first)).value_or(std::vector<fs::path>{}),
                        std::back_inserter(sources_));
      return true;
    }
    if (name == "target_link_libraries") {
      std::erase_if(words, [](const std::string& word) { return !word.starts_with('-') && !word.ends_with(".a"); });
      return add_flags(words, false, {});
    }
    if (name == "project") return has_project_ = true;
    if (name == "include_directories") return add_to_component("INCLUDE_DIRS", words);
    if (name == "target_include_directories") return add_to_component("INCLUDE_DIRS", rest);
    if (is_listed(name, "add_executable add_library target_sources")) return add_to_component("SRCS", rest);
    if (name == "idf_build_set_property") {
      return first == "MINIMAL_BUILD" || (is_listed(first, "COMPILE_* C_COMPILE_* CXX_COMPILE_*") &&
                                          add_flags(rest, first == "COMPILE_DEFINITIONS", {}));
    }
    const bool are_macros = name.ends_with("compile_definitions");
    const bool is_private = std::ranges::count(words, "PUBLIC") + std::ranges::count(words, "INTERFACE") == 0;
    const fs::path scope = is_private && folder_ != project_.folder ? folder_ : "";
    if (is_listed(name, "target_compile_definitions target_compile_options")) return add_flags(rest, are_macros, scope);
    // ESP-IDF makes its components in project(), so what is added after that does not reach them.
    return is_listed(name, "add_definitions add_compile_* component_compile_*") &&
           !(has_project_ && project_.mcu == "esp32") && add_flags(words, are_macros, scope);
  }

  bool assign(const std::string& name, const Words& values) {
    variables_[name] = fmt::format("{}", fmt::join(values, ";"));
    if (name == "EXTRA_COMPONENT_DIRS") {
      for (const std::string& folder : values)
        std::ranges::copy(libraries_below(path_of(folder)), std::back_inserter(project_.libraries));
    }
    if (!is_listed(name, "CMAKE_C_FLAGS CMAKE_CXX_FLAGS"))
      return !is_listed(name, kBuildVariables) || is_listed(name, kHarmlessVariables);
    return add_flags(split_as_shell(replaced(variables_[name], ";", " ")), false, folder_);
  }

  fs::path path_of(const std::string& name) const {
    return find_as_windows_does(name.starts_with('/') ? "/" : folder_, name);
  }

  Words globbed(const Words& patterns, int depth) const {
    Words files;
    for (const fs::path pattern : patterns) {
      std::set<fs::path> folders;
      for (const fs::path& file : sources_in(path_of(pattern.parent_path()), depth)) folders.insert(file.parent_path());
      for (const fs::path& folder : folders) {
        for (const std::string& file : files_matching(pattern.filename(), folder)) files.push_back(folder / file);
      }
    }
    return files;
  }

  bool add_flags(Words words, bool are_macros, const fs::path& scope) {
    std::erase_if(words, [](const std::string& word) { return is_listed(word, "PRIVATE PUBLIC INTERFACE APPEND"); });
    for (std::string& word : words) word.insert(0, are_macros && !word.starts_with('-') ? "-D" : "");
    import_flags(project_, words, place_, folder_, scope);
    return true;
  }

  bool register_component(const Words& words) {
    std::map<std::string, Words> lists;
    std::string keyword;
    for (const std::string& word : words) {
      if (is_listed(word, kComponentKeywords)) keyword = word;
      if (word != keyword) lists[keyword].push_back(word);
    }
    bool is_followed = !lists.contains("");
    for (const char* each : {"SRCS", "SRC_DIRS", "EXCLUDE_SRCS", "INCLUDE_DIRS", "PRIV_INCLUDE_DIRS"})
      is_followed = add_to_component(each, lists[each]) && is_followed;
    return is_followed;
  }

  /// Returns whether each name could be worked out.
  bool add_to_component(const std::string& keyword, const Words& names) {
    for (const std::string& name : names) {
      const fs::path path = path_of(name);
      if (keyword == "SRCS" && is_compiled(path)) sources_.push_back(path);
      if (keyword == "SRC_DIRS") std::ranges::copy(sources_in(path), std::back_inserter(sources_));
      if (keyword == "EXCLUDE_SRCS") std::erase(sources_, path);
      if (keyword.ends_with("INCLUDE_DIRS") && !path.empty()) add_flags({"-I", path}, false, {});
    }
    return std::ranges::none_of(names, [](const std::string& name) { return name.find('$') != std::string::npos; });
  }

  Project& project_;
  fs::path folder_;
  SourceLine place_;
  std::map<std::string, std::string> variables_;
  std::vector<Branch> branches_;
  std::vector<fs::path> sources_;
  bool has_project_ = false;
};

}  // namespace

std::optional<std::vector<fs::path>> read_cmake_lists(Project& project, const fs::path& folder) {
  return CmakeLists(project, folder).read();
}

}  // namespace vfdsim
