// The options of a run as the user typed them. The command line and suite files both fill these in.
#pragma once

#include <string>
#include <vector>

#include "tools/builder/build_program.h"

namespace vfdsim {

struct RunArguments {
  std::string chip, bus, grids, rom, fosc, vdd, io, board, initialised, margin, at, from, to, sample_rate;
  std::vector<std::string> map, press, switches, pull, limit, waive, expect, expect_text, expect_ram, expect_leds;
  std::string json, transfers, vcd, png, html, junit, timeline, patch;
  std::string expect_timeline, tolerance, png_of;
  std::vector<std::string> inputs;  // of firmware; an expectation's time may count from one
  bool timeline_all = false;
  bool strict = false;
  bool github = false;
  bool cross_check = false;
  bool reverse_bits = false;
  bool reverse_digits = false;
};

struct FirmwareArguments : RunArguments, ProgramRequest {
  std::vector<std::string> joins;
  std::string duration, serial_in;
  bool live = false;
  bool explore = false;
  bool runs_as_in_old_baseline = false;  // it goes on past 1 s only until something is shown
};

}  // namespace vfdsim
