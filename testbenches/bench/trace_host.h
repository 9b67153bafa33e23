#pragma once

#include <exception>
#include <optional>

#include "sim/chip/probe.h"
#include "sim/trace/open.h"
#include "testbenches/bench/bench_setup.h"
#include "testbenches/bench/wires.h"

namespace vfdsim {

OpenOptions with_stimuli(OpenOptions options);
/// Opens any trace, a stimulus included. Throws InputError.
std::unique_ptr<TraceReader> open_trace_or_stimulus(const std::string& path, const OpenOptions& options);

/// Replays a feed onto a chip's pins.
class TraceHost final : public sc_core::sc_module {
 public:
  TraceHost(const sc_core::sc_module_name& name, std::shared_ptr<Feed> feed, const std::string& trace_name);
  TraceHost(const sc_core::sc_module_name& name, std::unique_ptr<TraceReader> reader, const std::string& trace_name,
            const PinRequest& request);

  const PinAssignment& pins() const { return feed_->assignment(); }
  /// `start` holds from the outset; `end` and `warnings` once the host has finished.
  const TraceFacts& facts() const { return facts_; }
  /// The latest time that it is known to reach, for showing progress.
  Time known_end() const { return instants_.empty() ? facts_.end : instants_.back().time; }

  // These are called before the simulation.
  void attach(Chip& chip, Wires::Kind wires = Wires::Kind::kDirect);
  /// Without this, an error in the trace is thrown at the kernel, which ends the simulation with it.
  void keep_errors() { keeps_errors_ = true; }
  /// `take` is called now, and whenever the feed has more for the other displays.
  void hand_others_to(std::function<void(std::span<const OtherDisplay>)> take);

  /// Simulates up to `time` on the trace's axis, and settles that instant. False if the feed ended earlier, or someone
  /// called sc_stop. Throws the error that it kept.
  bool run_until(Time time);
  /// Simulates on after the feed has ended.
  void run_on(Time time) const;

 private:
  SC_HAS_PROCESS(TraceHost);
  Time trace_time() const { return facts_.start + simulation_time(); }
  void play();
  void run_ahead();
  void follow_gap();
  void pass(std::size_t count);
  void refill();

  std::shared_ptr<Feed> feed_;
  std::function<void(std::span<const OtherDisplay>)> take_others_;
  std::span<const Instant> instants_;
  TraceFacts facts_;
  std::optional<Wires> wires_;
  Chip* chip_ = nullptr;
  Time horizon_ = kNever;  // nothing outside the kernel looks at the chip before then
  Time latest_instant_ = kNever;
  sc_core::sc_event next_instant_;
  Time closest_instants_ = kForever;
  bool in_gap_ = false;
  bool finished_ = false;
  bool keeps_errors_ = false;
  std::exception_ptr error_;
};

}  // namespace vfdsim
