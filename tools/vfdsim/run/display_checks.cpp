#include "tools/vfdsim/run/display_checks.h"

namespace vfdsim {

DisplayChecks::DisplayChecks(const Plan& plan, const Probe& probe, const PinAssignment& pins, bool is_first,
                             const EdgeLog* edges, McuChecks* mcu)
    : plan_(plan), probe_(probe), edges_(edges), mcu_(is_first && !plan.arguments.png.empty() ? mcu : nullptr) {
  const Time start = plan.bench.conditions.origin;
  for (const Expectation& expectation : plan.expectations) {
    if (expectation.is_of_mcu()) continue;
    // Each is read once, so that a misspelt one is refused before a long run.
    Comparison first = expectation.subject() == Expectation::Subject::kState
                           ? expectation.read(probe.state())
                           : expectation.read(show(probe.picture(0), plan.board.glass, probe.spec()));
    if (expectation.select.empty() ? is_first : is_selected_by(pins, expectation.select))
      watches_.emplace_back(expectation, start, std::move(first));
  }
  if (is_selected_by(pins, plan.arguments.png_of)) picture_due_ = plan.picture_time.value_or(kForever);
  if (!is_first || !plan.timeline) return;
  TimelineCheck& check = timeline_check_.emplace(*plan.timeline, plan.tolerance);
  timeline_.emplace(probe, plan.board.glass, start, plan.timeline->has_every_change,
                    [this, &check](const TimelineEntry& entry, const Picture& picture) {
                      check.take(entry, picture, sites_at(entry.time));
                    });
}

/// An expectation about one instant needs earlier changes only to name the source line that made them.
bool DisplayChecks::follows_changes(const ExpectationWatch& watch) const {
  return watch.expectation().span || edges_ != nullptr;
}

ChangeSites DisplayChecks::sites_at(Time time) const {
  if (edges_ == nullptr) return {};
  const EdgeLog::Edge& edge = edges_->latest(time);
  return edge.time == time ? ChangeSites{edge.cause.site, edge.frame_site} : ChangeSites{};
}

Time DisplayChecks::least_to_count(const ExpectationWatch& watch) const {
  // One byte sets a register, so it is never seen half written.
  return watch.is_of_register() ? 1 : frame_;
}

void DisplayChecks::notice_change() {
  const Time since = std::max(probe_.latest_pin_change(), plan_.bench.conditions.origin);
  Picture picture = probe_.picture(since);
  std::optional<Display> display;
  if (picture != picture_) display = show(picture, plan_.board.glass, probe_.spec());
  picture_ = std::move(picture);
  frame_ = probe_.frame_time();
  for (ExpectationWatch& watch : watches_) {
    if (watch.is_settled()) continue;
    const Expectation& expectation = watch.expectation();
    if (expectation.subject() == Expectation::Subject::kState) {
      watch.see(since, expectation.read(probe_.state()), sites_at(since));
    } else if (display) {
      watch.see(since, expectation.read(*display), sites_at(since));
    }
  }
}

void DisplayChecks::picture_failure(ExpectationWatch& watch) const {
  std::optional<ExpectationResult::Failure>& failure = watch.result.failure;
  if (failure && !failure->picture)
    failure->picture = probe_.picture(std::max(failure->seen_at, probe_.latest_pin_change()));
}

Time DisplayChecks::look(Time now) {
  if (now >= next_due_) judge_until(now);
  if (mcu_ == nullptr) return next_due_;
  mcu_->picture_failures(now, probe_);
  return now;
}

void DisplayChecks::judge_until(Time now) {
  if (const std::uint64_t progress = probe_.transfers().progress(); std::exchange(progress_, progress) != progress)
    notice_change();
  if (now > picture_due_) picture_at_ = probe_.picture(std::exchange(picture_due_, kForever));
  next_due_ = timeline_ ? timeline_->look(now) : picture_due_;
  for (ExpectationWatch& watch : watches_) {
    watch.advance_to(now, least_to_count(watch));
    picture_failure(watch);
    if (!watch.is_settled())
      next_due_ = std::min(next_due_, follows_changes(watch) ? now : watch.expectation().time.value_or(kForever));
  }
}

void DisplayChecks::finish(Time end, bool was_cut_off) {
  notice_change();
  if (picture_due_ != kForever) picture_at_ = probe_.picture(picture_due_);
  results_.clear();
  for (ExpectationWatch watch : watches_) {
    watch.finish(end, was_cut_off ? least_to_count(watch) : 1);
    picture_failure(watch);
    results_.push_back(std::move(watch.result));
  }
  if (!timeline_ || !timeline_check_) return;
  timeline_->finish(end);
  results_.push_back(timeline_check_->result(end, was_cut_off));
}

}  // namespace vfdsim
