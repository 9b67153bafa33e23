#include "sim/mcu/avr/peripherals/eeprom.h"

namespace vfdsim::avr {
namespace {

enum Eecr : std::uint8_t { kOnlyWrite = 0x20, kOnlyErase = 0x10, kEempe = 0x04, kEepe = 0x02, kEere = 0x01 };

}  // namespace

Eeprom::Eeprom(IoSpace& io, Outside& outside, const RegisterMap::Eeprom& registers, const Firmware& firmware,
               bool is_old)
    : Peripheral(io), outside_(outside), registers_(registers), is_old_(is_old), cells_(registers.size, 0xFF) {
  for (const Firmware::Block& block : firmware.eeprom) std::ranges::copy(block.bytes, cells_.begin() + block.address);
  io.masks(registers.control) = {.read_only = kEepe, .strobes = kEempe | kEere};
  io.on_write(registers.control, [this](std::uint8_t written) { follow_control(written); });
  io.add_interrupt({registers.ready.vector, registers.ready.enable, [this] { return due() == kNoCycle; }, {}});
}

/// The CPU is halted for four cycles after a read, and for two after a write.
void Eeprom::follow_control(std::uint8_t written) {
  constexpr Cycle kUnlockedCycles = 4;
  const bool is_unlocked = io_.now() <= unlocked_until_;
  if ((written & (kEempe | kEepe)) == kEempe) unlocked_until_ = io_.now() + kUnlockedCycles;
  if (due() != kNoCycle) return;
  const unsigned high = registers_.address_high != 0 ? io_.bytes[registers_.address_high] : 0;
  std::uint8_t& cell = cells_[(high << 8 | io_.bytes[registers_.address_low]) % cells_.size()];
  std::uint8_t& data = io_.bytes[registers_.data];
  if ((written & kEepe) != 0 && is_unlocked) {
    const unsigned mode = is_old_ ? 0 : written & (kOnlyWrite | kOnlyErase);
    cell = mode == kOnlyErase ? 0xFF : mode == kOnlyWrite ? cell & data : data;
    io_.set({registers_.control, kEepe});
    wake_at(io_.now() + outside_.cycles_in((is_old_ ? 8500 : mode != 0 ? 1800 : 3400) * kMicrosecond));
    io_.halt_cpu(2);
  } else if ((written & kEere) != 0) {
    data = cell;
    io_.halt_cpu(4);
  }
}

void Eeprom::wake() { io_.set({registers_.control, kEepe}, false); }

}  // namespace vfdsim::avr
