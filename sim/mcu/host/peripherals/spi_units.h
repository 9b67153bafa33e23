#pragma once

#include <map>
#include <set>

#include "sim/mcu/host/peripherals/spi_transfer.h"

namespace vfdsim::host {

/// An MCU's SPI peripherals, each known by its clock pin. They run beside the program, and report misuse.
class SpiUnits {
 public:
  SpiUnits(const Pinout& pinout, PinBank& pins, RangedClock& clock, Surroundings& board)
      : pinout_(pinout), pins_(pins), clock_(clock), board_(board) {}

  /// Returns when it will end. The unit must be idle.
  Time start(const vfdsim_spi& spi, std::string_view bytes, Time not_before, const CallCosts& costs);
  /// Makes the edges up to `time`, and moves the clock there.
  void run_until(Time time);
  /// Lets the unit's latest transfer end, and gives what it read.
  std::string finish(int clock_pin);
  void finish_all();

  /// The program knows that the unit's latest transfer is over.
  void note_seen(int clock_pin, const CallCosts& costs);
  /// The program goes on after waiting for a transfer.
  void note_return(const vfdsim_spi& spi, const CallCosts& costs);
  /// The program has just changed a pin by itself.
  void note_change(int pin);

 private:
  struct Unit {
    SpiTransfer transfer;
    std::optional<int> select;  // the pin that the program lowered, until it knows that the transfer is over
    Time cpu_lag_at_start;
    Time call_tolerance;  // how much later it may have begun
  };

  void check_pin(int pin, std::string_view role);
  void check_deselection(Unit& unit, int pin);

  const Pinout& pinout_;
  PinBank& pins_;
  RangedClock& clock_;
  Surroundings& board_;
  std::map<int, Unit> units_;
  std::set<int> reported_pins_;
  std::optional<int> last_lowered_;
  std::uint32_t transfers_ = 0;
  int running_ = 0;
};

}  // namespace vfdsim::host
