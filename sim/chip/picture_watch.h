// Findings that only a series of pictures shows.
#pragma once

#include "sim/check/glass_watch.h"
#include "sim/chip/picture.h"

namespace vfdsim {

inline constexpr Rule kFlicker{
    "flicker", Severity::kWarning,
    "The same picture keeps going dark for under 50 ms, and for 2 % of the time or more.",
    "write over the old picture without clearing it first, and leave the display on while keys are read", true};

/// Notices flicker, and times how long undefined RAM is on the glass.
class PictureWatch {
 public:
  PictureWatch(Checker& checker, const GlassWatch& glass) : checker_(checker), glass_(glass) {}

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

  /// From one darkness to the next.
  struct LitSpell {
    Time dark_before = 0;
    Time began = 0;
    std::vector<Levels> fullest;
    int most_dots = 0;
    int pictures_that_stood = 0;
  };

  void follow_unknown(Time now, bool shows_unknown);
  void follow_light(Time now, const std::vector<Levels>& grids, int dots);
  void end_spell(Time now);

  Checker& checker_;
  const GlassWatch& glass_;
  std::int64_t credit_ = kPicturesAtFirst * kBytesPerPicture;
  bool is_resting_ = false;

  std::vector<Levels> shown_;
  Time shown_since_ = kNever;
  bool is_lit_ = false;
  LitSpell spell_;
  std::vector<Levels> earlier_fullest_;
  int dropouts_ = 0;
  Time dark_time_ = 0;
  Time cycle_time_ = 0;  // of those dropouts, each with the light that followed it
  Time whole_time_ = 0;

  Time first_light_ = kNever;
  Time unknown_since_ = kNever;
  Time unknown_time_ = 0;
  bool unknown_lingered_ = false;
};

}  // namespace vfdsim
