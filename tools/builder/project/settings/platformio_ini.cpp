#include "tools/builder/project/settings/platformio_ini.h"

#include <ini.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/file.h"

namespace vfdsim {
namespace {

[[maybe_unused]] constexpr int kLongestLine = 16384;

/// inih takes every indented line to continue a value, but PlatformIO only one that is indented further than its key.
/// This also removes the comments.
std::string with_keys_unindented(std::string_view text) {
  std::string result;
  std::size_t key_indent = std::string_view::npos;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view whole = text.substr(at, text.find('\n', at) - at);
    at += whole.size() + 1;
    const std::size_t comment = std::min({whole.find(" ;"), whole.find("\t;"), whole.find(" #"), whole.find("\t#")});
    const std::string_view line = trim(whole.substr(0, comment));
    const std::size_t indent = whole.find_first_not_of(" \t");
    if (!line.empty() && line.front() != ';' && line.front() != '#') {
      if (indent <= key_indent) key_indent = indent;
      result.append(indent > key_indent ? " " : "").append(line);
      if (indent == key_indent && line.front() == '[') key_indent = std::string_view::npos;
    }
    result += '\n';
  }
  return result;
}

/// PlatformIO still takes the names that some keys once had.
std::string current_name(const std::string& key) {
  static const std::map<std::string, std::string> kRenamed{
      {"env_default", "default_envs"},        {"board_mcu", "board_build.mcu"},   {"board_f_cpu", "board_build.f_cpu"},
      {"src_build_flags", "build_src_flags"}, {"src_filter", "build_src_filter"}, {"extra_script", "extra_scripts"}};
  return kRenamed.contains(key) ? kRenamed.at(key) : key;
}

std::string from_environment(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  return value != nullptr ? value : "";
}

}  // namespace

PlatformioIni::PlatformioIni(fs::path file) : file_(std::move(file)) {
  read(file_);
  for (const std::string& pattern : list("platformio", "extra_configs")) {
    for (const std::string& extra : files_matching(pattern, file_.parent_path())) read(file_.parent_path() / extra);
  }
}

void PlatformioIni::read(const fs::path& file) {
  const std::string text = with_keys_unindented(read_text(file));
  // inih tells its handler no line number, so the lines are counted as it fetches them.
  struct IniReading {
    std::string_view rest;
    SourceLine place;
    decltype(sections_) found;
  } reading{text, {file}, {}};
  const auto fetch = [](char* line, int size, void* state) -> char* {
    IniReading& self = *static_cast<IniReading*>(state);
    const std::size_t count = self.rest.copy(line, std::min<std::size_t>(self.rest.find('\n') + 1, size - 1));
    line[count] = '\0';
    self.rest.remove_prefix(count);
    ++self.place.line;
    return count > 0 ? line : nullptr;
  };
  const auto take = [](void* state, const char* section, const char* key, const char* line) {
    IniReading& self = *static_cast<IniReading*>(state);
    self.found[section]
        .try_emplace(current_name(to_lower(key)), Setting{"", self.place})
        .first->second.text.append(line) += '\n';
    return 1;
  };
#ifndef INI_IS_UNPATCHED  // only Debian's patches let it be set at run time
  ini_max_line = kLongestLine;
#endif
  if (const int line = ini_parse_stream(fetch, &reading, take, &reading); line != 0)
    refuse("{}:{}: this is neither a [section] nor key = value", file.string(), line);
  for (const auto& [section, settings] : reading.found) {
    for (const auto& [key, setting] : settings)
      sections_[section][key] = {std::string(trim(setting.text)), setting.place};
  }
  // inih passes over a section that sets nothing.
  constexpr std::string_view kOpening = "[env:";
  for (const std::string_view line : split(text, '\n')) {
    if (!line.starts_with(kOpening)) continue;
    const std::string name(line.substr(kOpening.size(), line.find(']') - kOpening.size()));
    if (std::ranges::count(environments_, name) == 0) environments_.push_back(name);
  }
}

void PlatformioIni::refuse_circle(int depth) const {
  constexpr int kDeepest = 12;
  if (depth > kDeepest) refuse("{}: its settings refer to each other in a circle", file_.string());
}

const PlatformioIni::Setting* PlatformioIni::find(const std::string& section, const std::string& key, int depth) const {
  refuse_circle(depth);
  if (const auto settings = sections_.find(section); settings != sections_.end()) {
    if (settings->second.contains(key)) return &settings->second.at(key);
    const std::string bases = settings->second.contains("extends") ? settings->second.at("extends").text : "";
    const std::string with_commas = replaced(bases, "\n", ",");
    std::vector<std::string_view> names = split(with_commas, ',');
    std::ranges::reverse(names);  // the last one counts
    for (const std::string_view base : names) {
      if (const Setting* inherited = find(std::string(base), key, depth + 1)) return inherited;
    }
  }
  return depth == 0 && section.starts_with("env:") ? find("env", key, 0) : nullptr;
}

std::string PlatformioIni::value(const std::string& section, const std::string& key, int depth) const {
  constexpr std::size_t kLongestValue = 1 << 16;
  refuse_circle(depth);
  read_keys_.insert(key);
  const Setting* written = find(section, key, 0);
  std::string text = written != nullptr ? written->text : "";
  for (std::size_t at = text.find("${"); at != std::string::npos; at = text.find("${", at)) {
    const std::string name = text.substr(at + 2, text.find('}', at) - at - 2);
    const std::string filling = variable(section, name, depth);
    text.replace(at, name.size() + 3, filling);
    at += filling.size();
    if (text.size() > kLongestValue) refuse("{}: {} grows too long as it is filled in", file_.string(), key);
  }
  for (const char* name : {"PROJECT_DIR", "PROJECT_SRC_DIR", "PROJECT_INCLUDE_DIR", "PIOENV", "UNIX_TIME"}) {
    if (const std::string bare = std::string("$") + name; text.find(bare) != std::string::npos)
      text = replaced(text, bare, variable(section, name, depth));
  }
  if (section.starts_with("env:") && key == "build_flags" && depth == 0)
    text += '\n' + from_environment("PLATFORMIO_BUILD_FLAGS");
  return text;
}

/// What ${name} stands for. One that only PlatformIO's build knows stays as it is.
std::string PlatformioIni::variable(const std::string& section, const std::string& name, int depth) const {
  if (name == "PROJECT_DIR") return ".";
  if (name == "UNIX_TIME") return "1735732800";  // the time of every build here
  if (name == "PIOENV" || name == "this.__env__") return section.substr(section.find(':') + 1);
  if (name == "PROJECT_SRC_DIR" || name == "PROJECT_INCLUDE_DIR")
    return variable(section, "platformio." + to_lower(name.substr(name.find('_') + 1)), depth);
  const std::size_t dot = name.find('.');
  if (dot == std::string::npos) return "${" + name + '}';
  const std::string owner = name.substr(0, dot);
  if (owner == "sysenv") return from_environment(name.substr(dot + 1));
  const std::string key = current_name(to_lower(name.substr(dot + 1)));
  const std::string text = value(owner == "this" ? section : owner, key, depth + 1);
  const bool has_default = key == "src_dir" || key == "include_dir" || key == "lib_dir";
  return text.empty() && has_default ? key.substr(0, key.find('_')) : text;
}

SourceLine PlatformioIni::place(const std::string& section, const std::string& key) const {
  const Setting* setting = find(section, key, 0);
  return setting != nullptr ? setting->place : SourceLine{file_, 1};
}

std::vector<std::string> PlatformioIni::unread_keys(const std::string& section) const {
  std::vector<std::string> keys;
  for (const auto& [name, settings] : sections_) {
    for (const auto& [key, setting] : settings) {
      if (!read_keys_.contains(key) && find(section, key, 0) == &setting) keys.push_back(key);
    }
  }
  return keys;
}

std::vector<std::string> PlatformioIni::list(const std::string& section, const std::string& key) const {
  const std::string text = replaced(value(section, key), "\n", ",");
  std::vector<std::string> items;
  for (const std::string_view item : split(text, ',')) {
    if (!item.empty()) items.emplace_back(item);
  }
  return items;
}

}  // namespace vfdsim
