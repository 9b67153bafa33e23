#include "testbenches/firmware/wires/race_watch.h"

#include "sim/mcu/firmware_rules.h"

namespace vfdsim {

void RaceWatch::see_select(const PinEvent& event) {
  const bool is_main = !event.cause.runner.is_interrupt;
  main_has_frame_ = is_main && event.drive == Drive::kLow;
  if (!main_has_frame_) return;
  intrusion_.reset();
  if (!garbled_.empty() && garbled_.back().to == kForever) garbled_.back().to = event.time;
}

void RaceWatch::see_clock(const PinEvent& event, bool is_selected, FirmwareFindings& findings) {
  constexpr std::size_t kMostSpans = 100;
  if (event.cause.runner.is_interrupt) {
    if (main_has_frame_ && is_selected && !intrusion_) intrusion_ = event;
    return;
  }
  if (is_selected) see_task(event, findings);
  // A handler may rightly finish a frame. It is a race when the main program then carries on with that frame.
  const std::optional<PinEvent> intrusion = std::exchange(intrusion_, std::nullopt);
  if (!intrusion) return;
  Rule rule = kBusRace;
  rule.fix = "turn interrupts off from the select's fall to its rise, or let the handler only set a flag";
  findings.raise(rule, intrusion->time,
                 "an interrupt handler drove the bus inside a frame that the main program had begun",
                 intrusion->cause.site);
  if (garbled_.size() < kMostSpans && (garbled_.empty() || garbled_.back().to != kForever))
    garbled_.push_back({intrusion->time, kForever});
}

/// One task may set the display up and another take it over. It is a race once one comes back.
void RaceWatch::see_task(const PinEvent& event, FirmwareFindings& findings) {
  const Runner& runner = event.cause.runner;
  const auto [entry, is_new] = locks_.try_emplace(runner.task, runner.locks);
  entry->second = runner.locks;
  const std::optional<int> other = std::exchange(last_task_, runner.task);
  if (is_new || !other || *other == runner.task || (runner.locks & locks_[*other]) != 0) return;
  Rule rule = kBusRace;
  rule.fix = "take one mutex around every frame, or let one task own the display";
  findings.raise(rule, event.time,
                 "two tasks take turns on the bus with no lock in common, so one may cut into the other's frame",
                 event.cause.site);
}

}  // namespace vfdsim
