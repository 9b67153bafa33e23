#pragma once

#include "sim/chip/chip_spec.h"
#include "sim/chip/conditions.h"
#include "sim/chip/picture.h"

namespace vfdsim {

inline constexpr Rule kFlicker{
    "flicker", Severity::kWarning,
    "The picture, a digit, an LED or the brightness keeps dropping out for under 50 ms, and for 2 % of the time or "
    "more.",
    "write over the old picture without clearing it first, and leave the display, its brightness and its LEDs as they "
    "are between updates",
    true};

/// Follows one thing that can go dark, and tells whether it keeps coming back the same.
class Dropouts {
 public:
  /// It now shows `pattern`, with so many dots lit. Returns whether it has just gone dark in a flicker.
  bool see(Time now, std::uint64_t pattern, int dots);
  /// If it is dark now, this darkness does not count.
  void excuse() { is_excused_ = !is_lit_; }
  /// Some changes were not seen.
  void lose_track();

  bool came_back_the_same() const { return is_the_same_; }
  Time period() const { return cycle_time_ / dropouts_; }
  /// "for 15 ms, every 40 ms: 38 % of the time"
  std::string describe() const;

 private:
  /// The time from one darkness to the next.
  struct LitSpell {
    Time dark_before = 0;
    Time began = 0;
    bool is_excused = false;
    std::uint64_t fullest = 0;
    int most_dots = 0;
    int patterns_that_stood = 0;
  };

  bool end_spell(Time now);

  Time shown_since_ = kNever;
  bool is_lit_ = false;
  bool is_excused_ = false;
  bool is_the_same_ = false;
  LitSpell spell_;
  std::uint64_t earlier_fullest_ = 0;
  int dropouts_ = 0;
  Time dark_time_ = 0;
  Time cycle_time_ = 0;  // of those dropouts, each with the light that followed it
  Time whole_time_ = 0;
};

/// Notices flicker of the whole picture, of a part of the glass, of an LED and of the brightness.
class FlickerWatch {
 public:
  explicit FlickerWatch(Checker& checker) : checker_(checker) {}

  void start(const ChipSpec& chip, const Conditions& conditions);
  /// Called when the segments have changed; `dots` of them are lit.
  void see_glass(Time now, const Picture& picture, int dots);
  void see_leds(Time now, std::uint64_t lit);
  /// Called while something is lit.
  void see_brightness(Time now, double brightness);
  void lose_track();

 private:
  struct Part {
    GlassPart place;
    int first_segment = 0;
    std::uint64_t next = 0;  // what it shows in the picture that is being taken in
    std::uint64_t shown = 0;
    std::uint64_t before_clearing = 0;
    Dropouts dropouts;
  };

  /// Parts among which an animation can move.
  struct Group {
    std::vector<Part> parts;
    Time shortest_period = 0;  // the eye does not see a faster flicker
    bool is_being_cleared = false;
  };

  void follow(Time now, Group& group);
  void raise_for_part(Time now, std::string_view name, std::string_view verb, const Dropouts& dropouts);

  Checker& checker_;
  Dropouts whole_;
  Group glass_;
  Group leds_;
  Dropouts dips_;
  double brightness_ = -1;
  double usual_brightness_ = -1;
  Time usual_brightness_ended_ = 0;
  const Dropouts* reported_ = nullptr;  // parts flicker together, so only the first to do so is counted
};

}  // namespace vfdsim
