#pragma once

#include "models/pt6312/reader.h"
#include "models/pt6312/registers.h"
#include "models/pt6312/scan.h"
#include "sim/chip/core.h"
#include "sim/chip/serial_port.h"

namespace vfdsim::pt6312 {

/// Takes the bus's bytes into the registers, and answers reads.
class Controller final : public Core {
 public:
  Controller(const Variant& variant, std::int64_t fosc);

  void set_keys(Time now, std::uint64_t keys, std::uint64_t switches) override;
  void hold_keys(Time now, std::uint64_t keys) override;
  Scan& scan() override { return scan_; }
  State state() const override;
  Picture picture(Time now) const override;
  const SerialPort* serial_port() const override { return &port_; }
  bool was_addressed() const override { return port_.was_clocked(); }

 private:
  friend SerialPort;
  enum class Expecting { kCommand, kRamData, kChainedRamData, kLedData, kNoMore, kNothing };
  enum class WhyOff { kNeverOn, kCommand, kModeChange };

  void frame_opened(Time now);
  void clock_fell(Time now);
  void clock_rose(Time now);
  void byte_ended(Time now, Byte byte);
  void frame_closed(Time now);

  void execute(Time now, Byte byte);
  void set_mode(Time now, int digits);
  void set_data_mode(Time now, Byte byte);
  void set_address(Time now, int address);
  void write_ram(Time now, Byte byte);
  void report_captured_keys();
  void report_undriven_segments(Checker& checker, Time now) const;
  std::uint64_t switches_before(Time now) const { return now == switches_changed_ ? earlier_switches_ : switches_; }

  void reset(Time now) override;
  void assume_initialised(bool four_bit) override;
  void follow_bus(Time now, PinLevels pins) override;
  void lose_transfer(Time now) override;
  void add_static_outputs(Outputs& outputs) const override;
  std::string describe(const Transfer& transfer) const override;
  Darkness explain_darkness() const override;
  void conclude(Checker& checker, Time now) const override;

  const Variant& variant_;
  Registers registers_;
  SerialPort port_;
  KeyedScan scan_;
  DataReader reader_;

  Expecting expecting_ = Expecting::kCommand;
  Logic captured_dout_ = Logic::kZ;
  int address_at_open_ = 0;
  bool address_wrapped_ = false;
  bool mode_is_known_ = true;
  std::uint64_t switches_ = 0;
  std::uint64_t earlier_switches_ = 0;
  Time switches_changed_ = kNever;
  std::string reported_keys_ = "none";
  WhyOff why_off_ = WhyOff::kNeverOn;
  Time mode_changed_ = kNever;
};

}  // namespace vfdsim::pt6312
