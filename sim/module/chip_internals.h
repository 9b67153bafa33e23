// The SystemC side of a chip: processes that carry pins to and from its Core. Only models/ includes this.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "sim/chip/core_probe.h"
#include "sim/module/instant_gate.h"
#include "sim/module/kernel_reports.h"
#include "sim/module/socket.h"

namespace vfdsim {

class Chip::Internals final : public sc_core::sc_module, public CoreProbe, public Socket {
 public:
  /// A real chip's DOUT, where a capture holds it. It is no pin of ours.
  Input<sc_dt::sc_logic> captured_answers{"captured_answers"};

  explicit Internals(const sc_core::sc_module_name& name);
  SC_HAS_PROCESS(Internals);

  /// Called by each chip's constructor.
  void connect(std::unique_ptr<Core> core, ChipPorts ports);
  void adopt(const ChipSpec& twin) { core_->adopt(twin); }
  void report_findings();

 private:
  struct BoundPin {
    const sc_core::sc_signal_in_if<sc_dt::sc_logic>* channel;
    int pin;
  };

  Time now() const override { return std::max(conditions_.origin + simulation_time(), ahead_); }

  const ChipPorts& ports() const override { return ports_; }
  Conditions& conditions() override { return conditions_; }
  void wire_directly(std::uint32_t pins) override { direct_pins_ = pins; }
  void drive_outputs_on_demand() override { on_demand_ = true; }
  void keep_in_step() override { stays_in_step_ = true; }
  void watch_outputs() override;
  void unwatch_outputs() override { --watchers_; }
  void set_pins(PinLevels pins) override;
  bool can_run_ahead() const override;
  void run_ahead(std::span<const Instant> instants) override;
  void hold_keys(std::uint64_t keys) override;
  void set_gap(Time time, bool in_gap) override { settled().set_gap(time, in_gap); }
  void end_trace() override { settled().end_trace(); }

  void before_end_of_elaboration() override;
  void start_of_simulation() override;
  void end_of_simulation() override;
  void follow_bus();
  void follow_keys();
  void drive_outputs();
  void drive_read_pins();

  Core& settled() const override;
  void close_earlier_instant() const;
  void answer_instant();
  void schedule_read_pins(Time time);
  PinLevels with_absent_pins(PinLevels direct) const { return {(direct.packed & direct_mask_) | absent_pins_.packed}; }
  bool drives_outputs() const { return has_bound_outputs_ && (!on_demand_ || watchers_ > 0); }

  ChipPorts ports_;
  Conditions conditions_;
  InstantGate gate_;
  std::optional<KernelReports> reports_;

  std::vector<BoundPin> bound_pins_;
  std::uint32_t direct_pins_ = 0;
  std::uint64_t direct_mask_ = 0;
  PinLevels direct_levels_ = PinLevels::all_unknown();
  PinLevels absent_pins_;
  mutable std::optional<Instant> open_instant_;  // to which later delta cycles may still add
  Time ahead_ = kNever;

  bool has_started_ = false;
  bool has_bound_outputs_ = false;
  bool has_bound_read_pins_ = false;
  bool on_demand_ = false;
  bool stays_in_step_ = false;
  int watchers_ = 0;
  Outputs driven_{};
  sc_core::sc_event direct_pins_changed_;
  sc_core::sc_event outputs_due_;
  sc_core::sc_event read_pins_due_;
};

}  // namespace vfdsim
