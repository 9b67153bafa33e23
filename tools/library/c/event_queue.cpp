#include "tools/library/c/event_queue.h"

#include <algorithm>

#include "sim/base/units.h"

namespace vfdsim {

void EventQueue::listen_to(Checker& checker) {
  checker.observe(*this);
  checker.announce_to(std::bind_front(&EventQueue::add_finding, this));
}

void EventQueue::add_conclusions(const std::vector<AdvisedFinding>& so_far,
                                 const std::vector<AdvisedFinding>& concluded) {
  for (const Finding& finding : concluded) {
    const auto heard = std::ranges::find(so_far, finding.rule, &Finding::rule);
    for (std::size_t at = heard == so_far.end() ? 0 : heard->count; at < finding.occurrences.size(); ++at)
      add_finding(finding.rule, finding.severity, finding.occurrences[at].time, finding.occurrences[at].message);
  }
}

std::optional<HostEvent> EventQueue::take() {
  if (events_.empty()) return {};
  HostEvent oldest = std::move(events_.front());
  events_.pop_front();
  return oldest;
}

void EventQueue::on_transfer(const Transfer& transfer, const std::string& text) {
  events_.push_back(
      {VFDSIM_TRANSFER, transfer.time, std::max(now_, transfer.time), "", text, transfer.write, transfer.read});
}

void EventQueue::on_undecided(std::string_view rule, Time from, Time to, Time limit) {
  add_judged({VFDSIM_UNDECIDED, from, to, std::string(rule),
              fmt::format("took {} and needs {}, which is closer than the sample rate can tell", format_time(to - from),
                          format_time(limit))});
}

void EventQueue::add_finding(std::string_view rule, Severity severity, Time time, const std::string& message) {
  const bool fails = severity >= (plan_.arguments.strict ? Severity::kWarning : Severity::kError);
  const vfdsim_event_kind lesser = severity == Severity::kWarning ? VFDSIM_WARNING : VFDSIM_NOTE;
  const Time from = std::exchange(began_, std::nullopt).value_or(time);
  add_judged({fails ? VFDSIM_ERROR : lesser, from, time, std::string(rule), message});
}

void EventQueue::add_judged(HostEvent event) {
  if (const auto waiver = plan_.waivers.find(event.rule); waiver != plan_.waivers.end()) {
    event.kind = VFDSIM_NOTE;
    event.text += fmt::format(" (waived: {})", waiver->second);
  }
  events_.push_back(std::move(event));
}

}  // namespace vfdsim
