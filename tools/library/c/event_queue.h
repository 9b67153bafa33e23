#pragma once

#include <deque>
#include <optional>

#include "sim/check/checker.h"
#include "tools/vfdsim/plan/plan.h"
#include "vfdsim/vfdsim.h"

namespace vfdsim {

struct HostEvent {
  vfdsim_event_kind kind = VFDSIM_TRANSFER;
  Time from = 0;
  Time to = 0;
  std::string rule;
  std::string text;
  std::vector<Byte> written;
  std::vector<Byte> read;
};

/// Keeps a chip's transfers and findings until the host takes them.
class EventQueue final : private Observer {
 public:
  explicit EventQueue(const Plan& plan) : plan_(plan) {}

  void listen_to(Checker& checker);
  /// Adds the occurrences that `concluded` has beyond those heard `so_far`.
  void add_conclusions(const std::vector<AdvisedFinding>& so_far, const std::vector<AdvisedFinding>& concluded);
  std::optional<HostEvent> take();

 private:
  void on_pins(Time now, PinLevels /*pins*/) override { now_ = now; }
  void on_transfer(const Transfer& transfer, const std::string& text) override;
  void on_violation(std::string_view /*rule*/, Time from, Time /*to*/, Time /*limit*/) override { began_ = from; }
  void on_undecided(std::string_view rule, Time from, Time to, Time limit) override;
  void add_finding(std::string_view rule, Severity severity, Time time, const std::string& message);
  void add_judged(HostEvent event);

  const Plan& plan_;
  Time now_ = kNever;
  std::optional<Time> began_;  // of the interval whose violation is announced next
  std::deque<HostEvent> events_;
};

}  // namespace vfdsim
