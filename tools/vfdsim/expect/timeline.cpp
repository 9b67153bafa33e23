#include "tools/vfdsim/expect/timeline.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/trace/open.h"

namespace vfdsim {
namespace {

using TimelineJson = nlohmann::ordered_json;

bool has_same_text(const TimelineEntry::Content& a, const TimelineEntry::Content& b) {
  return a.text == b.text && a.segments == b.segments;
}

/// Returns nothing if the line lacks the key.
template <typename Value>
std::optional<Value> value_at(const TimelineJson& line, const char* key, std::string_view kind) try {
  return line.contains(key) ? std::optional(line[key].get<Value>()) : std::nullopt;
} catch (const TimelineJson::exception&) {
  refuse("\"{}\" is not {}", key, kind);
}

TimelineEntry read_entry(const TimelineJson& line) {
  using Texts = std::vector<std::string>;
  constexpr double kLatestNanoseconds = 4e15;
  if (!line.is_object()) refuse("this is no JSON object on a line of its own, as --timeline writes them");
  if (value_at<double>(line, "format", "a number") > 1)
    refuse("the timeline is newer than this vfdsim, which reads format 1");
  constexpr std::array<std::string_view, 9> kKeys{"format", "time_ns",    "text", "segments", "leds",
                                                  "icons",  "brightness", "all",  "note"};
  for (const auto& item : line.items()) {
    if (std::ranges::count(kKeys, item.key()) == 0)
      refuse("\"{}\" is no key of a timeline; those are {}", printable(item.key()), fmt::join(kKeys, ", "));
  }
  const auto time = value_at<double>(line, "time_ns", "a number");
  const auto text = value_at<Texts>(line, "text", "a list of texts in quotes");
  if (!time || !text) refuse("\"{}\" is missing", time ? "text" : "time_ns");
  if (std::abs(*time) > kLatestNanoseconds) refuse("\"time_ns\" is out of range");
  return {std::llround(*time * kNanosecond),
          {*text, value_at<LitSegments>(line, "segments", "a list of numbers").value_or(LitSegments{}),
           value_at<Texts>(line, "leds", "a list of names"), value_at<Texts>(line, "icons", "a list of names"),
           value_at<double>(line, "brightness", "a number")}};
}

}  // namespace

StoredTimeline load_timeline(const std::string& path) {
  StoredTimeline timeline{path};
  std::vector<TimelineEntry>& entries = timeline.entries;
  const std::string text = read_text_file(path);
  int number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    if (line.empty()) continue;
    for_option(fmt::format("{}:{}", path, number), [&] {
      // Copying a deeply nested value would overflow the stack, so such values are dropped as they are read.
      const auto json = TimelineJson::parse(
          line, [](int depth, auto, auto&) { return depth < 8; }, false);
      TimelineEntry entry = read_entry(json);
      entry.line = number;
      if (!entries.empty() && entry.time < entries.back().time) refuse("its time is before that of the line above");
      if (value_at<bool>(json, "all", "true or false").value_or(false) ||
          (!entries.empty() && has_same_text(entries.back().content, entry.content)))
        timeline.has_every_change = true;
      entries.push_back(std::move(entry));
    });
  }
  if (entries.empty()) refuse("{}: the timeline is empty; --timeline records one", path);
  return timeline;
}

std::string format_timeline_entry(const TimelineEntry& entry, bool has_every_change) {
  const TimelineEntry::Content& content = entry.content;
  TimelineJson json{{"time_ns", TimelineJson::parse(format_nanoseconds(entry.time))}, {"text", content.text}};
  if (!content.segments.empty()) json["segments"] = content.segments;
  if (content.leds) json["leds"] = *content.leds;
  if (content.icons) json["icons"] = *content.icons;
  if (content.brightness) json["brightness"] = *content.brightness;
  if (has_every_change) json["all"] = true;
  return json.dump(-1, ' ', false, TimelineJson::error_handler_t::replace) + '\n';
}

Time TimelineWatch::look(Time now) {
  if (const std::uint64_t progress = probe_.transfers().progress(); std::exchange(progress_, progress) != progress)
    notice_change();
  if (all_since_ != kForever) tell_what_began_by(now - frame_);
  return now;
}

void TimelineWatch::notice_change() {
  const Time since = std::max(probe_.latest_pin_change(), start_);
  Picture picture = probe_.picture(since);
  if (picture == picture_) return;
  picture_ = std::move(picture);
  frame_ = probe_.frame_time();
  const Display display = show(picture_, glass_, probe_.spec());
  TimelineEntry::Content content{display.text,
                                 display.is_unknown_glass() ? lit_segments(picture_, probe_.spec()) : LitSegments{},
                                 lit_names(display.leds), lit_names(display.icons), display.brightness};
  if (!has_same_text(content, shown_)) text_since_ = since;
  if (content != shown_) all_since_ = since;
  shown_ = std::move(content);
}

void TimelineWatch::tell_what_began_by(Time latest) {
  const bool has_new_text = text_since_ <= latest && !has_same_text(shown_, told_);
  if (has_new_text || (tells_every_change_ && all_since_ <= latest && shown_ != told_)) {
    told_ = shown_;
    listener_({has_new_text ? text_since_ : all_since_, shown_}, picture_);
  }
  // Nothing is left to tell until the next change.
  if (all_since_ <= latest) all_since_ = kForever;
}

void TimelineWatch::finish(Time end) {
  look(end);
  tell_what_began_by(end);
}

}  // namespace vfdsim
