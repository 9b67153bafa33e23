// Findings that only a series of pictures shows.
#pragma once

#include "sim/check/glass_watch.h"
#include "sim/chip/flicker_watch.h"

namespace vfdsim {

/// Notices flicker, and times how long undefined RAM is on the glass.
class PictureWatch {
 public:
  PictureWatch(Checker& checker, const GlassWatch& glass) : flicker_(checker), glass_(glass) {}

  void start(const ChipSpec& chip, const Conditions& conditions) { flicker_.start(chip, conditions); }
  /// Asked after each byte. A picture costs far more than a byte, so a long trace is followed only in stretches.
  bool wants_picture();
  void see(Time now, const Picture& picture);
  /// The chip was reset.
  void start_again(Time now);

  /// Adds its duration to unwritten-ram-shown, and makes it a note if it was over a moment after the first light.
  void conclude(Checker& checker) const;

 private:
  static constexpr std::int64_t kBytesPerPicture = 64;  // in the long run
  static constexpr std::int64_t kPicturesAtFirst = 20'000;

  void follow_unknown(Time now, bool shows_unknown);
  void see_glass(Time now, const Picture& picture);

  FlickerWatch flicker_;
  const GlassWatch& glass_;
  std::int64_t credit_ = kPicturesAtFirst * kBytesPerPicture;
  bool is_resting_ = false;

  std::vector<Levels> shown_;
  std::uint64_t leds_ = 0;
  bool is_lit_ = false;

  Time first_light_ = kNever;
  Time unknown_since_ = kNever;
  Time unknown_time_ = 0;
  bool unknown_lingered_ = false;
};

}  // namespace vfdsim
