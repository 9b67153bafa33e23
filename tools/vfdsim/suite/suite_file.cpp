#include "tools/vfdsim/suite/suite_file.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "sim/base/text.h"
#include "sim/os/file.h"
#include "sim/trace/open.h"
#include "tools/vfdsim/cli/options.h"
#include "tools/vfdsim/firmware/firmware_command.h"
#include "tools/vfdsim/toml/toml_value.h"

namespace vfdsim {
namespace {

namespace fs = std::filesystem;

enum class OptionKind { kFlag, kSingle, kList, kOptionalValue };

/// The options of `vfdsim run` or `vfdsim firmware` by their keys in a suite: --expect-text is expect_text.
std::map<std::string, OptionKind> suite_options(bool of_firmware) {
  FirmwareArguments unused;
  std::map<std::string, OptionKind> kinds;
  for (const std::vector<Option>& options :
       {run_options(unused), of_firmware ? firmware_options(unused) : trace_options(unused)}) {
    for (const Option& option : options) {
      std::string key = option.name.substr(2);
      std::ranges::replace(key, '-', '_');
      kinds[key] = std::holds_alternative<bool*>(option.target)          ? OptionKind::kFlag
                   : !option.value_if_bare.empty()                       ? OptionKind::kOptionalValue
                   : std::holds_alternative<std::string*>(option.target) ? OptionKind::kSingle
                                                                         : OptionKind::kList;
    }
  }
  for (const char* key : {"json", "junit", "github", "live"}) kinds.erase(key);  // the suite writes its own
  return kinds;
}

void add_arguments(std::string key, OptionKind kind, const TomlValue& value, std::vector<std::string>& arguments) {
  std::ranges::replace(key, '_', '-');
  const std::string option = "--" + key;
  if (kind == OptionKind::kFlag || (kind == OptionKind::kOptionalValue && value.is_boolean())) {
    if (value.boolean()) arguments.push_back(option);
  } else if (kind == OptionKind::kOptionalValue) {
    arguments.push_back(fmt::format("{}={}", option, value.text()));
  } else if (kind == OptionKind::kList && value.is_table()) {
    for (const auto& [name, setting] : value.entries())
      arguments.insert(arguments.end(), {option, fmt::format("{}={}", name, setting.scalar())});
  } else {
    for (const TomlValue& element : kind == OptionKind::kList ? value.list() : std::vector{value})
      arguments.insert(arguments.end(), {option, element.scalar()});
  }
}

/// A name that matches nothing stands for itself, and fails as a missing file.
std::vector<std::string> matching_files(const std::string& pattern, const fs::path& folder) {
  if (std::error_code ignored; fs::exists(folder / pattern, ignored)) return {pattern};
  const std::vector<std::string> files = files_matching(pattern, folder);
  return files.empty() ? std::vector{pattern} : files;
}

SuiteTrace read_settings(const TomlValue& table, const std::optional<TomlValue>& defaults,
                         const std::map<std::string, OptionKind>& options) {
  const auto setting = [&](std::string_view key) {
    return table.find(key) || !defaults ? table.find(key) : defaults->find(key);
  };
  const auto texts = [&](std::string_view key) {
    std::vector<std::string> list;
    if (const auto value = setting(key)) {
      for (const TomlValue& element : value->list()) list.push_back(element.scalar());
    }
    return list;
  };
  SuiteTrace trace{.violations = texts("violations"), .findings = texts("findings"), .inputs = texts("board")};
  for (const std::string& rom : texts("rom")) trace.inputs.push_back(rom);
  for (const char* key : {"transfers", "timeline", "vcd", "png", "html"}) {
    for (const std::string& file : texts(key)) trace.outputs.push_back(file);
  }
  for (const std::string& dump : texts("vcd")) trace.outputs.push_back(fs::path(dump).replace_extension(".gtkw"));
  for (const auto& [key, kind] : options) {
    if (const auto value = setting(key)) add_arguments(key, kind, *value, trace.arguments);
  }
  return trace;
}

std::vector<std::string_view> keys_of(const std::map<std::string, OptionKind>& options) {
  std::vector<std::string_view> keys{"violations", "findings"};
  for (const auto& option : options) keys.push_back(option.first);
  return keys;
}

/// The files of each run. A pattern makes a run of each file that matches, but a list is one program.
std::vector<std::vector<std::string>> runs_of(const TomlValue& value, bool may_be_list, const fs::path& folder) {
  std::vector<std::vector<std::string>> runs;
  if (!may_be_list || value.is_text()) {
    for (const std::string& file : matching_files(value.name(), folder)) runs.push_back({file});
    return runs;
  }
  std::vector<std::string>& files = runs.emplace_back();
  for (const TomlValue& element : value.list())
    std::ranges::copy(matching_files(element.name(), folder), std::back_inserter(files));
  if (files.empty()) value.complain("the list names no file");
  return runs;
}

}  // namespace

Suite load_suite(const std::string& path) {
  const TomlValue document = TomlValue::parse(read_text_file(path), path);
  document.check_format(1);
  document.allow_only({"format", "defaults", "trace"});
  std::map<std::string, OptionKind> all_options = suite_options(false);
  all_options.merge(suite_options(true));
  const std::optional<TomlValue> defaults = document.find("defaults");
  if (defaults) defaults->allow_only(keys_of(all_options));

  Suite suite{fs::path(path).parent_path(), {}};
  std::set<std::string> names;
  for (const TomlValue& table : document.at("trace").list()) {
    const bool is_firmware = table.find("firmware").has_value();
    if (is_firmware && table.find("file")) table.complain("give either 'file' or 'firmware'");
    const std::map<std::string, OptionKind> options = suite_options(is_firmware);
    std::vector<std::string_view> keys = keys_of(options);
    keys.insert(keys.begin(), {"file", "firmware", "name"});
    table.allow_only(keys);
    SuiteTrace trace = read_settings(table, defaults, options);
    trace.command = is_firmware ? "firmware" : "run";
    const TomlValue listed = table.at(is_firmware ? "firmware" : "file");
    for (const std::vector<std::string>& files : runs_of(listed, is_firmware, suite.folder)) {
      trace.files = files;
      const std::string& file = files.front();
      const std::string pattern = listed.is_text() ? listed.name() : file;
      trace.name = !table.find("name") ? file : table.at("name").name() + (file == pattern ? "" : ": " + file);
      trace.name = to_utf8(from_utf8(trace.name));  // as a baseline can hold it
      if (!names.insert(trace.name).second)
        table.complain(fmt::format("'{}' is listed twice; give each entry its own name", trace.name));
      suite.traces.push_back(trace);
    }
  }
  if (suite.traces.empty()) document.complain("the suite lists no trace");
  return suite;
}

}  // namespace vfdsim
