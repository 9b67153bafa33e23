#include "sim/chip/picture_watch.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "sim/base/units.h"

namespace vfdsim {
namespace {

constexpr Time kLongestDropout = 50 * kMillisecond;  // from here on it is blinking
constexpr Time kTimeToStand = 5 * kMillisecond;      // a picture that is gone sooner is a step in drawing another
constexpr int kFewestDropouts = 3;
constexpr double kLeastDarkShare = 0.02;
// A few flashes, about as long dark as lit, are a signal.
constexpr int kMostFlashes = 5;
constexpr double kDarkShareOfFlashing = 0.4;
constexpr Time kStartUpMoment = 500 * kMillisecond;
constexpr std::int64_t kPicturesInAStretch = 2000;

}  // namespace

bool PictureWatch::wants_picture() {
  ++credit_;
  if (is_resting_ && credit_ < kPicturesInAStretch * kBytesPerPicture) return false;
  credit_ -= kBytesPerPicture;
  is_resting_ = credit_ < 0;
  if (is_resting_) {
    earlier_fullest_.clear();
    spell_.dark_before = kForever;
    is_lit_ = true;
  }
  return !is_resting_;
}

void PictureWatch::see(Time now, const Picture& picture) {
  if (picture.grids == shown_) return;
  int dots = 0;
  bool shows_unknown = false;
  for (int grid = 0; grid < std::ssize(picture.grids); ++grid) {
    const Levels& levels = picture.grids[grid];
    dots += std::popcount(levels.high[0]) + std::popcount(levels.high[1]);
    shows_unknown = shows_unknown || ((levels.unknown[0] | levels.unknown[1]) & glass_.wired(grid)) != 0;
  }
  if (first_light_ == kNever && (dots > 0 || shows_unknown)) first_light_ = now;
  follow_unknown(now, shows_unknown);
  follow_light(now, picture.grids, dots);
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

void PictureWatch::follow_light(Time now, const std::vector<Levels>& grids, int dots) {
  if (!is_lit_ && dots == 0) return;
  if (!is_lit_) {
    spell_ = {.dark_before = shown_since_ == kNever ? kForever : now - shown_since_, .began = now};
  } else if (shown_since_ != kNever && now - shown_since_ >= kTimeToStand) {
    ++spell_.pictures_that_stood;
  }
  if (dots > spell_.most_dots) {
    spell_.most_dots = dots;
    spell_.fullest = grids;
  }
  shown_since_ = now;
  is_lit_ = dots > 0;
  if (!is_lit_) end_spell(now);
}

void PictureWatch::end_spell(Time now) {
  const bool is_the_same = spell_.pictures_that_stood <= 1 && spell_.fullest == earlier_fullest_;
  earlier_fullest_ = spell_.fullest;
  if (spell_.dark_before >= kLongestDropout) {
    dropouts_ = 0;
    dark_time_ = cycle_time_ = whole_time_ = 0;
    return;
  }
  whole_time_ += spell_.dark_before + now - spell_.began;
  if (!is_the_same) return;
  ++dropouts_;
  dark_time_ += spell_.dark_before;
  cycle_time_ += spell_.dark_before + now - spell_.began;
  const double share = static_cast<double>(dark_time_) / static_cast<double>(std::max<Time>(whole_time_, 1));
  if (dropouts_ < kFewestDropouts || share < kLeastDarkShare) return;
  if (dropouts_ <= kMostFlashes && share >= kDarkShareOfFlashing) return;
  checker_.raise(kFlicker, now, [&] {
    return fmt::format("the same picture goes dark here for {}, every {}: {:.0f} % of the time",
                       format_time_rounded(dark_time_ / dropouts_), format_time_rounded(cycle_time_ / dropouts_),
                       100 * static_cast<double>(dark_time_) / static_cast<double>(std::max<Time>(cycle_time_, 1)));
  });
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
