#pragma once

#include "sim/mcu/avr/peripherals/outside.h"

namespace vfdsim::avr {

/// The serial monitor is connected to the first USART, or to the USB port once the firmware has attached that.
class SerialMonitor {
 public:
  explicit SerialMonitor(Outside& outside) : outside_(outside), typed_(outside.board().serial_input()) {}

  std::size_t bytes_left() const { return typed_.size(); }
  std::uint8_t take_byte() {
    const auto byte = static_cast<std::uint8_t>(typed_.front());
    typed_.remove_prefix(1);
    return byte;
  }
  void print(std::uint8_t byte) {
    const auto letter = static_cast<char>(byte);
    outside_.board().print(outside_.now(), {&letter, 1});
  }

  bool is_on_usb = false;

 private:
  Outside& outside_;
  std::string_view typed_;
};

}  // namespace vfdsim::avr
