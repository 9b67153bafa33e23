#pragma once

#include "sim/mcu/avr/serial/serial_monitor.h"

namespace vfdsim::avr {

/// The ATmega32U4's USB controller with a computer on it, as far as a Leonardo's Serial needs: the computer resets the
/// bus, configures the device and opens its port at once, and takes whatever a bulk endpoint is given.
class UsbSerial : public Peripheral {
 public:
  UsbSerial(IoSpace& io, Outside& outside, SerialMonitor& console);

  void reset() override;
  void wake() override;

 private:
  enum class Role { kControl, kBulkIn, kBulkOut, kOther };

  unsigned endpoint() const;
  Role role() const;
  bool has_request() const;
  void follow_attachment();
  std::uint8_t read_flags() const;
  void write_flags(std::uint8_t written);
  std::uint8_t read_byte();
  void write_byte(std::uint8_t byte);

  Outside& outside_;
  SerialMonitor& console_;
  std::array<std::uint8_t, 8> configurations_{};  // each endpoint's UECFG0X
  std::uint8_t events_ = 0;                       // UDINT
  bool awaits_requests_ = false;
  std::size_t requests_taken_ = 0;
  std::string_view request_;  // what is left to read of the latest
};

}  // namespace vfdsim::avr
