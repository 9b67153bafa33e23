#pragma once

#include <deque>
#include <optional>

#include "models/glass/display.h"
#include "sim/chip/probe.h"

namespace vfdsim {

/// By grid, the segments that are known to be lit.
using LitSegments = std::vector<std::uint64_t>;
LitSegments lit_segments(const Picture& picture, const ChipSpec& chip);
bool is_lamp_test(const LitSegments& lit);

/// What the glass showed for at least a frame, over a run. Its size does not depend on the run's length.
class DisplayHistory final : private Viewer {
 public:
  struct Entry {
    Time from = 0;
    Time to = 0;
    std::vector<std::string> text;
    LitSegments segments;  // where the text cannot tell them
    bool is_lit = false;

    bool reads_as(const Entry& other) const { return text == other.text && segments == other.segments; }
  };

  struct Options {
    /// Keeps them even where the chip has a character ROM. Without this or another viewer, a long run is only sampled:
    /// then times may be late by a frame, and a text that stood for less than two may be missed.
    bool keeps_segments = false;
  };

  DisplayHistory(Probe& probe, GlassLayout glass, Time start, Options options);

  /// A chip has one viewer, so others look through this one.
  void share_with(Viewer& viewer) { other_viewers_.push_back(&viewer); }

  /// The last picture counts however short it was, since the chip would go on showing it.
  void finish(Time end);

  /// The latest, in order.
  const std::deque<Entry>& entries() const { return entries_; }
  std::uint64_t count() const { return count_; }
  const std::optional<Entry>& last_lit() const { return last_lit_; }
  /// Lamp tests aside. Empty where segments are not kept.
  const LitSegments& ever_lit() const { return ever_lit_; }

 private:
  Time look(Time now) override;
  void notice_change();
  void record();

  const Probe& probe_;
  GlassLayout glass_;
  Time start_;
  Options options_;
  std::vector<Viewer*> other_viewers_;

  std::optional<std::uint64_t> progress_;
  std::uint64_t pictures_taken_ = 0;
  Picture picture_;
  Time frame_ = 0;
  Entry current_;
  bool is_recorded_ = false;

  std::deque<Entry> entries_;
  std::uint64_t count_ = 0;
  std::optional<Entry> last_lit_;
  LitSegments ever_lit_;
};

}  // namespace vfdsim
