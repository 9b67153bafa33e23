#pragma once

#include "sim/chip/probe.h"
#include "testbenches/firmware/wires/run_setup.h"
#include "tools/vfdsim/expect/expectation_watch.h"

namespace vfdsim {

/// Judges the expectations about an MCU's pins, and about what it prints, while it runs.
class McuChecks {
 public:
  /// Takes those of `expectations` that are about the MCU, and listens through `setup`. Throws InputError.
  McuChecks(const std::vector<Expectation>& expectations, const Pinout& mcu, RunSetup& setup);
  McuChecks(const McuChecks&) = delete;
  McuChecks& operator=(const McuChecks&) = delete;

  /// Gives a failure the picture that a display showed at its time. The firmware has already run past `now`.
  void picture_failures(Time now, const Probe& display);
  std::vector<ExpectationResult> finish(Time end);

 private:
  void see_pin(Time time, const PinDrive& change, Site site);
  void see_print(Time time, std::string_view bytes);
  void end_line();

  std::vector<std::pair<int, ExpectationWatch>> pins_;
  std::vector<ExpectationWatch> lines_;
  std::optional<PrintedLine> open_line_;
};

}  // namespace vfdsim
