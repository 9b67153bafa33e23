#pragma once

#include "sim/module/systemc_types.h"
#include "testbenches/bench/bench_setup.h"
#include "testbenches/bench/trace_host.h"
#include "tools/vfdsim/terminal/progress.h"

namespace vfdsim {

/// Progress by simulated time, for a run that follows the scan: there the reader is done long before the chip.
class ScanProgress : public sc_core::sc_module {
 public:
  /// `span` is on the trace's axis, and may be open at its end.
  ScanProgress(const sc_core::sc_module_name& name, const std::string& label, const TraceHost& host, Span span)
      : sc_module(name), progress_(label), host_(host), span_(span) {
    SC_METHOD(tick);
  }

 private:
  SC_HAS_PROCESS(ScanProgress);

  void tick() {
    const Time now = host_.facts().start + simulation_time();
    if (now > span_.to) return;
    next_trigger(to_sc_time(std::max(span_.from - now, 10 * kMillisecond)));
    const bool is_open = span_.to == kForever;
    const Time end = is_open ? host_.known_end() : span_.to;
    if (now <= span_.from || end <= span_.from) return;
    progress_.show((is_open ? progress_.outer_share() : 1) * static_cast<double>(now - span_.from) /
                   static_cast<double>(end - span_.from));
  }

  Progress progress_;
  const TraceHost& host_;
  Span span_;
};

}  // namespace vfdsim
