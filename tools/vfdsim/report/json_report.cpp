#include <fmt/format.h>

#include "models/chips.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/report/formats.h"
#include "tools/vfdsim/report/json.h"

namespace vfdsim {
namespace {

Json number_or_null(int value) { return value < 0 ? Json() : Json(value); }

struct FieldToJson {
  Json operator()(int value) const { return number_or_null(value); }
  Json operator()(bool value) const { return value; }
  Json operator()(const std::string& value) const { return value; }
  Json operator()(const std::vector<Byte>& ram) const {
    Json array = Json::array();
    for (const Byte byte : ram) array.push_back(number_or_null(byte));
    return array;
  }
};

Json source_json(const SourceLine& source) {
  return {{"file", source.file}, {"line", source.line}, {"text", source.text}};
}

SourceLine parse_source(const Json& json) { return {json.at("file"), json.at("line"), json.at("text")}; }

Json cost_json(Time cost) { return cost == kForever ? Json() : nanoseconds(cost); }

void add_firmware_json(const Report& report, Json& json) {
  if (const auto& cost = report.call_cost) {
    json["least_write_cost_ns"] = cost_json(cost->least_cost());
    if (cost->range)
      json["write_cost_ns"] = Json::array({nanoseconds(cost->range->first), nanoseconds(cost->range->second)});
  }
  if (!report.firmware) return;
  json["serial"] = Json::array();
  for (const PrintedLine& line : report.firmware->printed)
    json["serial"].push_back({{"time_ns", nanoseconds(line.time)}, {"text", with_stray_bytes_escaped(line.text)}});
  json["serial_lines_left_out"] = report.firmware->lines_left_out;
  if (!report.firmware->advice.empty()) json["advice"] = report.firmware->advice;
}

void parse_firmware_json(const Json& json, Report& report) {
  if (json.contains("serial")) report.firmware.emplace();
  for (const Json& entry : json.at("findings")) {
    const Json& first = entry.at("occurrences").at(0);
    if (report.firmware && first.contains("source"))
      report.firmware->sources[{entry.at("rule"), from_nanoseconds(first.at("time_ns"))}] =
          parse_source(first.at("source"));
  }
  if (!json.contains("least_write_cost_ns")) return;
  CallCostReport& cost = report.call_cost.emplace();
  for (const auto& rule : json.at("timing").items()) {
    if (!rule.value().contains("needs")) continue;
    const Json& least = rule.value().at("least_write_cost_ns");
    CallCostReport::Need& need = cost.rules[rule.key()];
    need = {least.is_null() ? kForever : from_nanoseconds(least), rule.value().at("needs")};
    if (rule.value().contains("source")) need.source = parse_source(rule.value().at("source"));
  }
}

Json timing_json(const Report& report) {
  Json rules = Json::object();
  for (const RuleTiming& rule : report.timing) {
    Json& entry = rules[rule.rule];
    entry["limit_ns"] = nanoseconds(rule.limit);
    entry["min_ns"] = rule.shortest ? nanoseconds(*rule.shortest) : Json();
    entry["measured"] = rule.measured;
    entry["violations"] = rule.violations;
    entry["undecided"] = rule.undecided;
    if (rule.settling_rate) entry["settling_rate_hz"] = *rule.settling_rate;
    const CallCostReport::Need* need = report.need_of(rule.rule);
    if (report.call_cost) entry["least_write_cost_ns"] = cost_json(need != nullptr ? need->least_cost : 0);
    if (need != nullptr) entry["needs"] = need->sentence;
    if (need != nullptr && need->source) entry["source"] = source_json(*need->source);
  }
  return rules;
}

Json finding_json(const Report& report, const Finding& finding) {
  Json entry;
  entry["rule"] = finding.rule;
  entry["severity"] = to_string(finding.severity);
  entry["count"] = finding.count;
  entry["time_ns"] = nanoseconds(finding.occurrences.front().time);
  entry["message"] = finding.occurrences.front().message + (finding.fix.empty() ? "" : "; " + finding.fix);
  entry["fix"] = finding.fix;
  if (report.consequences.contains(finding.rule)) entry["follows_from"] = report.cause;
  if (report.is_waived(finding.rule)) entry["waived"] = report.waivers.at(finding.rule);
  for (const Occurrence& occurrence : finding.occurrences) {
    Json& listed = entry["occurrences"].emplace_back();
    listed["time_ns"] = nanoseconds(occurrence.time);
    listed["message"] = occurrence.message;
    if (!occurrence.command.empty()) listed["command"] = occurrence.command;
    if (occurrence.measured) listed["measured_ns"] = nanoseconds(*occurrence.measured);
    if (const SourceLine* source = report.source_of(finding, occurrence)) listed["source"] = source_json(*source);
  }
  return entry;
}

Json trace_json(const Report& report) {
  Json trace;
  trace["name"] = report.source;
  trace["format"] = report.facts.format;
  trace["start_ns"] = nanoseconds(report.facts.start);
  trace["end_ns"] = nanoseconds(report.facts.end);
  trace["sample_period_ns"] = nanoseconds(report.facts.sample_period);
  trace["resolution"] = report.resolution();
  trace["has_edges"] = report.facts.edge_times == EdgeTimes::kAll;
  trace["map"] = report.map();
  trace["transfers"] = report.transfers;
  trace["took_bytes"] = report.took_bytes;
  return trace;
}

Json display_json(const Display& display) {
  Json json;
  json["text"] = display.text;
  json["brightness"] = display.brightness;
  for (const Display::Icon& icon : display.icons)
    json["icons"][icon.name] = icon.level == Logic::kX ? Json() : Json(icon.level == Logic::kHigh);
  return json;
}

}  // namespace

std::string format_json(const Report& report) {
  Json json;
  json["schema"] = 1;
  json["chip"] = report.chip->name;
  json["part"] = report.chip->part.name;
  if (!report.chip->part.note.empty()) json["part_note"] = report.chip->part.note;
  json["bus"] = report.interface->bus.name;
  json["verdict"] = to_string(report.verdict());
  json["strict"] = report.strict;
  json["expectations"] = report.expectations;
  json["waivers"] = report.waivers;
  json["trace"] = trace_json(report);
  json["timing"] = timing_json(report);
  json["headroom"] = nullptr;
  if (const auto headroom = report.headroom()) {
    json["headroom"]["factor"] = headroom->factor;
    json["headroom"]["rule"] = headroom->rule;
  }
  json["findings"] = Json::array();
  for (const Finding& finding : report.findings) json["findings"].push_back(finding_json(report, finding));
  for (const StateField& field : report.state) json["state"][field.name] = std::visit(FieldToJson{}, field.value);
  json["display"] = display_json(report.display);
  if (const auto& check = report.cross_check) {
    json["cross_check"]["cycles"] = check->cycles;
    json["cross_check"]["bits_read"] = check->bits_read;
    json["cross_check"]["masked_share"] = check->masked_share;
    json["cross_check"]["agrees"] = !check->mismatch;
  }
  add_firmware_json(report, json);

  // A line a key: short enough to read, and no line for each byte of RAM.
  std::string text;
  for (const auto& item : json.items()) {
    text += fmt::format("{}\"{}\": {}", text.empty() ? "{" : ",\n ", item.key(), dump_json(item.value()));
  }
  return text + "}\n";
}

Report parse_json_report(const std::string& text) {
  const Json json = Json::parse(text);
  Report report{.chip = &find_chip(json.at("part").get<std::string>()).at_supply(0), .strict = json.at("strict")};
  report.interface = &report.chip->interface(json.at("bus").get<std::string>());
  report.expectations = json.at("expectations");
  const Json& trace = json.at("trace");
  report.took_bytes = trace.at("took_bytes");
  report.facts.sample_period = from_nanoseconds(trace.at("sample_period_ns"));
  report.facts.edge_times = trace.at("has_edges") ? EdgeTimes::kAll : EdgeTimes::kNone;
  for (const TimingRule& spec : report.interface->timing) {
    if (!json.at("timing").contains(spec.name)) continue;  // a rule for low supplies only
    const Json& entry = json.at("timing").at(std::string(spec.name));
    RuleTiming& rule = report.timing.emplace_back(RuleTiming{{std::string(spec.name),
                                                              from_nanoseconds(entry.at("limit_ns")),
                                                              {},
                                                              entry.at("measured"),
                                                              entry.at("violations"),
                                                              entry.at("undecided")},
                                                             &spec});
    if (!entry.at("min_ns").is_null()) rule.shortest = from_nanoseconds(entry.at("min_ns"));
    if (entry.contains("settling_rate_hz")) rule.settling_rate = entry.at("settling_rate_hz");
  }
  for (const Json& entry : json.at("findings")) {
    const std::string severity = entry.at("severity");
    const Json& first = entry.at("occurrences").at(0);
    report.findings.push_back(
        {entry.at("rule"),
         severity == "error"     ? Severity::kError
         : severity == "warning" ? Severity::kWarning
                                 : Severity::kNote,
         entry.at("count"),
         entry.at("fix"),
         {{from_nanoseconds(first.at("time_ns")), first.at("message"), first.value("command", "")}}});
  }
  report.waivers = json.at("waivers");
  parse_firmware_json(json, report);
  return report;
}

std::string format_json(const Transfer& transfer, const std::string& text) {
  const auto bytes = [](const std::vector<Byte>& values) {
    std::string list;
    for (const Byte byte : values) list += (list.empty() ? "" : ", ") + (byte < 0 ? "null" : std::to_string(byte));
    return list;
  };
  return fmt::format("{{\"time_ns\": {}, \"write\": [{}], \"read\": [{}]{}, \"text\": {}}}\n",
                     format_nanoseconds(transfer.time), bytes(transfer.write), bytes(transfer.read),
                     transfer.captured.empty() ? "" : ", \"captured\": [" + bytes(transfer.captured) + "]",
                     dump_json(text));
}

}  // namespace vfdsim
