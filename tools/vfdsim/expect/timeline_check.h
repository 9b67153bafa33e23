#pragma once

#include "tools/vfdsim/expect/expectation_watch.h"
#include "tools/vfdsim/expect/timeline.h"

namespace vfdsim {

/// Compares a run's timeline with a stored one, up to their first difference.
class TimelineCheck {
 public:
  TimelineCheck(const StoredTimeline& stored, Time tolerance) : stored_(stored), tolerance_(tolerance) {}

  void take(const TimelineEntry& entry, const Picture& picture, ChangeSites sites);
  /// If the run `was_cut_off`, a change within the tolerance of its end may lie on either side of it.
  ExpectationResult result(Time end, bool was_cut_off) const;

 private:
  bool agree(const TimelineEntry& stored, const TimelineEntry& shown) const;
  std::vector<std::string> diff(std::span<const TimelineEntry> stored) const;

  const StoredTimeline& stored_;
  Time tolerance_;
  std::size_t matched_ = 0;
  std::optional<Picture> last_matched_picture_;
  std::vector<TimelineEntry> shown_;  // the first few from the difference on
  Picture wrong_picture_;
  ChangeSites wrong_sites_;
};

}  // namespace vfdsim
