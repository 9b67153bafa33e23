#include "testbenches/firmware/wires/race_watch.h"

#include "sim/mcu/firmware_rules.h"

namespace vfdsim {

void RaceWatch::see_select(const PinEvent& event) {
  const bool is_main = !event.cause.runner.is_interrupt;
  main_has_frame_ = is_main && event.drive == Drive::kLow;
  // A task that has cut into a frame may go on to send frames of its own.
  if (intrusion_ && event.cause.runner.task != frame_task_) main_has_frame_ = false;
  if (!main_has_frame_) return;
  frame_task_ = event.cause.runner.task;
  intrusion_.reset();
  if (!garbled_.empty() && garbled_.back().to == kForever) garbled_.back().to = event.time;
}

void RaceWatch::see_clock(const PinEvent& event, bool is_selected, FirmwareFindings& findings) {
  constexpr std::size_t kMostSpans = 100;
  const Runner& runner = event.cause.runner;
  if (is_selected && !runner.is_interrupt) see_task(event, findings);
  if (runner.is_interrupt || runner.task != frame_task_) {
    if (main_has_frame_ && is_selected && !intrusion_) intrusion_ = event;
    return;
  }
  // A handler may rightly finish a frame. It is a race when the main program then carries on with that frame.
  const std::optional<PinEvent> intrusion = std::exchange(intrusion_, std::nullopt);
  if (!intrusion) return;
  Rule rule = kBusRace;
  rule.fix = "turn interrupts off from the select's fall to its rise, or let the handler only set a flag";
  const bool is_handler = intrusion->cause.runner.is_interrupt;
  if (!is_handler) rule.fix = "hold one mutex from the select's fall to its rise, or do not sleep within a frame";
  findings.raise(rule, intrusion->time,
                 is_handler ? "an interrupt handler drove the bus inside a frame that the main program had begun"
                            : "a task or timer drove the bus inside a frame that another had begun",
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
  Rule rule = as_doubt(kBusRace);  // tasks do not pre-empt each other here as they do on a board
  rule.fix = "take one mutex around every frame, or let one task own the display";
  findings.raise(rule, event.time,
                 "two tasks take turns on the bus with no lock in common, so one may cut into the other's frame",
                 event.cause.site);
}

}  // namespace vfdsim
