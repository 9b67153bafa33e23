#pragma once

#include "sim/mcu/avr/peripherals/io_ports.h"

namespace vfdsim::avr {

/// The SPI peripheral as a master, edge by edge.
///
/// Assumed, since the datasheet does not say: a byte's 16 edges follow the write to SPDR at even steps of half a
/// period, SPIF is set at the last of them, and MOSI then keeps its level.
class SpiMaster : public Peripheral {
 public:
  SpiMaster(IoSpace& io, Outside& outside, Ports& ports, const RegisterMap::Spi& registers, const McuSpec::Spi& pins);

  bool is_sending() const { return is_sending_; }
  /// "PB5 is not an output", if it has sent a byte with such a fault; else empty.
  const std::string& fault() const { return fault_; }
  void reset() override;
  void wake() override;

 private:
  std::uint8_t control() const { return io_.bytes[registers_.control]; }
  bool is_master() const;
  bool is_slave() const;
  int place_of(int bit) const;
  void clear_flags_if_seen();
  void follow_control();
  void start(std::uint8_t byte);
  void check_pins();
  void drive_pins(Site site, bool is_of_byte);

  Outside& outside_;
  Ports& ports_;
  RegisterMap::Spi registers_;
  McuSpec::Spi pins_;
  std::uint8_t seen_flags_ = 0;
  std::uint8_t sending_ = 0;
  std::uint8_t receiving_ = 0;
  std::uint8_t received_ = 0;
  bool is_sending_ = false;
  bool mosi_ = false;
  int edges_ = 0;
  Cycle half_period_ = 0;
  std::uint32_t bytes_sent_ = 0;
  Site started_at_ = kNoSite;
  std::string fault_;
  bool slave_select_is_reported_ = false;
};

}  // namespace vfdsim::avr
