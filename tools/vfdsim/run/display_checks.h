#pragma once

#include "testbenches/firmware/wires/edge_log.h"
#include "tools/vfdsim/expect/timeline_check.h"
#include "tools/vfdsim/plan/plan.h"
#include "tools/vfdsim/run/mcu_checks.h"

namespace vfdsim {

/// Judges the expectations about one display while it is simulated.
class DisplayChecks final : public Viewer {
 public:
  /// `edges` and `mcu` are null for a trace. Throws InputError for an expectation that does not suit the chip.
  DisplayChecks(const Plan& plan, const Probe& probe, const PinAssignment& pins, bool is_first, const EdgeLog* edges,
                McuChecks* mcu);

  Time look(Time now) override;
  /// If the run `was_cut_off`, its last picture may be half written.
  void finish(Time end, bool was_cut_off);

  const std::vector<ExpectationResult>& results() const { return results_; }
  /// At --at, if --png-of names this display.
  const std::optional<Picture>& picture() const { return picture_at_; }

 private:
  bool follows_changes(const ExpectationWatch& watch) const;
  void judge_until(Time now);
  void notice_change();
  ChangeSites sites_at(Time time) const;
  Time least_to_count(const ExpectationWatch& watch) const;
  void picture_failure(ExpectationWatch& watch) const;

  const Plan& plan_;
  const Probe& probe_;
  const EdgeLog* edges_;
  McuChecks* mcu_;  // null unless its failures need this display's picture
  std::vector<ExpectationWatch> watches_;
  std::optional<TimelineCheck> timeline_check_;
  std::optional<TimelineWatch> timeline_;
  Time picture_due_ = kForever;

  std::optional<std::uint64_t> progress_;
  Picture picture_;
  Time frame_ = 0;
  Time next_due_ = kNever;
  std::optional<Picture> picture_at_;
  std::vector<ExpectationResult> results_;
};

}  // namespace vfdsim
