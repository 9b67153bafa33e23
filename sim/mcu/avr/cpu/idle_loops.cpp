#include "sim/mcu/avr/cpu/idle_loops.h"

#include <algorithm>

namespace vfdsim::avr {

Cpu::Event IdleLoops::run(Cycle limit) {
  if (cpu_.now() < next_look_) return cpu_.run(std::min(limit, next_look_));
  pause_ = std::min(2 * pause_, kLongestPause);
  const Cpu::Event event = watch_round(std::min(limit, io_.next_due()));
  next_look_ = cpu_.now() + pause_;
  return event;
}

Cpu::Event IdleLoops::watch_round(Cycle limit) {
  const Cycle start = cpu_.now();
  const std::uint32_t address = cpu_.next_address();
  const std::uint64_t disturbances = io_.disturbances();
  std::copy_n(io_.bytes.begin(), snapshot_.size(), snapshot_.begin());
  // A round may pass this address several times, but each visit costs a comparison of memory, so only four are tried.
  for (int visits_left = 4; visits_left > 0;) {
    const Cpu::Event event = cpu_.run(0);
    const Cycle round = cpu_.now() - start;
    if (event != Cpu::Event::kNone || cpu_.now() >= limit || round > kLongestRound ||
        io_.disturbances() != disturbances || (cpu_.interrupts_are_on() && io_.pending_interrupt() != nullptr)) {
      return event;
    }
    if (cpu_.next_address() != address) continue;
    --visits_left;
    if (!std::equal(snapshot_.begin(), snapshot_.end(), io_.bytes.begin())) continue;
    // The last round is left to be run, since an interrupt must wait if SEI ends it.
    cpu_.idle_until(cpu_.now() + (limit - 1 - cpu_.now()) / round * round);
    pause_ = kShortestPause;
    break;
  }
  return Cpu::Event::kNone;
}

}  // namespace vfdsim::avr
