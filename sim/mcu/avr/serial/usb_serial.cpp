#include "sim/mcu/avr/serial/usb_serial.h"

namespace vfdsim::avr {
namespace {

using namespace std::string_view_literals;

enum UsbRegister : std::uint16_t {
  kUsbsta = 0xD9,
  kUdcon = 0xE0,
  kUdint = 0xE1,
  kUdien = 0xE2,
  kUdfnuml = 0xE4,
  kUeintx = 0xE8,
  kUenum = 0xE9,
  kUecfg0x = 0xEC,
  kUesta0x = 0xEE,
  kUeienx = 0xF0,
  kUedatx = 0xF1,
  kUebclx = 0xF2,
};
enum Udint : std::uint8_t { kEorsti = 0x08, kSofi = 0x04 };
enum Ueintx : std::uint8_t { kFifocon = 0x80, kRwal = 0x20, kRxstpi = 0x08, kRxouti = 0x04, kTxini = 0x01 };

constexpr RegisterBits kDetached = bit_at(kUdcon, 0);
constexpr std::size_t kBankSize = 64;

// SET_CONFIGURATION 1, and CDC's SET_CONTROL_LINE_STATE with DTR and RTS.
constexpr std::array kRequests{"\x00\x09\x01\x00\x00\x00\x00\x00"sv, "\x21\x22\x03\x00\x00\x00\x00\x00"sv};

}  // namespace

UsbSerial::UsbSerial(IoSpace& io, Outside& outside, SerialMonitor& console)
    : Peripheral(io), outside_(outside), console_(console) {
  using enum IoSpace::Reading;
  constexpr int kGeneralVector = 10;
  constexpr int kEndpointVector = 11;
  io.add_interrupt({kGeneralVector, {kUdien, 0xFF}, [this] { return (events_ & io_.bytes[kUdien]) != 0; }, {}});
  io.add_interrupt({kEndpointVector, {kUdien, 0xFF}, [this] { return has_request(); }, {}});
  io.on_write(kUdcon, [this](std::uint8_t) { follow_attachment(); });
  io.on_read(kUdint, kSteady, [this] { return events_; });
  io.on_write(kUdint, [this](std::uint8_t kept) { events_ &= kept; });
  io.on_write(kUecfg0x, [this](std::uint8_t written) { configurations_.at(endpoint()) = written; });
  io.on_write(kUeienx,
              [this](std::uint8_t written) { awaits_requests_ |= endpoint() == 0 && (written & kRxstpi) != 0; });
  io.on_read(kUeintx, kSteady, [this] { return read_flags(); });
  io.on_write(kUeintx, [this](std::uint8_t written) { write_flags(written); });
  io.on_read(kUedatx, kVarying, [this] { return read_byte(); });
  io.on_write(kUedatx, [this](std::uint8_t byte) { write_byte(byte); });
  io.on_read(kUebclx, kSteady, [this] {
    return static_cast<std::uint8_t>(role() == Role::kBulkOut ? std::min(console_.bytes_left(), kBankSize) : 0);
  });
  io.on_read(kUsbsta, kSteady, []() -> std::uint8_t { return 0x03; });   // VBUS is there
  io.on_read(kUesta0x, kSteady, []() -> std::uint8_t { return 0x80; });  // CFGOK
}

void UsbSerial::reset() {
  io_.set(kDetached);
  configurations_ = {};
  events_ = 0;
  follow_attachment();
}

void UsbSerial::follow_attachment() {
  if (std::exchange(console_.is_on_usb, !io_.is_set(kDetached)) == !io_.is_set(kDetached)) return;
  awaits_requests_ = false;
  requests_taken_ = 0;
  request_ = kRequests[0];
  if (console_.is_on_usb) events_ |= kEorsti;
  wake_at(console_.is_on_usb ? io_.now() + outside_.cycles_in(kMillisecond) : kNoCycle);
}

void UsbSerial::wake() {
  if (requests_taken_ < kRequests.size() && io_.bytes[kUdfnuml] == 0xFF) {
    outside_.note_gap("USB other than the Arduino core's Serial: the device is never configured",
                      GapEffect::kOffTheBus);
  }
  if (io_.clocks() == Clocks::kAll) events_ |= kSofi;
  ++io_.bytes[kUdfnuml];
  wake_at(io_.now() + outside_.cycles_in(kMillisecond));
}

unsigned UsbSerial::endpoint() const { return io_.bytes[kUenum] & 7; }

UsbSerial::Role UsbSerial::role() const {
  const unsigned type_and_direction = configurations_.at(endpoint()) & 0xC1;
  if (endpoint() == 0) return Role::kControl;
  return type_and_direction == 0x81 ? Role::kBulkIn : type_and_direction == 0x80 ? Role::kBulkOut : Role::kOther;
}

bool UsbSerial::has_request() const { return awaits_requests_ && requests_taken_ < kRequests.size(); }

std::uint8_t UsbSerial::read_flags() const {
  switch (role()) {
    case Role::kControl: return kTxini | (has_request() ? kRxstpi : 0);
    case Role::kBulkOut: return console_.bytes_left() > 0 ? kFifocon | kRwal | kRxouti : 0;
    default: return kFifocon | kRwal | kTxini;
  }
}

/// Clearing RXSTPI after its bytes have been read ends a request.
void UsbSerial::write_flags(std::uint8_t written) {
  if (role() != Role::kControl || !has_request() || (written & kRxstpi) != 0 || !request_.empty()) return;
  if (++requests_taken_ < kRequests.size()) request_ = kRequests.at(requests_taken_);
}

std::uint8_t UsbSerial::read_byte() {
  if (role() == Role::kBulkOut && console_.bytes_left() > 0) return console_.take_byte();
  if (role() != Role::kControl || request_.empty()) return 0;
  const auto byte = static_cast<std::uint8_t>(request_.front());
  request_.remove_prefix(1);
  return byte;
}

void UsbSerial::write_byte(std::uint8_t byte) {
  if (role() == Role::kBulkIn) console_.print(byte);
  if (role() == Role::kOther)
    outside_.note_gap("USB other than the Arduino core's Serial: what is sent is dropped", GapEffect::kOffTheBus);
}

}  // namespace vfdsim::avr
