#include "sim/chip/flicker_watch.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "sim/base/units.h"
#include "sim/chip/font.h"

namespace vfdsim {
namespace {

constexpr Time kLongestDropout = 50 * kMillisecond;        // from here on it is blinking
constexpr Time kTimeToStand = 5 * kMillisecond;            // a picture that is gone sooner is a step in drawing another
constexpr Time kFastestVisiblePeriod = 10 * kMillisecond;  // faster switching is a way to dim
constexpr int kFewestDropouts = 3;
constexpr double kLeastDarkShare = 0.02;
// A few flashes, about as long dark as lit, are a signal.
constexpr int kMostFlashes = 5;
constexpr double kDarkShareOfFlashing = 0.4;

std::uint64_t hash_of(const std::vector<Levels>& grids) {
  const std::string_view bytes(reinterpret_cast<const char*>(grids.data()), grids.size() * sizeof(Levels));
  return std::hash<std::string_view>{}(bytes);
}

}  // namespace

bool Dropouts::see(Time now, std::uint64_t pattern, int dots) {
  if (!is_lit_ && dots == 0) return false;
  if (!is_lit_) {
    spell_ = {.dark_before = shown_since_ == kNever ? kForever : now - shown_since_,
              .began = now,
              .is_excused = std::exchange(is_excused_, false)};
  } else if (shown_since_ != kNever && now - shown_since_ >= kTimeToStand) {
    ++spell_.patterns_that_stood;
  }
  if (dots > spell_.most_dots) {
    spell_.most_dots = dots;
    spell_.fullest = pattern;
  }
  shown_since_ = now;
  is_lit_ = dots > 0;
  return !is_lit_ && end_spell(now);
}

bool Dropouts::end_spell(Time now) {
  is_the_same_ = std::exchange(earlier_fullest_, spell_.fullest) == spell_.fullest && spell_.patterns_that_stood <= 1;
  if (spell_.dark_before >= kLongestDropout) {
    dropouts_ = 0;
    dark_time_ = cycle_time_ = whole_time_ = 0;
    return false;
  }
  whole_time_ += spell_.dark_before + now - spell_.began;
  if (!is_the_same_ || spell_.is_excused) return false;
  ++dropouts_;
  dark_time_ += spell_.dark_before;
  cycle_time_ += spell_.dark_before + now - spell_.began;
  const double share = static_cast<double>(dark_time_) / static_cast<double>(std::max<Time>(whole_time_, 1));
  return dropouts_ >= kFewestDropouts && share >= kLeastDarkShare &&
         (dropouts_ > kMostFlashes || share < kDarkShareOfFlashing);
}

void Dropouts::lose_track() {
  earlier_fullest_ = 0;
  spell_.dark_before = kForever;
  is_lit_ = true;
}

std::string Dropouts::describe() const {
  return fmt::format("for {}, every {}: {:.0f} % of the time", format_time_rounded(dark_time_ / dropouts_),
                     format_time_rounded(period()),
                     100 * static_cast<double>(dark_time_) / static_cast<double>(std::max<Time>(cycle_time_, 1)));
}

void FlickerWatch::start(const ChipSpec& chip, const Conditions& conditions) {
  const int per_line = chip.dot_rows > 0 ? kDotColumns * chip.dot_rows : chip.segments;
  std::vector<GlassPart> parts = conditions.parts;
  for (int grid = 0; conditions.parts.empty() && grid < chip.most_grids; ++grid)
    parts.push_back({fmt::format("the digit on GR{}", grid + 1), grid, low_bits(per_line)});
  for (const GlassPart& part : parts) {
    glass_.parts.push_back({part});
    if (chip.segments >= 2 * per_line)
      glass_.parts.push_back({{part.name + " of line 2", part.grid, part.segments}, per_line});
  }
  for (int led = 0; led < chip.leds; ++led) {
    const bool is_named = led < std::ssize(conditions.led_names) && !conditions.led_names[led].empty();
    leds_.parts.push_back({{is_named ? "the LED " + conditions.led_names[led] : fmt::format("LED{}", led + 1), 0,
                            std::uint64_t{1} << led}});
  }
  leds_.shortest_period = kFastestVisiblePeriod;
}

void FlickerWatch::see_glass(Time now, const Picture& picture, int dots) {
  if (whole_.see(now, hash_of(picture.grids), dots)) {
    reported_ = &whole_;
    checker_.raise(kFlicker, now, [&] { return "the same picture goes dark here " + whole_.describe(); });
  }
  for (Part& part : glass_.parts)
    part.next = slice(picture.without_cursor(part.place.grid), part.first_segment, 64).lit & part.place.segments;
  follow(now, glass_);
  if (dots > 0 || !whole_.came_back_the_same()) return;
  // This dropout is the whole picture's, and is counted there.
  for (Part& part : glass_.parts) part.dropouts.excuse();
}

void FlickerWatch::see_leds(Time now, std::uint64_t lit) {
  for (Part& part : leds_.parts) part.next = lit & part.place.segments;
  follow(now, leds_);
}

void FlickerWatch::follow(Time now, Group& group) {
  const bool gains = std::ranges::any_of(group.parts, [](const Part& part) { return (part.next & ~part.shown) != 0; });
  const bool begins_clearing = !std::exchange(group.is_being_cleared, !gains) && !gains;
  bool lights_new_dots = false;
  for (Part& part : group.parts) {
    if (begins_clearing) part.before_clearing = part.shown;
    if (part.next == part.shown) continue;
    lights_new_dots = lights_new_dots || (part.next & ~part.shown & ~part.before_clearing) != 0;
    part.shown = part.next;
    if (part.dropouts.see(now, part.shown, std::popcount(part.shown)) &&
        part.dropouts.period() >= group.shortest_period)
      raise_for_part(now, part.place.name, "goes dark", part.dropouts);
  }
  if (!lights_new_dots) return;
  // A part that is dark while something new lights up is a gap in a scrolling text, or a step of an animation.
  for (Part& part : group.parts) part.dropouts.excuse();
}

void FlickerWatch::see_brightness(Time now, double brightness) {
  const double earlier = std::exchange(brightness_, brightness);
  if (earlier == brightness) return;
  if (earlier != usual_brightness_ && now - usual_brightness_ended_ >= kLongestDropout) {
    usual_brightness_ = earlier;
    dips_.lose_track();
  }
  if (usual_brightness_ < 0) usual_brightness_ = brightness;
  if (earlier == usual_brightness_) usual_brightness_ended_ = now;
  if (dips_.see(now, 1, brightness == usual_brightness_ ? 1 : 0) && dips_.period() >= kFastestVisiblePeriod)
    raise_for_part(now, "the brightness", brightness < earlier ? "drops" : "rises", dips_);
}

void FlickerWatch::raise_for_part(Time now, std::string_view name, std::string_view verb, const Dropouts& dropouts) {
  if (reported_ == nullptr) reported_ = &dropouts;
  if (reported_ == &dropouts)
    checker_.raise(kFlicker, now, [&] { return fmt::format("{} {} here {}", name, verb, dropouts.describe()); });
}

void FlickerWatch::lose_track() {
  whole_.lose_track();
  dips_.lose_track();
  for (Group* group : {&glass_, &leds_}) {
    for (Part& part : group->parts) part.dropouts.lose_track();
  }
}

}  // namespace vfdsim
