#include "tools/vfdsim/html/page.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/embedded_file.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/html/glass_json.h"
#include "tools/vfdsim/views/ci_formats.h"
#include "tools/vfdsim/views/doubt_text.h"
#include "tools/vfdsim/views/formats.h"
#include "tools/vfdsim/views/json.h"

namespace vfdsim {

std::span<const EmbeddedFile> page_parts();

namespace {

constexpr std::size_t kLargestPage = 1'950'000;

Json playback_json(const Report& report, const Recording& recording, const GlassLayout& glass) {
  Json json;
  std::vector<Scene::Layout> layouts;
  for (const Recording::Moment& moment : recording.moments()) {
    const Display display = show(moment.picture, glass, *report.chip);
    const Scene scene = lay_out(display);
    auto layout = std::ranges::find(layouts, scene.layout);
    if (layout == layouts.end()) {
      layout = layouts.insert(layout, scene.layout);
      json["layouts"].push_back(layout_json(scene.layout));
    }
    Json& entry = json["moments"].emplace_back(moment_json(display, scene));
    entry["time"] = moment.time;
    entry["layout"] = layout - layouts.begin();
    if (moment.blinked) {
      entry["blink"] = {{"from", moment.picture.blink.from},
                        {"half", moment.picture.blink.half_period},
                        {"dots", dots_text(lay_out(show(*moment.blinked, glass, *report.chip)))}};
    }
  }
  json["note"] =
      recording.resolution() == 0
          ? ""
          : fmt::format("The display changed too often to keep it all: within any {}, only its last state is shown.",
                        format_time_rounded_up(recording.resolution()));
  return json;
}

Json rules_json(const Report& report) {
  Json rules = Json::array();
  for (const RuleTiming& rule : report.timing) {
    Json& entry = rules.emplace_back();
    entry["cells"] = std::vector<std::string>{rule.rule,
                                              fmt::format("{} to {}", rule.spec->from, rule.spec->to),
                                              format_time(rule.limit),
                                              rule.shortest ? format_time(*rule.shortest) : "",
                                              format_margin(rule),
                                              std::to_string(rule.measured)};
    entry["status"] = rule.violations > 0
                          ? counted(rule.violations, "violation") + (report.is_waived(rule.rule) ? ", waived" : "")
                      : rule.undecided > 0 ? fmt::format("{} undecided", rule.undecided)
                      : rule.measured > 0  ? "ok"
                                           : "not measured";
    entry["kind"] = rule.violations > 0  ? to_string(rule.spec->severity)
                    : rule.undecided > 0 ? "warning"
                    : rule.measured > 0  ? "ok"
                                         : "note";
    if (rule.shortest && rule.limit > 0)
      entry["ratio"] = static_cast<double>(*rule.shortest) / static_cast<double>(rule.limit);
  }
  return rules;
}

Json excerpt_json(const Recording::Excerpt& excerpt, const PinAssignment& pins) {
  // From the interval's start, which keeps them exact in JavaScript's numbers.
  Json json;
  json["to"] = excerpt.to - excerpt.from;
  json["limit"] = excerpt.limit;
  json["view"] = std::array{excerpt.view_from - excerpt.from, excerpt.view_to - excerpt.from};
  for (const Recording::Edge& edge : excerpt.edges) {
    std::string levels;
    for (int pin = 0; pin < std::ssize(pins.channels); ++pin) {
      if (!pins.channels[pin].empty()) levels += to_char(edge.pins[pin]);
    }
    json["times"].push_back(edge.time - excerpt.from);
    json["levels"].push_back(levels);
  }
  return json;
}

Json findings_json(const Report& report, const Recording& recording) {
  Json findings = Json::array();
  for (const Finding& finding : report.findings) {
    if (report.consequences.contains(finding.rule)) continue;
    const bool is_cause = finding.rule == report.cause;
    Json& entry = *findings.insert(is_cause ? findings.begin() : findings.end(), Json::object());
    if (is_cause) entry["follows"] = list_consequences(report);
    entry["rule"] = finding.rule;
    entry["severity"] = to_string(finding.severity);
    entry["count"] = finding.count;
    entry["fix"] = finding.fix;
    if (report.is_waived(finding.rule)) entry["waived"] = report.waivers.at(finding.rule);
    const auto excerpts = recording.excerpts().find(finding.rule);
    for (std::size_t at = 0; at < finding.occurrences.size(); ++at) {
      const Occurrence& occurrence = finding.occurrences[at];
      Json& listed = entry["occurrences"].emplace_back();
      const bool is_expectation = finding.rule == kExpectation.name && report.expectations[at].failure;
      listed["time"] = is_expectation ? report.expectations[at].failure->seen_at : occurrence.time;
      listed["title"] = format_time(occurrence.time) + ": " + occurrence.message;
      listed["command"] = occurrence.command;
      if (const SourceLine* source = report.source_of(finding, occurrence))
        listed["source"] = printable(format_source(*source));
      if (excerpts != recording.excerpts().end()) listed["diagram"] = excerpt_json(excerpts->second[at], report.pins);
    }
  }
  return findings;
}

Json rows_json(const auto& rows) {
  Json json = Json::array();
  for (const Recording::Row& row : rows)
    json.push_back(std::tuple{row.time, format_time(row.time), row.bytes, row.text});
  return json;
}

Json page_json(const Report& report, const Recording& recording, const GlassLayout& glass) {
  Json json;
  json["verdict"] = to_string(report.verdict());
  json["heading"] = fmt::format("{} on {}", printable(report.source), report.chip->name);
  json["summary"] = fmt::format("{}. {} on the {} bus. {}", explain_verdict(report),
                                counted(report.transfers, "transfer"), report.interface->bus.name, report.resolution());
  json["headroom"] = explain_headroom(report);
  json["why_it_matters"] = explain_why_it_matters(report);
  json["doubts"] = list_doubts(report, Terminal{});
  if (report.firmware) json["coverage"] = printable(report.firmware->explored) + explain_coverage(*report.firmware);
  json["start"] = report.facts.start;
  json["end"] = report.facts.end;
  json["opens_at"] = report.first_failure() != nullptr ? report.first_failure()->seen_at : report.facts.end;
  for (std::size_t pin = 0; pin < report.pins.channels.size(); ++pin) {
    if (!report.pins.channels[pin].empty())
      json["pins"].push_back(Json::array({report.pins.bus->pins[pin].name, printable(report.pins.channels[pin])}));
  }
  if (report.firmware) {
    json["advice"] = report.firmware->advice;
    constexpr std::size_t kLongestLine = 200;
    for (const PrintedLine& line : report.firmware->printed)
      json["serial"].push_back(
          std::tuple{line.time, format_time(line.time), printable(line.text).substr(0, kLongestLine)});
  }
  for (const Report& other : report.others) {
    Json& entry = json["others"].emplace_back();
    entry["verdict"] = to_string(other.own_verdict());
    entry["heading"] = fmt::format("The display on {}: {}", printable(other.select()), explain_own_verdict(other));
    entry["text"] = format_text(other, Terminal{});
  }
  json["rules"] = rules_json(report);
  json["findings"] = findings_json(report, recording);
  json["playback"] = playback_json(report, recording, glass);
  json["first_transfers"] = rows_json(recording.first_rows());
  json["last_transfers"] = rows_json(recording.last_rows());
  json["transfers_left_out"] = report.transfers - recording.first_rows().size() - recording.last_rows().size();
  return json;
}

/// Replaces each {{name}} in page.html. What is put in is not searched again, so users' text cannot pose as a name.
std::string fill_page(std::map<std::string_view, std::string> values) {
  for (const EmbeddedFile& part : page_parts()) values[part.name] = part.text;
  std::string_view rest = values.at("page.html");
  std::string page;
  for (std::size_t open = rest.find("{{"); open != std::string_view::npos; open = rest.find("{{")) {
    const std::size_t close = rest.find("}}", open);
    page.append(rest.substr(0, open)).append(values.at(rest.substr(open + 2, close - open - 2)));
    rest.remove_prefix(close + 2);
  }
  return page.append(rest);
}

}  // namespace

std::string format_html(const Report& report, Recording& recording, const GlassLayout& glass) {
  while (true) {
    std::string data;
    // No text can end the script element if it holds no "<".
    for (const char c : dump_json(page_json(report, recording, glass)))
      data += c == '<' ? "\\u003c" : std::string(1, c);
    std::string page = fill_page({{"title", escape_markup(report.source)}, {"data", data}});
    if (page.size() <= kLargestPage || (recording.moments().size() <= 2 && recording.first_rows().empty())) return page;
    recording.thin_moments(recording.moments().size() * 2 / 3);
    recording.thin_rows();
  }
}

}  // namespace vfdsim
