#include "sim/chip/picture_watch.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "sim/base/units.h"

namespace vfdsim {
namespace {

constexpr Time kStartUpMoment = 500 * kMillisecond;
constexpr std::int64_t kPicturesInAStretch = 2000;

}  // namespace

bool PictureWatch::wants_picture() {
  ++credit_;
  if (is_resting_ && credit_ < kPicturesInAStretch * kBytesPerPicture) return false;
  credit_ -= kBytesPerPicture;
  is_resting_ = credit_ < 0;
  if (is_resting_) flicker_.lose_track();
  return !is_resting_;
}

void PictureWatch::see(Time now, const Picture& picture) {
  if (picture.grids != shown_) see_glass(now, picture);
  if (std::exchange(leds_, picture.leds.lit) != picture.leds.lit) flicker_.see_leds(now, leds_);
  if (is_lit_) flicker_.see_brightness(now, picture.brightness);
}

void PictureWatch::see_glass(Time now, const Picture& picture) {
  int dots = 0;
  bool shows_unknown = false;
  for (int grid = 0; grid < std::ssize(picture.grids); ++grid) {
    const Levels& levels = picture.grids[grid];
    dots += std::popcount(levels.high[0]) + std::popcount(levels.high[1]);
    shows_unknown = shows_unknown || ((levels.unknown[0] | levels.unknown[1]) & glass_.wired(grid)) != 0;
  }
  if (first_light_ == kNever && (dots > 0 || shows_unknown)) first_light_ = now;
  follow_unknown(now, shows_unknown);
  flicker_.see_glass(now, picture, dots);
  is_lit_ = dots > 0;
  shown_ = picture.grids;
}

void PictureWatch::start_again(Time now) {
  see(now, {});
  first_light_ = kNever;
}

void PictureWatch::follow_unknown(Time now, bool shows_unknown) {
  if (shows_unknown == (unknown_since_ != kNever)) return;
  if (!shows_unknown) {
    unknown_time_ += now - unknown_since_;
    unknown_lingered_ = unknown_lingered_ || now - first_light_ > kStartUpMoment;
  }
  unknown_since_ = shows_unknown ? now : kNever;
}

void PictureWatch::conclude(Checker& checker) const {
  std::vector<AdvisedFinding>& findings = checker.log().findings();
  const auto shown = std::ranges::find(findings, kUnwrittenRamShown.name, &Finding::rule);
  if (shown == findings.end()) return;
  if (unknown_since_ != kNever) shown->occurrences.front().message += "; undefined RAM still shows at the end";
  if (unknown_since_ != kNever || unknown_time_ == 0) return;
  if (!unknown_lingered_) shown->severity = Severity::kNote;
  shown->occurrences.front().message += fmt::format(
      "; undefined RAM showed for {}{}", format_time_rounded(unknown_time_), unknown_lingered_ ? "" : " at start-up");
}

}  // namespace vfdsim
