#pragma once

#include "sim/mcu/host/host_program.h"
#include "sim/mcu/host/link.h"
#include "sim/mcu/host/peripherals/spi_units.h"
#include "sim/mcu/host/time/idle_clock.h"

namespace vfdsim::host {

/// Acts out a program's calls in simulated time. The program itself runs ahead, until it needs an answer.
class LinkedMcu final : public RunningMcu {
 public:
  LinkedMcu(HostProgram& program, std::unique_ptr<Link> link, Surroundings& board);
  ~LinkedMcu() override;

  void run_until(Time time) override;
  bool has_stopped() const override { return has_stopped_; }
  const std::map<Marker, Visits>& visits() const override { return visits_; }

 private:
  /// What becomes of a loop that makes no call, once a cross compiler has optimised it.
  enum class LoopFate { kNotTheUsers, kKept, kMayBeDropped };
  struct RawFinding {
    std::string text;  // as VFDSIM_RAISE has it
    Time time;
    Site site;
    bool may_doubt = true;
  };

  void act(const vfdsim_message& message);
  void act_on_pin(const vfdsim_message& message);
  /// `known` is the reading that the program has gone on with, or 0 if it waits for one. Throws InputError.
  void read_pin(int pin, std::int64_t known);
  std::int64_t peek(int first, std::int64_t count);
  void transfer(std::string_view payload);
  void answer_input(std::int64_t index);
  void raise(const RawFinding& finding);
  void crash(const std::string& cause, std::string_view advice);

  // The ways in which time passes.
  void pass(Time time) { spi_.run_until(clock_.now() + RangedClock::bounded(time)); }
  void note_work();
  void pay_for_call(TimeRange cost);
  void delay(Time time);
  LoopFate fate_of_loop(Site site);
  void count_loop(std::string_view payload);
  void poll(Time tick);
  void poll_clock(Time tick);
  void idle_after_print();

  HostProgram& program_;
  Surroundings& board_;
  std::unique_ptr<Link> link_;
  PinBank pins_;
  RangedClock clock_;
  SpiUnits spi_;
  IdleClock idle_;
  std::map<Site, LoopFate> loop_fates_;
  std::map<Marker, Visits> visits_;
  CallCosts costs_;
  std::optional<RawFinding> at_end_;
  Time limit_ = 0;
  Time spi_rest_ = 0;  // what is left of the last transfer's last clock period
  Time alarm_ = 0;
  Time tick_of_delay_ = 0;
  std::optional<Time> lag_at_last_tick_;
  Time last_print_ = 0;
  std::int64_t prints_at_one_time_ = 0;
  bool follows_transfer_ = false;  // no other edge has come since
  bool is_waiting_on_clock_ = false;
  bool is_in_call_ = false;
  bool has_stopped_ = false;
};

}  // namespace vfdsim::host
