#include "sim/mcu/avr/serial/spi_master.h"

#include <fmt/core.h>

#include "sim/mcu/firmware_rules.h"

namespace vfdsim::avr {
namespace {

enum Spcr { kSpe = 0x40, kDord = 0x20, kMstr = 0x10, kCpol = 0x08, kCpha = 0x04, kSpr = 0x03 };
enum Spsr { kSpif = 0x80, kWcol = 0x40, kSpi2x = 0x01 };

constexpr int kEdgesInByte = 16;

}  // namespace

SpiMaster::SpiMaster(IoSpace& io, Outside& outside, Ports& ports, const RegisterMap::Spi& registers,
                     const McuSpec::Spi& pins)
    : Peripheral(io), outside_(outside), ports_(ports), registers_(registers), pins_(pins) {
  io.add_interrupt(registers.interrupt);
  io.masks(registers.status) = {.read_only = 0xFF & ~kSpi2x};
  io.on_read(registers.status, IoSpace::Reading::kSteady, [this] {
    seen_flags_ = io_.bytes[registers_.status] & (kSpif | kWcol);
    return io_.bytes[registers_.status];
  });
  io.on_read(registers.data, IoSpace::Reading::kVarying, [this] {
    clear_flags_if_seen();
    return received_;
  });
  io.on_write(registers.data, [this](std::uint8_t byte) { start(byte); });
  io.on_write(registers.control, [this](std::uint8_t) { follow_control(); });
}

void SpiMaster::clear_flags_if_seen() {
  io_.bytes[registers_.status] &= static_cast<std::uint8_t>(~std::exchange(seen_flags_, 0));
}

void SpiMaster::reset() {
  seen_flags_ = 0;
  edges_ = 0;
  is_sending_ = false;
}

bool SpiMaster::is_master() const { return (control() & (kSpe | kMstr)) == (kSpe | kMstr); }
bool SpiMaster::is_slave() const { return (control() & (kSpe | kMstr)) == kSpe; }
int SpiMaster::place_of(int bit) const { return (control() & kDord) != 0 ? bit : 7 - bit; }

void SpiMaster::follow_control() {
  // Firmware may well set SPE before MSTR.
  constexpr Cycle kTimeToBecomeMaster = 1000;
  if (!is_master()) {
    edges_ = 0;
    is_sending_ = false;
  }
  if (!is_sending_) wake_at(is_slave() ? io_.now() + kTimeToBecomeMaster : kNoCycle);
  drive_pins(outside_.site(), false);
}

void SpiMaster::drive_pins(Site site, bool is_of_byte) {
  using enum Ports::Override;
  const Ports::Override otherwise = is_slave() ? kInput : kNone;
  const bool sck = ((control() & kCpol) != 0) != (edges_ % 2 != 0);
  ports_.override_pin(pins_.sck, Ports::Overrider::kSerial, !is_master() ? otherwise : sck ? kHigh : kLow);
  ports_.override_pin(pins_.mosi, Ports::Overrider::kSerial, !is_master() ? otherwise : mosi_ ? kHigh : kLow);
  ports_.override_pin(pins_.miso, Ports::Overrider::kSerial, is_master() ? kInput : kNone);
  ports_.override_pin(pins_.ss, Ports::Overrider::kSerial, otherwise);
  if (!is_of_byte) return ports_.update(site);
  ports_.update(site, bytes_sent_, static_cast<std::uint32_t>(outside_.clock().hertz() / (2 * half_period_)));
}

void SpiMaster::start(std::uint8_t byte) {
  constexpr std::array kDividers{4, 16, 64, 128};
  clear_flags_if_seen();
  std::uint8_t& status = io_.bytes[registers_.status];
  if (!is_master() || io_.is_set(registers_.powered_off)) return;
  if (is_sending_) {
    status |= kWcol;
    return outside_.raise(kSpiCollision, "SPDR was written while a byte was being sent, so the new byte is lost");
  }
  half_period_ = kDividers[control() & kSpr] / ((status & kSpi2x) != 0 ? 4 : 2);
  wake_at(io_.now() + half_period_);
  is_sending_ = true;
  sending_ = byte;
  ++bytes_sent_;
  receiving_ = 0;
  started_at_ = outside_.site();
  if ((control() & kCpha) == 0) mosi_ = ((sending_ >> place_of(0)) & 1) != 0;
  check_pins();
  drive_pins(started_at_, true);
}

void SpiMaster::check_pins() {
  if (!ports_.is_output(pins_.sck) && fault_.empty()) {
    fault_ = fmt::format("the SPI sent bytes while its clock pin {} was not an output", pins_.sck.name());
  }
  if (slave_select_is_reported_ || ports_.drive_of(pins_.ss) != Drive::kFloating) return;
  const std::optional<bool> level = ports_.level_of(pins_.ss);
  slave_select_is_reported_ = !level.value_or(false);
  if (!level) {
    outside_.raise(kSpiSlaveSelect,
                   fmt::format("SS ({}) is a floating input while the SPI is a master", pins_.ss.name()));
  } else if (!*level) {
    outside_.note_gap("a low level on SS making the SPI a slave: it stays a master");
  }
}

void SpiMaster::wake() {
  if (!is_sending_) return outside_.note_gap("the SPI as a slave: it receives nothing");
  if (((control() & kCpha) != 0) == (edges_ % 2 != 0)) {
    const bool miso = ports_.sample(pins_.miso, outside_.now(), Reading::kShifted, started_at_);
    if (miso) receiving_ |= static_cast<std::uint8_t>(1 << place_of(edges_ / 2));
  } else if (const int bit = (edges_ + 1) / 2; bit < 8) {
    mosi_ = ((sending_ >> place_of(bit)) & 1) != 0;
  }
  if (++edges_ < kEdgesInByte) {
    wake_at(io_.now() + half_period_);
  } else {
    edges_ = 0;
    is_sending_ = false;
    received_ = receiving_;
    io_.set(registers_.interrupt.flag);
  }
  drive_pins(started_at_, true);
}

}  // namespace vfdsim::avr
