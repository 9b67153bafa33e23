#include "tools/vfdsim/expect/timeline_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/base/units.h"

namespace vfdsim {
namespace {

constexpr std::size_t kEntriesInADiff = 4;

using Content = TimelineEntry::Content;

bool has_lamps(const std::optional<std::vector<std::string>>& stored,
               const std::optional<std::vector<std::string>>& shown) {
  return !stored || (shown && std::ranges::is_permutation(*stored, *shown));
}

bool shows(const Content& stored, const Content& shown) {
  constexpr double kFinestBrightness = 0.001;
  return stored.text == shown.text && (stored.segments.empty() || stored.segments == shown.segments) &&
         has_lamps(stored.leds, shown.leds) && has_lamps(stored.icons, shown.icons) &&
         (!stored.brightness || std::abs(*stored.brightness - shown.brightness.value_or(0)) < kFinestBrightness);
}

std::string entry_in_words(const TimelineEntry& entry) {
  const Content& content = entry.content;
  std::string words = content.segments.empty() ? with_visible_spaces(fmt::format("{}", fmt::join(content.text, "\n")))
                                               : fmt::format("segments {:X}", fmt::join(content.segments, " "));
  if (content.icons && !content.icons->empty()) words += fmt::format(", icons {}", fmt::join(*content.icons, ","));
  if (content.leds && !content.leds->empty()) words += fmt::format(", LEDs {}", fmt::join(*content.leds, ","));
  if (content.brightness && *content.brightness != 1) words += fmt::format(", brightness {:.3}", *content.brightness);
  return fmt::format("{} at {}", words, format_time(entry.time / kMicrosecond * kMicrosecond));
}

}  // namespace

bool TimelineCheck::agree(const TimelineEntry& stored, const TimelineEntry& shown) const {
  return std::abs(stored.time - shown.time) <= tolerance_ && shows(stored.content, shown.content);
}

void TimelineCheck::take(const TimelineEntry& entry, const Picture& picture, ChangeSites sites) {
  if (shown_.empty() && matched_ < stored_.entries.size() && agree(stored_.entries[matched_], entry)) {
    ++matched_;
    last_matched_picture_ = picture;
    return;
  }
  if (shown_.empty()) {
    wrong_picture_ = picture;
    wrong_sites_ = sites;
  }
  if (shown_.size() < kEntriesInADiff) shown_.push_back(entry);
}

/// Lists both sides up to the first entry on which they agree again.
std::vector<std::string> TimelineCheck::diff(std::span<const TimelineEntry> stored) const {
  stored = stored.first(std::min(stored.size(), kEntriesInADiff));
  const auto again = std::ranges::find_first_of(stored, shown_, [this](auto& a, auto& b) { return agree(a, b); });
  std::vector<std::string> lines;
  if (matched_ > 0) lines.push_back("  both     " + entry_in_words(stored_.entries[matched_ - 1]));
  for (auto entry = stored.begin(); entry != again; ++entry) lines.push_back("- expected " + entry_in_words(*entry));
  for (const TimelineEntry& entry : shown_) {
    const bool is_in_both = again != stored.end() && agree(*again, entry);
    lines.push_back((is_in_both ? "  both     " : "+ shown    ") + entry_in_words(entry));
    if (is_in_both) break;
  }
  return lines;
}

ExpectationResult TimelineCheck::result(Time end, bool was_cut_off) const {
  ExpectationResult result{"timeline " + stored_.file};
  const auto stored = std::span(stored_.entries).subspan(matched_);
  const auto is_at_the_cut = [&](const TimelineEntry& entry) {
    return was_cut_off && std::abs(entry.time - end) <= tolerance_;
  };
  if ((stored.empty() && std::ranges::all_of(shown_, is_at_the_cut)) ||
      (shown_.empty() && std::ranges::all_of(stored, is_at_the_cut)))
    return result;

  const Time due = stored.empty() ? kForever : stored[0].time + tolerance_;
  const bool is_missing = shown_.empty() || shown_[0].time > due;
  const Time time = is_missing ? std::min(due, end) : shown_[0].time;
  std::string message =
      stored.empty() ? fmt::format("expected nothing after the last line of {}", stored_.file)
                     : fmt::format("expected {} ({}:{})", entry_in_words(stored[0]), stored_.file, stored[0].line);
  message += shown_.empty() ? fmt::format(", but nothing changes before the run ends, at {}", format_time(end))
                            : ", but the display shows " + entry_in_words(shown_[0]);
  if (!stored.empty() && !shown_.empty() && shows(stored[0].content, shown_[0].content))
    message += "; --tolerance is " + format_time(tolerance_);
  // A frame ends a moment after its last byte, and the page's playback changes only then.
  const Time seen_at = is_missing ? time : std::min(time + kMillisecond, end);
  result.failure = {time,         seen_at,      message,
                    diff(stored), wrong_sites_, is_missing ? last_matched_picture_ : wrong_picture_};
  return result;
}

}  // namespace vfdsim
