#pragma once

#include <map>

#include "sim/mcu/avr/peripherals/io_ports.h"
#include "sim/mcu/avr/spec/timer_specs.h"
#include "sim/mcu/avr/timers/counter.h"

namespace vfdsim::avr {

/// A timer's registers, prescaler and pins. It catches up when it is looked at, and wakes only to set a flag or move a
/// pin.
class Timer : public Peripheral {
 public:
  Timer(IoSpace& io, Outside& outside, Ports& ports, TimerSpec spec);

  void reset() override;
  void follow_clocks() override { reconfigure(); }
  void wake() override;

 private:
  /// The timer takes `ticks` in `cycles`. The prescaler runs freely, so ticks are counted from its last reset.
  struct Rate {
    std::int64_t ticks = 0;
    std::int64_t cycles = 1;
  };

  bool is_wide() const { return spec_.kind == TimerSpec::Kind::kSixteenBits; }
  void connect_values();
  void connect_value(int address, std::function<void(unsigned)> write, std::function<unsigned()> read, bool latches);
  void connect_controls();
  void follow_prescaler_reset(std::uint8_t written);

  std::int64_t ticks_at(Cycle cycle) const;
  void catch_up();
  void plan();
  void reconfigure();
  void read_mode();
  void read_outputs();
  Rate read_rate();
  void drive_pins(Site site);
  std::string name() const { return "Timer" + std::to_string(spec_.number); }

  Outside& outside_;
  Ports& ports_;
  TimerSpec spec_;
  std::vector<std::pair<unsigned, RegisterBits>> flags_;  // by Counter's event
  std::map<int, std::uint8_t> controls_;                  // what was last written to each
  Counter counter_;
  Rate rate_;
  Cycle prescaler_origin_ = 0;
  bool prescaler_is_held_ = false;
  std::int64_t ticks_taken_ = 0;
  std::uint8_t high_byte_ = 0;  // TEMP
  std::array<bool, 3> holds_pin_{};
  Site configured_at_ = kNoSite;
};

}  // namespace vfdsim::avr
