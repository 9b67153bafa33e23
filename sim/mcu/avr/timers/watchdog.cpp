#include "sim/mcu/avr/timers/watchdog.h"

namespace vfdsim::avr {
namespace {

enum Wdtcsr : std::uint8_t { kWdie = 0x40, kWdp3 = 0x20, kWdce = 0x10, kWde = 0x08, kWdp = 0x07 };

constexpr RegisterBits kPowerOnReset = bit_at(0x54, 0);
constexpr RegisterBits kWatchdogReset = bit_at(0x54, 3);

}  // namespace

Watchdog::Watchdog(IoSpace& io, Outside& outside, const RegisterMap::Watchdog& registers, bool has_boot_loader)
    : Peripheral(io), outside_(outside), registers_(registers), has_boot_loader_(has_boot_loader) {
  io.masks(registers.control) = {
      .read_only = kWdie | kWdp3 | kWde | kWdp, .flags = registers.interrupt.flag.mask, .strobes = kWdce};
  io.on_write(registers.control, [this](std::uint8_t written) { follow_write(written); });
  const RegisterBits flag = registers.interrupt.flag;
  const auto enter = [this, flag] {
    io_.set(flag, false);
    // The next time-out then resets the MCU.
    std::uint8_t control = io_.bytes[registers_.control];
    if ((control & kWde) != 0) io_.write(registers_.control, control & ~kWdie & 0xFF, io_.now());
  };
  io.add_interrupt(
      {registers.interrupt.vector, registers.interrupt.enable, [&io, flag] { return io.is_set(flag); }, enter});
}

/// Clearing WDE, and on the newer ATmegas changing the time-out, must follow a write of WDCE within four cycles.
void Watchdog::follow_write(std::uint8_t written) {
  constexpr Cycle kUnlockedCycles = 4;
  constexpr unsigned kFirstExtendedRegister = 0x60;
  std::uint8_t& control = io_.bytes[registers_.control];
  const bool was_running = (control & (kWde | kWdie)) != 0;
  const bool is_unlocked = io_.now() <= unlocked_until_;
  unsigned changeable = has_interrupt() ? kWdie : 0;
  if (is_unlocked || registers_.control < kFirstExtendedRegister) changeable |= has_interrupt() ? kWdp3 | kWdp : kWdp;
  if (is_unlocked && !(has_interrupt() && io_.is_set(kWatchdogReset))) changeable |= kWde;
  control = static_cast<std::uint8_t>((control & ~changeable) | (written & (changeable | kWde)));
  unlocked_until_ = (written & (kWdce | kWde)) == (kWdce | kWde) ? io_.now() + kUnlockedCycles : -1;
  if (!was_running) fed_at_ = io_.now();
  plan();
}

bool Watchdog::will_reset() const { return (io_.bytes[registers_.control] & kWde) != 0; }

void Watchdog::feed() {
  io_.disturb();
  fed_at_ = io_.now();
  plan();
}

void Watchdog::plan() {
  constexpr int kLongestSetting = 9;
  const unsigned control = io_.bytes[registers_.control];
  if ((control & (kWde | kWdie)) == 0) return wake_at(kNoCycle);
  // 2K cycles at 128 kHz, or on the old MCUs 16K at 1 MHz.
  const Time shortest = has_interrupt() ? 16 * kMillisecond : 16'384 * kMicrosecond;
  const int setting = std::min<int>((control & kWdp) | (control & kWdp3) >> 2, kLongestSetting);
  // If the time-out has just been shortened, it comes at the next multiple of the new period.
  const Cycle period = outside_.cycles_in(shortest << setting);
  wake_at(fed_at_ + ((io_.now() - fed_at_) / period + 1) * period);
}

void Watchdog::wake() {
  const unsigned control = io_.bytes[registers_.control];
  has_expired_ = (control & kWde) != 0 && ((control & kWdie) == 0 || io_.is_set(registers_.interrupt.flag));
  if (has_expired_) return;
  io_.set(registers_.interrupt.flag);
  plan();
}

void Watchdog::reset() {
  const bool has_fired = std::exchange(has_expired_, false);
  if (!has_boot_loader_) io_.set(has_fired ? kWatchdogReset : kPowerOnReset);
  if (has_fired && has_interrupt() && !has_boot_loader_) io_.bytes[registers_.control] = kWde;
  feed();
}

}  // namespace vfdsim::avr
