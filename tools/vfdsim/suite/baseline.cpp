#include "tools/vfdsim/suite/baseline.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/units.h"
#include "sim/trace/open.h"
#include "tools/vfdsim/views/ci_formats.h"
#include "tools/vfdsim/views/json.h"

namespace vfdsim {
namespace {

using Keys = std::vector<std::string>;

/// Takes values from a baseline, and names the line and the key of a bad one. Each is the last of `keys` in `parent`.
struct BaselineText {
  const Json& object(const Json& parent, const Keys& keys) const {
    const Json& value = parent.at(keys.back());
    if (!value.is_object()) complain(keys, value, "an object in braces");
    return value;
  }

  std::uint64_t count(const Json& parent, const Keys& keys) const {
    const Json& value = parent.at(keys.back());
    if (!is_amount(value) || std::floor(value.get<double>()) != value) complain(keys, value, "a whole number");
    return value;
  }

  Time time(const Json& parent, const Keys& keys) const {
    const Json& value = parent.at(keys.back());
    if (!is_amount(value)) complain(keys, value, "a number of nanoseconds");
    return from_nanoseconds(value);
  }

  static bool is_amount(const Json& value) { return value.is_number() && value >= 0 && value <= 9.2e15; }

  [[noreturn]] void complain(const Keys& keys, const Json& value, std::string_view wanted) const {
    std::size_t at = 0;
    for (const std::string& key : keys) {
      if (const std::size_t found = text.find(dump_json(key), at); found != std::string::npos) at = found;
    }
    refuse("{}:{}: {}: {} is not {}{}", path, 1 + std::ranges::count(text.substr(0, at), '\n'), fmt::join(keys, "."),
           value.is_primitive() ? dump_json(value) : fmt::format("an {}", value.type_name()), wanted,
           value.is_string() ? "; write it without quotes" : "");
  }

  std::string path;
  std::string text;
};

}  // namespace

RuleRecords record_of(const Report& report, const std::string& display) {
  RuleRecords record;
  for (const RuleTiming& rule : report.timing) {
    if (rule.measured > 0) record[title_of(rule.rule, display)] = {0, rule.undecided, rule.shortest};
  }
  for (const Finding& finding : report.findings) {
    // A baseline never excuses a check that the user asked for.
    if (finding.rule != kExpectation.name && finding.rule != kCrossCheck.name)
      record[title_of(finding.rule, display)].count = finding.count;
  }
  return record;
}

Baseline load_baseline(const std::string& path) {
  const BaselineText file{path, read_text_file(path)};
  try {
    const Json json = Json::parse(file.text);
    if (file.count(json, {"format"}) != 1)
      refuse("{}: the baseline is newer than this vfdsim, which reads format 1", path);
    Baseline baseline;
    for (const auto& trace : file.object(json, {"traces"}).items()) {
      RuleRecords& rules = baseline[trace.key()].rules;
      for (const auto& rule : file.object(json["traces"], {"traces", trace.key()}).items()) {
        const Json& entry = file.object(trace.value(), {"traces", trace.key(), rule.key()});
        const auto keys = [&](const char* key) { return Keys{"traces", trace.key(), rule.key(), key}; };
        RuleRecord& record = rules[rule.key()];
        if (entry.contains("count")) record.count = file.count(entry, keys("count"));
        if (entry.contains("undecided")) record.undecided = file.count(entry, keys("undecided"));
        if (entry.contains("min_ns")) record.shortest = file.time(entry, keys("min_ns"));
      }
    }
    if (!json.contains("durations_ns")) return baseline;
    for (const auto& trace : file.object(json, {"durations_ns"}).items())
      baseline[trace.key()].duration = file.time(json["durations_ns"], {"durations_ns", trace.key()});
    return baseline;
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    refuse("{}: not a baseline, as --record-baseline writes them:{}", path, cause.substr(cause.find(']') + 1));
  }
}

std::string format_baseline(const Baseline& baseline) {
  // Each rule has a line of its own, so that a change of baseline reads well in a diff.
  std::string traces;
  std::string durations;
  for (const auto& [name, trace] : baseline) {
    if (trace.duration) {
      durations += fmt::format("{}\n  {}: {}", durations.empty() ? ",\n\"durations_ns\": {" : ",", dump_json(name),
                               format_nanoseconds(*trace.duration));
    }
    std::string lines;
    for (const auto& [rule, record] : trace.rules) {
      Json entry = Json::object();
      if (record.count > 0) entry["count"] = record.count;
      if (record.undecided > 0) entry["undecided"] = record.undecided;
      if (record.shortest) entry["min_ns"] = nanoseconds(*record.shortest);
      lines += fmt::format("{}\n    {}: {}", lines.empty() ? "" : ",", dump_json(rule), dump_json(entry));
    }
    traces += fmt::format("{}\n  {}: {{{}\n  }}", traces.empty() ? "" : ",", dump_json(name), lines);
  }
  return fmt::format("{{\"format\": 1, \"traces\": {{{}\n}}{}}}\n", traces, durations.empty() ? "" : durations + "\n}");
}

}  // namespace vfdsim
