#include <fmt/format.h>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/views/doubt_text.h"
#include "tools/vfdsim/views/formats.h"
#include "tools/vfdsim/views/json.h"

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

Json cost_json(Time cost) { return cost == kForever ? Json() : nanoseconds(cost); }

Json left_out_json(const FirmwareReport& firmware) {
  constexpr std::array kBearings{"display", "value", "none"};
  Json code = Json::array();
  for (const auto& [effect, source] : firmware.dropped) {
    code.push_back({{"file", source.file},
                    {"line", source.line},
                    {"text", source.text},
                    {"bearing", kBearings.at(static_cast<std::size_t>(effect))}});
  }
  return {{"missing", firmware.missing}, {"code", code}};
}

void add_firmware_json(const Report& report, Json& json) {
  if (const auto& cost = report.call_cost) {
    json["least_write_cost_ns"] = cost_json(cost->least_cost());
    if (cost->range)
      json["write_cost_ns"] = Json::array({nanoseconds(cost->range->first), nanoseconds(cost->range->second)});
  }
  if (!report.firmware) return;
  if (!report.firmware->found.empty()) json["found"] = with_stray_bytes_escaped(report.firmware->found);
  if (!report.firmware->missing.empty()) json["left_out"] = left_out_json(*report.firmware);
  if (const auto& places = report.firmware->coverage) {
    json["coverage"] = {{"places", places->count}, {"never_ran", Json::array()}};
    for (const SourceLine& line : places->never_ran) json["coverage"]["never_ran"].push_back(source_json(line));
  }
  if (!report.firmware->explored.empty()) json["explored"] = report.firmware->explored;
  json["serial"] = Json::array();
  for (const PrintedLine& line : report.firmware->printed)
    json["serial"].push_back({{"time_ns", nanoseconds(line.time)}, {"text", with_stray_bytes_escaped(line.text)}});
  json["serial_lines_left_out"] = report.firmware->lines_left_out;
  if (!report.firmware->advice.empty()) json["advice"] = report.firmware->advice;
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
    if (need != nullptr) entry["needs"] = need->with_fix();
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
    if (const FirmwareReport::Place* place = report.place_of(finding, occurrence)) {
      listed["source"] = source_json(place->stack.front());
      for (const SourceLine& call : place->stack) listed["callers"].push_back(source_json(call));
    }
  }
  return entry;
}

Json doubts_json(const Report& report) {
  Json doubts = Json::array();
  for (const Doubt& doubt : report.doubts) {
    Json& entry = doubts.emplace_back(Json{{"kind", doubt.kind}, {"message", with_stray_bytes_escaped(doubt.cause)}});
    if (doubt.place) entry["source"] = source_json(*doubt.place);
    entry["fix"] = explain_remedy(doubt);
    if (report.is_waived(doubt.kind)) entry["waived"] = report.waivers.at(std::string(doubt.kind));
  }
  return doubts;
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
  for (const auto& [key, lamps] : {std::pair{"icons", &display.icons}, {"leds", &display.leds}}) {
    for (const Display::Icon& lamp : *lamps)
      json[key][lamp.name] = lamp.level == Logic::kX ? Json() : Json(lamp.level == Logic::kHigh);
  }
  return json;
}

Json report_json(const Report& report) {
  Json json;
  json["schema"] = 1;
  json["chip"] = report.chip->name;
  json["part"] = report.chip->part.name;
  if (!report.chip->part.note.empty()) json["part_note"] = report.chip->part.note;
  json["bus"] = report.interface->bus.name;
  json["verdict"] = to_string(report.verdict());
  json["strict"] = report.strict;
  json["expectations"] = report.expectations.size();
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
  json["doubts"] = doubts_json(report);
  for (const StateField& field : report.state) json["state"][field.name] = std::visit(FieldToJson{}, field.value);
  json["display"] = display_json(report.display);
  if (const auto& check = report.cross_check) {
    json["cross_check"]["cycles"] = check->cycles;
    json["cross_check"]["bits_read"] = check->bits_read;
    json["cross_check"]["masked_share"] = check->masked_share;
    json["cross_check"]["agrees"] = !check->mismatch;
  }
  add_firmware_json(report, json);
  return json;
}

}  // namespace

std::string format_json(const Report& report) {
  Json json = report_json(report);
  json["others"] = Json::array();
  for (const Report& other : report.others) json["others"].push_back(report_json(other));

  // A line a key: short enough to read, and no line for each byte of RAM.
  std::string text;
  for (const auto& item : json.items()) {
    text += fmt::format("{}\"{}\": {}", text.empty() ? "{" : ",\n ", item.key(), dump_json(item.value()));
  }
  return text + "}\n";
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
