// Where the CPU and the peripherals meet: registers, time and interrupts.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include "sim/chip/oscillator.h"
#include "sim/mcu/avr/spec/register_bits.h"

namespace vfdsim::avr {

inline constexpr Cycle kNoCycle = std::numeric_limits<Cycle>::max();

class IoSpace;

/// A peripheral runs only when one of its registers is accessed, or at the cycle at which it has asked to be woken.
class Peripheral {
 public:
  explicit Peripheral(IoSpace& io);
  virtual ~Peripheral() = default;
  Peripheral(const Peripheral&) = delete;
  Peripheral& operator=(const Peripheral&) = delete;

  /// Its registers have just been cleared.
  virtual void reset() {}
  /// The MCU has gone to sleep or woken.
  virtual void follow_clocks() {}
  virtual void wake() {}
  Cycle due() const { return due_; }

 protected:
  /// Replaces any earlier request.
  void wake_at(Cycle cycle);

  IoSpace& io_;

 private:
  friend class IoSpace;
  Cycle due_ = kNoCycle;
};

/// Which clocks run. A deeper sleep mode stops more of them.
enum class Clocks { kAll, kOnlyAsynchronous, kNone };

class IoSpace {
 public:
  static constexpr unsigned kEnd = 0x200;

  /// How a register's bits differ from RAM's.
  struct Masks {
    std::uint8_t read_only = 0;
    std::uint8_t flags = 0;    // cleared by writing 1
    std::uint8_t strobes = 0;  // seen by observers, and not stored
  };
  enum class Reading {
    kSteady,  // a read has no side effect, and gives the same value until a peripheral wakes or there is a write
    kVarying,
  };
  struct Interrupt {
    int vector;
    RegisterBits enable;
    std::function<bool()> is_requested;
    std::function<void()> on_entry;  // may be empty
  };

  /// The whole data space: the CPU's registers, I/O and RAM.
  std::array<std::uint8_t, 0x10000> bytes{};

  bool is_set(RegisterBits bits) const { return bits.match(bytes.data()); }
  void set(RegisterBits bits, bool on = true) {
    bytes[bits.address] = static_cast<std::uint8_t>((bytes[bits.address] & ~bits.mask) | (on ? bits.mask : 0));
  }

  Masks& masks(unsigned address) { return registers_.at(address).masks; }
  void on_read(unsigned address, Reading reading, std::function<std::uint8_t()> read);
  /// Called after the store, with what was written. Address 0 stands for a register that the MCU lacks.
  void on_write(unsigned address, std::function<void(std::uint8_t)> observe);
  /// Both first let the peripherals run up to `cycle`.
  std::uint8_t read(unsigned address, Cycle cycle);
  void write(unsigned address, std::uint8_t value, Cycle cycle);

  void add_interrupt(Interrupt interrupt);
  /// Adds the usual kind of interrupt, whose flag is cleared by entering its handler or by writing 1.
  void add_interrupt(const InterruptSource& source);
  /// The interrupt that the CPU must take next, if any.
  const Interrupt* pending_interrupt() const {
    for (const Interrupt* interrupt : enabled_) {
      if (interrupt->is_requested()) return interrupt;
    }
    return nullptr;
  }

  /// The cycle of the access or the waking that is under way.
  Cycle now() const { return now_; }
  Cycle next_due() const { return next_due_; }
  void advance(Cycle cycle) {
    while (next_due_ <= cycle) wake_next();
    now_ = cycle;
  }
  Clocks clocks() const { return clocks_; }
  void set_clocks(Clocks clocks);
  void reset(unsigned ram_start);

  /// Notes a side effect that memory does not show, so that the running loop is not skipped as idle.
  void disturb() { ++disturbances_; }
  std::uint64_t disturbances() const { return disturbances_; }
  /// A register's observer calls this to make the write take so many more cycles.
  void halt_cpu(int cycles) { halt_ = cycles; }
  int take_halt() { return std::exchange(halt_, 0); }

 private:
  friend class Peripheral;

  struct Register {
    Masks masks;
    Reading reading = Reading::kSteady;
    std::function<std::uint8_t()> read;
    std::vector<std::function<void(std::uint8_t)>> observers;
  };

  void wake_next();
  void find_next_due();
  void list_enabled_interrupts();

  std::vector<Register> registers_{kEnd};
  std::vector<Peripheral*> peripherals_;
  std::vector<Interrupt> interrupts_;  // by vector, which is by priority
  std::vector<const Interrupt*> enabled_;
  Cycle now_ = 0;
  Cycle next_due_ = kNoCycle;
  Peripheral* next_ = nullptr;
  Clocks clocks_ = Clocks::kAll;
  std::uint64_t disturbances_ = 0;
  int halt_ = 0;
};

}  // namespace vfdsim::avr
