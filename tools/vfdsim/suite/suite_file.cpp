#include "tools/vfdsim/suite/suite_file.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "sim/base/text.h"
#include "sim/os/file.h"
#include "sim/toml/toml_value.h"
#include "sim/trace/open.h"
#include "tools/vfdsim/cli/options.h"
#include "tools/vfdsim/expect/timeline.h"

namespace vfdsim {
namespace {

namespace fs = std::filesystem;

using SuiteOptions = std::map<std::string, Option>;

/// The options of `vfdsim run` or `vfdsim firmware` by their keys in a suite: --expect-text is expect_text.
SuiteOptions suite_options(FirmwareArguments& arguments, bool of_firmware) {
  SuiteOptions by_key;
  for (const std::vector<Option>& options :
       {run_options(arguments), of_firmware ? firmware_options(arguments) : trace_options(arguments)}) {
    for (const Option& option : options) by_key.emplace(replaced(option.name.substr(2), "-", "_"), option);
  }
  for (const char* key : {"json", "junit", "github", "live", "patch"}) by_key.erase(key);  // the suite writes its own
  return by_key;
}

struct OptionSetter {
  const Option& option;
  const TomlValue& value;

  void operator()(bool* flag) const { *flag = value.boolean(); }

  void operator()(std::string* text) const {
    if (!option.value_if_bare.empty() && value.is_boolean()) {
      *text = value.boolean() ? option.value_if_bare : "";
      return;
    }
    *text = value.scalar();
    if (text->empty()) value.complain("its value is empty");
  }

  void operator()(std::vector<std::string>* list) const {
    if (value.is_table()) {
      for (const auto& [name, setting] : value.entries()) list->push_back(fmt::format("{}={}", name, setting.scalar()));
    } else {
      for (const TomlValue& element : value.list()) list->push_back(element.scalar());
    }
  }
};

/// A name that matches nothing stands for itself, and fails as a missing file.
std::vector<std::string> matching_files(const std::string& pattern, const fs::path& folder) {
  if (std::error_code ignored; fs::exists(folder / pattern, ignored)) return {pattern};
  const std::vector<std::string> files = files_matching(pattern, folder);
  return files.empty() ? std::vector{pattern} : files;
}

SuiteTrace read_settings(const TomlValue& table, const std::optional<TomlValue>& defaults, bool is_firmware) {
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
  SuiteTrace trace{.is_firmware = is_firmware,
                   .violations = texts("violations"),
                   .findings = texts("findings"),
                   .inputs = texts("board"),
                   .line = table.line()};
  for (const std::string& rom : texts("rom")) trace.inputs.push_back(rom);
  if (const auto expect = setting("expect"); expect && !expect->is_table()) {
    for (const TomlValue& element : expect->list()) trace.expectation_lines[element.scalar()] = element.line();
  }
  for (const char* key : {"transfers", "timeline", "vcd", "png", "html"}) {
    for (const std::string& file : texts(key)) trace.outputs.push_back(file);
  }
  for (const std::string& dump : texts("vcd")) trace.outputs.push_back(fs::path(dump).replace_extension(".gtkw"));
  for (const auto& [key, option] : suite_options(trace.arguments, is_firmware)) {
    if (const auto value = setting(key)) std::visit(OptionSetter{option, *value}, option.target);
  }
  return trace;
}

/// Refuses a key that is neither one of `own` nor a setting for one of these kinds of run.
void check_keys(const TomlValue& table, std::vector<std::string_view> own, std::initializer_list<bool> are_firmware) {
  FirmwareArguments unused;
  SuiteOptions options;
  for (const bool is_firmware : are_firmware) options.merge(suite_options(unused, is_firmware));
  own.insert(own.end(), {"violations", "findings"});
  for (const auto& option : options) own.push_back(option.first);
  table.allow_only(own);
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
  const std::optional<TomlValue> defaults = document.find("defaults");
  if (defaults) check_keys(*defaults, {"firmware"}, {false, true});

  Suite suite{fs::path(path).parent_path(), {}};
  std::set<std::string> names;
  for (const TomlValue& table : document.at("trace").list()) {
    const bool is_scenario = !table.find("file") && !table.find("firmware") && defaults && defaults->find("firmware");
    const bool is_firmware = is_scenario || table.find("firmware");
    if (is_firmware && table.find("file")) table.complain("give either 'file' or 'firmware'");
    check_keys(table, {"file", "firmware", "name"}, {is_firmware});
    SuiteTrace trace = read_settings(table, defaults, is_firmware);
    trace.is_scenario = is_scenario;
    const TomlValue listed = (is_scenario ? *defaults : table).at(is_firmware ? "firmware" : "file");
    for (const std::vector<std::string>& files : runs_of(listed, is_firmware, suite.folder)) {
      trace.arguments.programs = files;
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

void record_timelines(Suite& suite) {
  bool has_any = false;
  for (SuiteTrace& trace : suite.traces) {
    RunArguments& arguments = trace.arguments;
    if (arguments.expect_timeline.empty()) continue;
    has_any = true;
    if (!arguments.timeline.empty())
      refuse("--record-timelines: '{}' also has a 'timeline', and a run writes only one", trace.name);
    arguments.timeline = trace.outputs.emplace_back(std::exchange(arguments.expect_timeline, ""));
    std::error_code ignored;  // writing the file will say what is wrong
    std::filesystem::create_directories(std::filesystem::path(suite.path_to(arguments.timeline)).parent_path(),
                                        ignored);
    try {
      arguments.timeline_all =
          arguments.timeline_all || load_timeline(suite.path_to(arguments.timeline)).has_every_change;
    } catch (const InputError&) {
      continue;  // a timeline that is missing or damaged has no kind to keep
    }
  }
  if (!has_any) refuse("--record-timelines: no trace of the suite has an 'expect_timeline'");
}

}  // namespace vfdsim
