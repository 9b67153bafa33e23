#include "tools/web/exports/front_panel.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/html/glass_json.h"
#include "tools/vfdsim/outputs/live_view.h"
#include "tools/vfdsim/plan/key_options.h"
#include "tools/vfdsim/trials/open_firmware.h"

namespace vfdsim {
namespace {

/// The firmware may already be an instruction beyond the time that it has reached.
constexpr Time kContactDelay = kMillisecond;
/// A click can be over before the firmware has run at all. No finger is that quick.
constexpr Time kShortestPress = 60 * kMillisecond;
constexpr std::size_t kSerialLinesShown = 200;

bool is_switch(const std::string& name) { return name.starts_with("SW"); }

std::string compact_time(Time time) { return replaced(format_time(time), " ", ""); }

Json findings_json(const FirmwareFeed& feed, const Probe& probe, const Plan& plan) {
  Json findings = Json::array();
  for (const Finding& finding : live_findings(feed, probe)) {
    const Occurrence& first = finding.occurrences.front();
    findings.push_back({{"rule", finding.rule},
                        {"severity", plan.waivers.contains(finding.rule) ? "waived" : to_string(finding.severity)},
                        {"count", finding.count},
                        {"first", format_time(first.time) + ": " + first.message}});
  }
  return findings;
}

/// Up to `now`, since the firmware runs ahead.
std::string serial_text(const Console& console, Time now) {
  const auto end = std::ranges::upper_bound(console.lines(), now, {}, &PrintedLine::time);
  // The middle of a long output is not kept, but there are always more lines after that gap than are shown.
  std::string text;
  for (auto line = end - std::min<std::ptrdiff_t>(end - console.lines().begin(), kSerialLinesShown); line != end;
       ++line)
    text += printable(line->text) + '\n';
  return text;
}

}  // namespace

FrontPanel::FrontPanel(const FirmwareArguments& arguments)
    : traffic_(open_firmware_traffic(arguments)), simulation_(traffic_, {}) {}

Json FrontPanel::advance(Time step) {
  const bool goes_on = simulation_.advance_to(now_ + step);
  now_ = goes_on ? now_ + step : simulation_.host().facts().end;
  const Probe& probe = simulation_.bench().probe();
  const Display display = show(probe.picture(now_), simulation_.plan().board.glass, probe.spec());
  const Scene scene = lay_out(display);
  return {{"time", now_},
          {"has_ended", !goes_on},
          {"layout", layout_json(scene.layout)},
          {"moment", moment_json(display, scene)},
          {"findings", findings_json(*traffic_.firmware, probe, simulation_.plan())},
          {"serial", serial_text(traffic_.firmware->console(), now_)},
          {"replay", replay_options()}};
}

Json FrontPanel::key_names() const {
  Json names = Json::object();
  for (const BoardKey& key : simulation_.plan().board.keys) names[key.place()] = key.name;
  return names;
}

void FrontPanel::move_contact(const std::string& name, bool closes) {
  const ChipSpec& chip = traffic_.firmware->chip();
  const int contact =
      is_switch(name) ? parse_switch(name, chip).number - 1 : parse_press(name, chip).bit(chip.keys.inputs);
  const auto held = std::ranges::find_if(
      closures_, [&](const Closure& closure) { return closure.name == name && closure.span.to == kForever; });
  if (closes == (held != closures_.end())) return;
  Time time = traffic_.firmware->reached() + kContactDelay;
  if (closes) {
    closures_.push_back({name, {time}});
  } else {
    held->span.to = time = std::max(time, held->span.from + kShortestPress);
  }
  BareChip& answering = *traffic_.firmware->nets(0).answering_chip();
  (is_switch(name) ? answering.switches() : answering.keys()).move(contact, time, closes);
}

Json FrontPanel::replay_options() const {
  Json options = Json::array();
  for (const auto& [name, span] : closures_) {
    if (span.from > now_) continue;
    options.push_back(Json::array(
        {is_switch(name) ? "--switch" : "--press", key_names().value(name, name) + '@' + compact_time(span.from) +
                                                       ".." + (span.to == kForever ? "" : compact_time(span.to))}));
  }
  options.push_back(Json::array({"--for", compact_time(now_)}));
  return options;
}

}  // namespace vfdsim
