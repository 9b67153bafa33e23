#include "sim/mcu/avr/serial/usart.h"

namespace vfdsim::avr {
namespace {

enum Ucsra : std::uint8_t { kRxc = 0x80, kTxc = 0x40, kUdre = 0x20, kErrors = 0x1C, kDor = 0x08, kU2x = 0x02 };
enum Ucsrb : std::uint8_t { kRxen = 0x10, kTxen = 0x08, kUcsz2 = 0x04 };
enum Ucsrc : std::uint8_t { kUrsel = 0x80, kUmsel = 0xC0, kUmsel0 = 0x40, kUpm1 = 0x20, kUsbs = 0x08, kUcsz = 0x06 };

}  // namespace

Usart::Usart(IoSpace& io, Outside& outside, Ports& ports, const RegisterMap::Usart& registers, McuSpec::Usart pins,
             SerialMonitor* console)
    : Peripheral(io), outside_(outside), ports_(ports), registers_(registers), pins_(pins), console_(console) {
  io.add_interrupt(registers.sent);
  for (const InterruptSource& source : {registers.received, registers.empty}) {
    io.add_interrupt({source.vector, source.enable, [&io, flag = source.flag] { return io.is_set(flag); }, {}});
  }
  io.masks(registers.status).read_only = kRxc | kUdre | kErrors;
  io.on_read(registers.data, IoSpace::Reading::kVarying, [this] { return take_received(); });
  io.on_write(registers.data, [this](std::uint8_t byte) { send(byte); });
  io.on_write(registers.control, [this](std::uint8_t) { settle(); });
  for (const unsigned address : {registers.format, registers.rate_high, registers.rate_low, registers.status}) {
    io.on_write(address, [this, address](std::uint8_t written) { follow_format(address, written); });
  }
}

void Usart::reset() {
  format_ = kUcsz;
  if (registers_.format != registers_.rate_high) io_.bytes[registers_.format] = format_;
  rate_high_ = 0;
  waiting_.reset();
  sent_at_ = arrives_at_ = kNoCycle;
  settle();
}

void Usart::follow_format(unsigned address, std::uint8_t written) {
  const bool is_shared = registers_.format == registers_.rate_high;
  if (address == registers_.format && (!is_shared || (written & kUrsel) != 0)) {
    format_ = is_shared ? written & ~kUrsel & 0xFF : written;
  } else if (address == registers_.rate_high) {
    rate_high_ = written & 0x0F;
  }
  // Firmware may enable the receiver before it sets the rate.
  if (address != registers_.status) arrives_at_ = kNoCycle;
  settle();
}

bool Usart::is_spi() const { return (format_ & kUmsel) == kUmsel; }

int Usart::data_bits() const {
  return (io_.bytes[registers_.control] & kUcsz2) != 0 ? 9 : 5 + ((format_ & kUcsz) >> 1);
}

Cycle Usart::frame_cycles() const {
  const int bits = is_spi() ? 8 : 2 + data_bits() + ((format_ & kUpm1) != 0 ? 1 : 0) + ((format_ & kUsbs) != 0 ? 1 : 0);
  const int samples = (format_ & kUmsel0) != 0 ? 2 : (io_.bytes[registers_.status] & kU2x) != 0 ? 8 : 16;
  return Cycle{bits} * samples * ((rate_high_ << 8 | io_.bytes[registers_.rate_low]) + 1);
}

void Usart::send(std::uint8_t byte) {
  if (waiting_ || (io_.bytes[registers_.control] & kTxen) == 0) return;
  waiting_ = byte;
  settle();
}

/// Two bytes fit the buffer, and a third waits in the shift register.
void Usart::receive(std::uint8_t byte) {
  constexpr std::size_t kRoom = 3;
  if (received_.size() == kRoom) {
    received_.pop_back();
    io_.bytes[registers_.status] |= kDor;
  }
  received_.push_back(byte);
}

std::uint8_t Usart::take_received() {
  if (received_.empty()) return 0;
  const std::uint8_t byte = received_.front();
  received_.pop_front();
  io_.set({registers_.status, kDor}, false);
  settle();
  return byte;
}

void Usart::wake() {
  if (arrives_at_ == io_.now()) {
    arrives_at_ = kNoCycle;
    if (has_console() && console_->bytes_left() > 0) receive(console_->take_byte());
  }
  if (sent_at_ == io_.now()) {
    sent_at_ = kNoCycle;
    if (!waiting_) io_.bytes[registers_.status] |= kTxc;
    if (is_spi()) receive(0);
  }
  settle();
}

/// Starts the frames that can start, and updates the flags and pins.
void Usart::settle() {
  const unsigned control = io_.bytes[registers_.control];
  const bool receives = (control & kRxen) != 0;
  if ((format_ & kUmsel0) != 0 && (control & (kRxen | kTxen)) != 0) {
    outside_.note_gap(std::string("USART") + registers_.name + (is_spi() ? " as an SPI" : " with a clock pin") +
                      ": its pins do not move");
  }
  if (waiting_ && sent_at_ == kNoCycle) {
    sent_at_ = io_.now() + frame_cycles();
    if (has_console() && !is_spi()) console_->print(static_cast<std::uint8_t>(*waiting_ & ((1 << data_bits()) - 1)));
    waiting_.reset();
  }
  if (!receives) {
    received_.clear();
    arrives_at_ = kNoCycle;
  } else if (arrives_at_ == kNoCycle && has_console() && console_->bytes_left() > 0) {
    arrives_at_ = io_.now() + frame_cycles();
  }
  io_.set(registers_.empty.flag, !waiting_);
  io_.set(registers_.received.flag, !received_.empty());
  wake_at(std::min(sent_at_, arrives_at_));
  using enum Ports::Override;
  ports_.override_pin(pins_.txd, Ports::Overrider::kSerial,
                      (control & kTxen) != 0 || sent_at_ != kNoCycle ? kUnknown : kNone);
  ports_.override_pin(pins_.rxd, Ports::Overrider::kSerial, receives ? kInput : kNone);
  ports_.update(outside_.site());
}

}  // namespace vfdsim::avr
