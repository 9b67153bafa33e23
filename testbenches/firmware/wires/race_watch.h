#pragma once

#include <map>

#include "testbenches/bench/bench_setup.h"
#include "testbenches/firmware/wires/firmware_findings.h"
#include "testbenches/firmware/wires/pin_record.h"

namespace vfdsim {

/// Raises bus-race: two parts of a program use a serial bus, and nothing keeps them apart.
class RaceWatch {
 public:
  void see_select(const PinEvent& event);
  void see_clock(const PinEvent& event, bool is_selected, FirmwareFindings& findings);

  /// The first stretches in which a handler garbled the traffic.
  const std::vector<Span>& garbled() const { return garbled_; }

 private:
  void see_task(const PinEvent& event, FirmwareFindings& findings);

  bool main_has_frame_ = false;        // a task has opened a frame, and nothing has closed it
  int frame_task_ = 0;                 // the task that opened it
  std::optional<PinEvent> intrusion_;  // the first clock in that frame by a handler or another task
  std::vector<Span> garbled_;

  std::map<int, std::uint64_t> locks_;  // by task: those that it held at its latest clock
  std::optional<int> last_task_;
};

}  // namespace vfdsim
