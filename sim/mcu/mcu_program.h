// The interface between an MCU and its board. The simulated AVR and programs run on this computer both implement it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/base/source_line.h"
#include "sim/check/rule.h"
#include "sim/mcu/call_graph.h"
#include "sim/mcu/cause.h"

namespace vfdsim {

/// An MCU's pins, numbered from 0.
struct Pinout {
  std::string mcu;
  std::vector<std::string> names;  // by number, as a printed --map has them
  std::string listing;             // for someone who named a pin that it lacks: "0 to 13 and A0 to A5"
  std::function<std::optional<int>(std::string_view name)> find;  // by any of its names, `names` among them
};

/// What an MCU does to one of its pins. Each starts floating.
enum class Drive : std::uint8_t { kLow, kHigh, kFloating, kPulledUp, kPulledDown, kUnknown };

struct PinDrive {
  int pin;
  Drive drive;
};

/// How sure it is that the firmware wants a level that it reads.
enum class Reading {
  kIncidental,  // the firmware read the pin's whole port
  kTested,
  kShifted,  // by an SPI, which does so for every byte that it sends
};

/// The board, as the MCU on it sees it. The times given to `drive` never fall.
class Surroundings {
 public:
  virtual ~Surroundings() = default;

  /// Reports the pins that change at `time`, whether or not they are wired to the chip.
  virtual void drive(Time time, std::span<const PinDrive> changes, const Cause& cause) = 0;
  /// The firmware reads an input. Returns the level that the board gave it just before `time`, if any.
  virtual std::optional<bool> level_before(int pin, Time time, Reading reading, Site site) = 0;
  /// The firmware has enabled an interrupt on the pin, which may therefore be a button.
  virtual void watch_pin(int /*pin*/, Time /*time*/) {}
  /// The level that --input or --join gives a pin. Asking for it is no read, so it never is the chip's answer.
  virtual std::optional<bool> held_level(int pin, Time time) const = 0;
  /// The first time after `time` at which --input changes a pin, or kForever. `level_before` shows it 1 ps later.
  virtual Time next_input_change(Time time) const = 0;
  /// Whether `level_before` will give the same from `time` on, for as long as the pin stays an input.
  virtual bool keeps_level(int pin, Time time) const = 0;
  /// Whether `drive` may change a `held_level`.
  virtual bool joins_pins() const = 0;
  /// Whether the chip is known to answer on the pin. Any read may reveal that it does.
  virtual bool carries_answer(int pin) const = 0;
  /// The value that stands for what missing code would have given; see MadeUpValues.
  virtual std::int64_t made_up_value(std::int64_t id, Site site) = 0;
  /// Whether this is a run that the user does not see, and that must therefore change no file.
  virtual bool is_trial() const = 0;
  /// The bytes of --serial-in.
  virtual const std::string& serial_input() const = 0;
  /// Bytes that the firmware sent on its serial port or console.
  virtual void print(Time time, std::string_view bytes) = 0;
  virtual void raise(const Rule& rule, Time time, const std::string& message, Site site) = 0;
};

/// One run of a program, from reset.
class RunningMcu {
 public:
  virtual ~RunningMcu() = default;

  /// Runs up to `time`, and at most an instruction beyond it.
  virtual void run_until(Time time) = 0;
  /// Whether it will never change a pin again.
  virtual bool has_stopped() const = 0;
  /// Lines that may tell why the chip was never addressed.
  virtual std::vector<std::string> explain_silence() const { return {}; }
  /// The markers of its call graph that it has got to.
  virtual const std::map<Marker, Visits>& visits() const = 0;
};

struct TimeRange {
  Time least = 0;
  Time most = 0;
};

/// What one call may cost on a platform, and what else is assumed of the board.
struct CallCosts {
  TimeRange pin;
  TimeRange store;    // a write to a port's register
  TimeRange spi;      // between two transfers
  std::string basis;  // where the figures come from
  /// A sentence that says what is assumed and how to settle it, where the program has given one.
  ForEachUnknown<std::string> assumptions;
};

/// The platform whose calls a program uses, so that advice can name its function for a wait.
enum class Dialect {
  kUnknown,  // it was given already built
  kArduino,
  kArduinoOnAvr,
  kAvrLibc,
  kEspIdf,
  kStm32Hal,
  kMicroPython,
  kCircuitPython,
  kLinuxPython,
};

/// Firmware that is ready to run.
class McuProgram {
 public:
  virtual ~McuProgram() = default;

  /// "atmega328p at 16 MHz"
  virtual std::string description() const = 0;
  virtual const Pinout& pinout() const = 0;
  /// Known once the program has run.
  virtual Dialect dialect() const = 0;
  /// Throws InputError.
  virtual std::unique_ptr<RunningMcu> start(Surroundings& surroundings) = 0;
  /// The lines of the user's own files that led to a site, innermost first, with their real paths and no text.
  virtual std::vector<SourceLine> stack_of(Site site) = 0;
  /// Empty for a program without source lines.
  virtual const CallGraph& call_graph() = 0;
  /// The steps that led to a site.
  virtual std::vector<Marker> steps_of(Site site) = 0;
  /// Empty where every cycle is simulated.
  virtual std::optional<CallCosts> call_costs() const { return {}; }
};

}  // namespace vfdsim
