#pragma once

#include <memory>

#include "sim/mcu/avr/cpu/idle_loops.h"
#include "sim/mcu/avr/peripherals/pin_interrupts.h"
#include "sim/mcu/avr/serial/serial_monitor.h"
#include "sim/mcu/avr/serial/spi_master.h"
#include "sim/mcu/avr/timers/watchdog.h"

namespace vfdsim::avr {

/// An AVR that runs firmware: its CPU and peripherals, and how it sleeps, resets and ends.
class Mcu final : public RunningMcu {
 public:
  /// The firmware must fit, and outlive this.
  Mcu(const McuType& type, const RegisterMap& map, const Firmware& firmware, const CallGraph& graph, SiteTable& sites,
      std::int64_t hertz, bool is_arduino, Surroundings& surroundings);

  void run_until(Time time) override;
  bool has_stopped() const override { return state_ == State::kStopped && !(spi_ && spi_->is_sending()); }
  std::vector<std::string> explain_silence() const override;
  const std::map<Marker, Visits>& visits() const override { return visits_; }

 private:
  enum class State {
    kUnpowered,
    kRunning,
    kAsleep,
    kStuck,  // only the watchdog can end this
    kStopped,
  };

  void reset();
  void step(Cycle limit);
  void follow(Cpu::Event event);
  void take_interrupt(const IoSpace::Interrupt& interrupt);
  void follow_jump_to_zero();
  void begin_sleep();
  void wait(Cycle limit);
  std::string position() const { return firmware_.locate(2 * cpu_.address()); }
  std::string describe_endless_loop() const;
  void get_stuck(const std::string& how);
  void give_made_up_value();
  void note_missing_pin();
  void crash(const std::string& message);

  const McuSpec& spec_;
  const Firmware& firmware_;
  std::map<Marker, Visits> visits_;
  IoSpace io_;
  Cpu cpu_;
  IdleLoops idle_loops_;
  Outside outside_;
  Ports ports_;
  PinInterrupts pin_interrupts_;
  Watchdog watchdog_;
  SerialMonitor console_;
  std::optional<SpiMaster> spi_;
  std::vector<std::unique_ptr<Peripheral>> others_;

  State state_ = State::kUnpowered;
  std::vector<std::uint32_t> missing_pins_;
  int entered_vector_ = 0;
  Cycle entered_at_ = 0;
};

}  // namespace vfdsim::avr
