#pragma once

#include <utility>

#include "sim/mcu/host/stand_ins/link/vfdsim_messages.h"
#include "sim/mcu/mcu_program.h"

namespace vfdsim::host {

/// The pins of any MCU. Each has a mode, and as an output it shows its latch, or else what its peripheral gives it.
class PinBank {
 public:
  PinBank(std::size_t count, Surroundings& board) : pins_(count), board_(board) {}

  bool has(int pin) const { return pin >= 0 && pin < std::ssize(pins_); }
  bool latch(int pin) const { return pins_[pin].latch; }
  Drive drive(int pin) const { return pins_[pin].drive; }
  bool is_alternate(int pin) const { return (pins_[pin].mode & VFDSIM_ALTERNATE) != 0; }
  bool is_output(int pin) const { return (pins_[pin].mode & (VFDSIM_OUT | VFDSIM_OPEN_DRAIN)) != 0; }
  /// The call that took the pin from its peripheral and made it a plain pin, if any did.
  std::optional<Site> taken_back_at(int pin) const { return pins_[pin].taken_back_at; }

  void write(int pin, bool level) {
    pins_[pin].latch = level;
    update(pin);
  }
  void set_mode(int pin, int mode, Site site) {
    if ((mode & VFDSIM_PULL_ONLY) != 0) mode = (pins_[pin].mode & ~kPulls) | (mode & kPulls);
    if (is_alternate(pin) && (mode & VFDSIM_ALTERNATE) == 0) pins_[pin].taken_back_at = site;
    pins_[pin].mode = mode;
    update(pin);
  }
  /// Something that is not simulated, such as a PWM, drives the pin until the program next writes it or sets it up.
  void make_unknown(int pin) { show(pin, Drive::kUnknown); }
  void give_to_peripheral(int pin) {
    set_mode(pin, (pins_[pin].mode & kPulls) | VFDSIM_OUT | VFDSIM_ALTERNATE, kNoSite);
  }
  /// The level shows only while the peripheral has the pin. With no level, the peripheral releases it.
  void write_as_peripheral(int pin, std::optional<bool> level) {
    pins_[pin].from_peripheral = level;
    update(pin);
  }
  std::optional<bool> peripherals_level(int pin) const { return pins_[pin].from_peripheral; }

  /// Shows the board what has changed since the last call. False if nothing has.
  bool commit(Time time, const Cause& cause) {
    if (changes_.empty()) return false;
    board_.drive(time, changes_, cause);
    changes_.clear();
    return true;
  }

  /// A floating pin reads 0.
  bool read(int pin, Time time, Reading reading, Site site) const {
    const Drive own = known_drive(pins_[pin]);
    if (own == Drive::kLow || own == Drive::kHigh) return own == Drive::kHigh;
    return board_.level_before(pin, time, reading, site).value_or(own == Drive::kPulledUp);
  }

  /// How long what a read has just given holds, as the bits of a vfdsim_reading.
  int promise_for(int pin, Time time) const {
    if (is_alternate(pin)) return 0;
    if ((pins_[pin].mode & VFDSIM_OUT) != 0) return VFDSIM_FOLLOWS_WRITES;
    return !is_output(pin) && board_.keeps_level(pin, time) ? VFDSIM_STAYS : 0;
  }

 private:
  static constexpr int kPulls = VFDSIM_PULL_UP | VFDSIM_PULL_DOWN;

  struct Pin {
    int mode = VFDSIM_IN;
    bool latch = false;
    std::optional<bool> from_peripheral;
    std::optional<Site> taken_back_at;
    Drive drive = Drive::kFloating;
  };

  static Drive known_drive(const Pin& pin) {
    const std::optional<bool> level = (pin.mode & VFDSIM_ALTERNATE) != 0 ? pin.from_peripheral : pin.latch;
    const bool is_driven = level && ((pin.mode & VFDSIM_OUT) != 0 || ((pin.mode & VFDSIM_OPEN_DRAIN) != 0 && !*level));
    return is_driven                            ? (level == true ? Drive::kHigh : Drive::kLow)
           : (pin.mode & VFDSIM_PULL_UP) != 0   ? Drive::kPulledUp
           : (pin.mode & VFDSIM_PULL_DOWN) != 0 ? Drive::kPulledDown
                                                : Drive::kFloating;
  }

  void update(int number) { show(number, known_drive(pins_[number])); }

  void show(int number, Drive drive) {
    if (std::exchange(pins_[number].drive, drive) == drive) return;
    std::erase_if(changes_, [&](const PinDrive& change) { return change.pin == number; });
    changes_.push_back({number, drive});
  }

  std::vector<Pin> pins_;
  std::vector<PinDrive> changes_;
  Surroundings& board_;
};

}  // namespace vfdsim::host
