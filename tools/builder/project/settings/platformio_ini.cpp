#include "tools/builder/project/settings/platformio_ini.h"

#include <ini.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/file.h"

namespace vfdsim {
namespace {

[[maybe_unused]] constexpr int kLongestLine = 16384;

/// To PlatformIO, a line goes on from the one before only if it is indented further than its key; to inih, always.
std::string with_keys_unindented(std::string_view text) {
  std::string result;
  std::size_t key_indent = std::string_view::npos;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view whole = text.substr(at, text.find('\n', at) - at);
    at += whole.size() + 1;
    const std::string_view line = trim(whole.substr(0, std::min(whole.find(" ;"), whole.find("\t;"))));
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

}  // namespace

PlatformioIni::PlatformioIni(fs::path file) : file_(std::move(file)) {
  read(file_);
  for (const std::string& pattern : list("platformio", "extra_configs")) {
    for (const std::string& extra : files_matching(pattern, file_.parent_path())) read(file_.parent_path() / extra);
  }
}

void PlatformioIni::read(const fs::path& file) {
  const std::string text = with_keys_unindented(read_source(file));
  decltype(sections_) found;
  const auto take = [](void* sections, const char* section, const char* key, const char* line) {
    (*static_cast<decltype(sections_)*>(sections))[section][to_lower(key)].append(line) += '\n';
    return 1;
  };
#ifndef INI_IS_UNPATCHED  // only Debian's patches let it be set at run time
  ini_max_line = kLongestLine;
#endif
  if (const int line = ini_parse_string(text.c_str(), take, &found); line != 0)
    refuse("{}:{}: this is neither a [section] nor key = value", file.string(), line);
  for (const auto& [section, settings] : found) {
    for (const auto& [key, setting] : settings) sections_[section][key] = trim(setting);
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

const std::string* PlatformioIni::find(const std::string& section, const std::string& key, int depth) const {
  refuse_circle(depth);
  if (const auto settings = sections_.find(section); settings != sections_.end()) {
    if (settings->second.contains(key)) return &settings->second.at(key);
    const std::string bases = settings->second.contains("extends") ? settings->second.at("extends") : "";
    const std::string with_commas = replaced(bases, "\n", ",");
    std::vector<std::string_view> names = split(with_commas, ',');
    std::ranges::reverse(names);  // the last one counts
    for (const std::string_view base : names) {
      if (const std::string* inherited = find(std::string(base), key, depth + 1)) return inherited;
    }
  }
  return depth == 0 && section.starts_with("env:") ? find("env", key, 0) : nullptr;
}

std::string PlatformioIni::value(const std::string& section, const std::string& key, int depth) const {
  constexpr std::size_t kLongestValue = 1 << 16;
  refuse_circle(depth);
  const std::string* written = find(section, key, 0);
  std::string text = written != nullptr ? *written : "";
  for (std::size_t at = text.find("${"); at != std::string::npos; at = text.find("${", at)) {
    const std::string name = text.substr(at + 2, text.find('}', at) - at - 2);
    const std::string owner = name.substr(0, name.rfind('.'));
    // What only PlatformIO or the user's shell knows is empty.
    const std::string filling = name == "PROJECT_DIR" ? "."
                                                      : value(owner == "this" ? section : owner,
                                                              to_lower(name.substr(name.rfind('.') + 1)), depth + 1);
    text.replace(at, name.size() + 3, filling);
    at += filling.size();
    if (text.size() > kLongestValue) refuse("{}: {} grows too long as it is filled in", file_.string(), key);
  }
  return replaced(text, "$PROJECT_DIR", ".");
}

std::vector<std::string> PlatformioIni::list(const std::string& section, const std::string& key) const {
  const std::string text = replaced(value(section, key), "\n", ",");
  std::vector<std::string> items;
  for (const std::string_view item : split(text, ',')) {
    if (!item.empty()) items.emplace_back(item);
  }
  return items;
}

std::vector<std::string> split_build_flags(std::string_view text) {
  std::vector<std::string> words{""};
  for (const std::string_view line : split(text, '\n')) {
    char quote = 0;
    for (std::size_t at = 0; at < line.size() && line.front() != '!'; ++at) {
      const char c = line[at];
      if (c == '\\' && quote != '\'' && at + 1 < line.size() && std::isalnum(line[at + 1] & 0x7F) == 0) {
        words.back() += line[++at];
      } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
        quote = quote == 0 ? c : '\0';
      } else if (quote == 0 && (c == ' ' || c == '\t')) {
        words.emplace_back();
      } else {
        words.back() += c;
      }
    }
    words.emplace_back();
  }
  std::erase(words, "");
  return words;
}

}  // namespace vfdsim
