// Reads the plain block style in which arduino-cli writes a sketch.yaml. A line in any other style is a doubt.
#include <algorithm>

#include "sim/base/text.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/settings/build_file.h"
#include "tools/builder/project/settings/readers.h"
#include "tools/builder/project/target.h"

namespace vfdsim {
namespace {

/// An FQBN is VENDOR:ARCHITECTURE:BOARD, and then any options as :NAME=VALUE,NAME=VALUE.
void take_fqbn(Project& project, const SourceLine& fqbn, const std::string& mcu) {
  const std::string text = to_lower(fqbn.text);
  std::vector<std::string_view> parts = split(text, ':');
  parts.resize(4);
  std::string board(parts[2]);
  project.title = "a sketch, whose sketch.yaml names the board " + fqbn.text;
  for (const std::string_view option : split(parts[3], ',')) {
    if (parts[1] == "avr" && option.starts_with("cpu=")) {
      board += option.substr(option.find('=') + 1);
    } else if (parts[1] == "avr" && !option.empty()) {
      doubt_setting(project, {fqbn.file, fqbn.line}, "the board's option " + std::string(option),
                    "give --mcu and --clock");
    }
  }
  if (is_listed(parts[1], "esp32 esp8266 rp2040 stm32 mbed_rp2040")) {
    project.mcu = replaced(std::string(parts[1]), "mbed_", "");
    if (is_listed(board, "esp32c* esp32s* esp32h*"))
      project.macros.push_back("CONFIG_" + target_option(board.substr(0, 7)) + "=1");
  } else if (const AvrBoard* known = parts[1] == "avr" ? find_avr_board(board) : nullptr) {
    project.mcu = known->mcu;
    project.hertz = known->megahertz * std::int64_t{1'000'000};
  } else if (mcu.empty()) {
    refuse_lacking(fqbn.file, "the board " + fqbn.text);
  }
}

}  // namespace

void read_sketch_yaml(Project& project, const fs::path& file, const std::string& mcu) {
  const std::string text = replaced(with_plain_spaces(read_text(file)), "\t", " ");
  std::vector<std::pair<std::string, SourceLine>> values;    // by paths such as /profiles/uno/fqbn
  std::vector<std::pair<std::size_t, std::string>> parents;  // each with its indent
  int number = 0;
  for (std::size_t at = 0; at < text.size(); at = std::min(text.find('\n', at), text.size()) + 1) {
    const std::string whole = ' ' + text.substr(at, text.find('\n', at) - at);
    const std::size_t indent = whole.find_first_not_of(" -");
    const std::string line(
        trim(whole.substr(0, whole.find(" #")).substr(std::min({indent, whole.find(" #"), whole.size()}))));
    ++number;
    if (line.empty()) continue;
    while (!parents.empty() && parents.back().first >= indent) parents.pop_back();
    const auto bare = [](const std::string& word) {
      return replaced(replaced(std::string(trim(word)), "\"", ""), "'", "");
    };
    const std::size_t colon = std::min((line + ' ').find(": "), line.size() - 1);
    parents.emplace_back(indent, (parents.empty() ? "" : parents.back().second) + '/' + bare(line.substr(0, colon)));
    values.push_back({parents.back().second, {file, number, bare(line.substr(colon + 1))}});
  }
  std::map<std::string, SourceLine> by_path(values.begin(), values.end());
  std::string profile = by_path["/default_profile"].text;
  for (const auto& [path, line] : values) {
    // With no default at all, the first profile is the best evidence of the board.
    if (profile.empty() && !by_path.contains("/default_fqbn") && path.starts_with("/profiles/"))
      profile = fs::path(path).filename();
  }
  const std::string prefix = "/profiles/" + profile;
  for (const auto& [path, line] : values) {
    const bool is_in_profile = !profile.empty() && path.starts_with(prefix + '/');
    const std::string key = is_in_profile ? path.substr(prefix.size()) : path;
    if (key == (profile.empty() ? "/default_fqbn" : "/fqbn")) {
      take_fqbn(project, line, mcu);
    } else if (key == "/libraries/dir") {
      std::ranges::copy(libraries_below(find_as_windows_does(project.folder, line.text)),
                        std::back_inserter(project.libraries));
    } else if (line.text.starts_with('{') ||
               !is_listed(key, "/default_* /profiles* /platforms* /libraries* /notes* /port* /protocol /programmer")) {
      doubt_setting(project, {line.file, line.line}, key.substr(1),
                    "name the board with --mcu, or write the file as arduino-cli does");
    }
  }
}

}  // namespace vfdsim
