// The write-only bus of the PT6302 and the Futaba tube, on which each byte needs time to be stored.
#pragma once

#include <map>

#include "sim/chip/core.h"
#include "sim/chip/serial_port.h"

namespace vfdsim::paced {

enum Pin { kCsb, kClkb, kDin, kRstb, kVdd };
enum TimingRuleNumber { kTC, kTCW, kTDS, kTDH, kTCSS, kTCSH, kTCSW, kTDOFF, kTWRSTB, kTRSOFF, kRuleCount };

inline constexpr Rule kClockIdleLow{
    "clock-idle-low", Severity::kWarning,
    "CLKB was not high as a frame opened (SPI mode 0). tDOFF is then measured to the next byte's first rise.",
    "use SPI mode 3, as the datasheet draws it: let CLKB idle high"};

inline constexpr Rule kNoSuchPattern{
    "no-such-pattern", Severity::kNote,
    "A command names a pattern above 7. The chip ignores the higher bits, and overwrites one of 0 to 7.",
    "number the patterns from 0 to 7"};

BusSpec bus();
std::vector<TimingRule> timing(const std::map<TimingRuleNumber, Time>& limits);

/// Times the bus, and hands on its bytes.
class Controller : public Core {
 public:
  Controller(const ChipSpec& spec, const PowerRules& power_rules);

  const SerialPort* serial_port() const override { return &port_; }
  bool was_addressed() const override { return port_.was_clocked(); }

 protected:
  virtual void expect_command() = 0;
  virtual void take_byte(Time now, Byte byte) = 0;
  /// A gap shorter than tDOFF that is enough before the next byte, or 0.
  virtual Time shorter_gap() const { return 0; }

  void reset(Time now) override;
  /// Which of the eight entries of `ram` is written by a command that names `wanted`.
  int take_entry(Time now, Byte command, int wanted, std::string_view ram);

 private:
  friend SerialPort;

  void frame_opened(Time now);
  void clock_fell(Time /*now*/) {}
  void clock_rose(Time now);
  void time_start_of_byte(Time now);
  void byte_ended(Time now, Byte byte);
  void frame_closed(Time /*now*/) { transfers_.end(); }

  void follow_bus(Time now, PinLevels pins) override;
  void lose_transfer(Time now) override { port_.skip_frame(now); }

  SerialPort port_;
  Time byte_ended_ = kNever;
};

}  // namespace vfdsim::paced
