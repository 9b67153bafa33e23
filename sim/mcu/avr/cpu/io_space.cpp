#include "sim/mcu/avr/cpu/io_space.h"

#include <algorithm>

namespace vfdsim::avr {

Peripheral::Peripheral(IoSpace& io) : io_(io) { io.peripherals_.push_back(this); }

void Peripheral::wake_at(Cycle cycle) {
  due_ = cycle;
  if (cycle < io_.next_due_) {
    io_.next_due_ = cycle;
    io_.next_ = this;
  } else if (io_.next_ == this) {
    io_.find_next_due();
  }
}

void IoSpace::find_next_due() {
  next_due_ = kNoCycle;
  next_ = nullptr;
  for (Peripheral* peripheral : peripherals_) {
    if (peripheral->due_ >= next_due_) continue;
    next_due_ = peripheral->due_;
    next_ = peripheral;
  }
}

void IoSpace::wake_next() {
  Peripheral& woken = *next_;
  now_ = std::max(now_, next_due_);
  woken.due_ = kNoCycle;
  find_next_due();
  disturb();
  woken.wake();
}

void IoSpace::on_read(unsigned address, Reading reading, std::function<std::uint8_t()> read) {
  registers_.at(address).reading = reading;
  registers_[address].read = std::move(read);
}

void IoSpace::on_write(unsigned address, std::function<void(std::uint8_t)> observe) {
  if (address != 0) registers_.at(address).observers.push_back(std::move(observe));
}

std::uint8_t IoSpace::read(unsigned address, Cycle cycle) {
  advance(cycle);
  const Register& found = registers_[address];
  if (found.reading == Reading::kVarying) disturb();
  return found.read ? found.read() : bytes[address];
}

void IoSpace::write(unsigned address, std::uint8_t value, Cycle cycle) {
  advance(cycle);
  const Register& found = registers_[address];
  const auto [read_only, flags, strobes] = found.masks;
  const unsigned kept = bytes[address] & (read_only | (flags & ~value));
  bytes[address] = static_cast<std::uint8_t>(kept | (value & ~(read_only | flags | strobes)));
  for (const auto& observe : found.observers) {
    disturb();
    observe(value);
  }
}

void IoSpace::add_interrupt(Interrupt interrupt) {
  if (interrupt.vector == 0) return;
  const auto shares_register = [&](const Interrupt& other) { return other.enable.address == interrupt.enable.address; };
  if (std::ranges::none_of(interrupts_, shares_register)) {
    on_write(interrupt.enable.address, [this](std::uint8_t) { list_enabled_interrupts(); });
  }
  const auto place = std::ranges::upper_bound(interrupts_, interrupt.vector, {}, &Interrupt::vector);
  interrupts_.insert(place, std::move(interrupt));
}

void IoSpace::add_interrupt(const InterruptSource& source) {
  if (source.vector == 0) return;
  const RegisterBits flag = source.flag;
  masks(flag.address).flags |= flag.mask;
  add_interrupt(
      {source.vector, source.enable, [this, flag] { return is_set(flag); }, [this, flag] { set(flag, false); }});
}

void IoSpace::list_enabled_interrupts() {
  enabled_.clear();
  for (const Interrupt& interrupt : interrupts_) {
    if ((bytes[interrupt.enable.address] & interrupt.enable.mask) != 0) enabled_.push_back(&interrupt);
  }
}

void IoSpace::set_clocks(Clocks clocks) {
  if (std::exchange(clocks_, clocks) == clocks) return;
  for (Peripheral* peripheral : peripherals_) peripheral->follow_clocks();
}

void IoSpace::reset(unsigned ram_start) {
  constexpr unsigned kCpuRegisters = 32;
  std::fill(bytes.begin() + kCpuRegisters, bytes.begin() + ram_start, 0);
  enabled_.clear();
  clocks_ = Clocks::kAll;
  for (Peripheral* peripheral : peripherals_) peripheral->wake_at(kNoCycle);
  for (Peripheral* peripheral : peripherals_) peripheral->reset();
}

}  // namespace vfdsim::avr
