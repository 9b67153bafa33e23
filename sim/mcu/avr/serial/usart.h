#pragma once

#include <deque>

#include "sim/mcu/avr/peripherals/io_ports.h"
#include "sim/mcu/avr/serial/serial_monitor.h"

namespace vfdsim::avr {

/// A USART, frame by frame. Its buffers and flags have their real timing, but TXD's level is unknown while it is
/// enabled.
class Usart : public Peripheral {
 public:
  /// `console` is null if nothing is connected to it.
  Usart(IoSpace& io, Outside& outside, Ports& ports, const RegisterMap::Usart& registers, McuSpec::Usart pins,
        SerialMonitor* console);

  void reset() override;
  void wake() override;

 private:
  bool has_console() const { return console_ != nullptr && !console_->is_on_usb; }
  bool is_spi() const;
  int data_bits() const;
  Cycle frame_cycles() const;
  void follow_format(unsigned address, std::uint8_t written);
  void send(std::uint8_t byte);
  void receive(std::uint8_t byte);
  std::uint8_t take_received();
  void settle();

  Outside& outside_;
  Ports& ports_;
  RegisterMap::Usart registers_;
  McuSpec::Usart pins_;
  SerialMonitor* console_;
  std::uint8_t format_ = 0;  // UCSRC and UBRRH, which on the old MCUs share an address
  std::uint8_t rate_high_ = 0;
  std::optional<std::uint8_t> waiting_;
  std::deque<std::uint8_t> received_;
  Cycle sent_at_ = kNoCycle;
  Cycle arrives_at_ = kNoCycle;
};

}  // namespace vfdsim::avr
