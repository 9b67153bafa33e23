#include "sim/mcu/avr/serial/empty_i2c_bus.h"

namespace vfdsim::avr {
namespace {

enum Twcr : std::uint8_t { kTwint = 0x80, kTwsta = 0x20, kTwsto = 0x10, kTwen = 0x04 };
enum TwiStatus : std::uint8_t {
  kStarted = 0x08,
  kStartedAgain = 0x10,
  kWriteRefused = 0x20,
  kByteRefused = 0x30,
  kReadRefused = 0x48,
  kByteRead = 0x58,
  kBusFree = 0xF8,
};

constexpr std::uint8_t kStatusBits = 0xF8;

}  // namespace

EmptyI2cBus::EmptyI2cBus(IoSpace& io, Outside& outside, const RegisterMap::Twi& registers)
    : Peripheral(io), outside_(outside), registers_(registers) {
  io.masks(registers.status).read_only = kStatusBits;
  io.masks(registers.control) = {.flags = kTwint, .strobes = kTwsto};
  const InterruptSource& source = registers.interrupt;
  io.add_interrupt({source.vector, source.enable, [&io, flag = source.flag] { return io.is_set(flag); }, {}});
  io.on_write(registers.control, [this](std::uint8_t written) { follow_control(written); });
}

void EmptyI2cBus::set_status(std::uint8_t status) {
  io_.bytes[registers_.status] = static_cast<std::uint8_t>((io_.bytes[registers_.status] & ~kStatusBits) | status);
}

void EmptyI2cBus::reset() { set_status(kBusFree); }

void EmptyI2cBus::follow_control(std::uint8_t written) {
  if ((written & kTwen) == 0) wake_at(kNoCycle);
  if ((written & kTwen) == 0 || (written & kTwsto) != 0) set_status(kBusFree);
  if ((written & (kTwint | kTwen)) != (kTwint | kTwen)) return;
  const unsigned status = io_.bytes[registers_.status] & kStatusBits;
  const bool starts = (written & kTwsta) != 0;
  if (!starts && status == kBusFree) return;
  outside_.note_gap("devices on the I2C bus: none answers", GapEffect::kOffTheBus);
  if (starts) {
    next_status_ = status == kBusFree ? kStarted : kStartedAgain;
  } else if (status == kStarted || status == kStartedAgain) {
    next_status_ = (io_.bytes[registers_.data] & 1) != 0 ? kReadRefused : kWriteRefused;
  } else {
    next_status_ = status >= kReadRefused ? kByteRead : kByteRefused;
  }
  const Cycle bit_cycles = 16 + (2 * io_.bytes[registers_.rate] << 2 * (io_.bytes[registers_.status] & 3));
  wake_at(io_.now() + bit_cycles * (starts ? 1 : 9));
}

void EmptyI2cBus::wake() {
  set_status(next_status_);
  if (next_status_ == kByteRead) io_.bytes[registers_.data] = 0xFF;
  io_.set(registers_.interrupt.flag);
}

}  // namespace vfdsim::avr
