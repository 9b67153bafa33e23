// What the user puts around the MCU, and what comes back.
#pragma once

#include <algorithm>
#include <deque>

#include "sim/mcu/left_out.h"
#include "sim/mcu/mcu_program.h"
#include "testbenches/bench/bench_setup.h"

namespace vfdsim {

struct PinInput {
  int pin;
  bool level;
  Span span;
};

struct RunSetup {
  Time duration = 0;
  std::vector<PinInput> inputs;            // of two that overlap, the later holds
  std::vector<std::pair<int, int>> joins;  // wires between two of its pins
  std::string serial_in;
  bool goes_on_until_shown = false;
  bool goes_on_until_loop = false;
  bool is_live = false;
  bool is_trial = false;
  MadeUpValues made_up;
  std::function<void(Time reached, Time end)> on_progress;
  std::function<void(Time, const PinDrive&, Site)> on_pin_change;
  std::function<void(Time, std::string_view bytes)> on_print;
};

struct PrintedLine {
  Time time;  // of its first byte
  std::string text;
};

/// The first lines that the firmware printed, and the last.
class Console {
 public:
  void add(Time time, std::string_view bytes) {
    for (const char byte : bytes) {
      if (!is_open_) open_line(time);
      std::string& line = lines_.back().text;
      if (byte != '\n' && byte != '\r') line += byte;
      is_open_ = byte != '\n' && line.size() < kLongestLine;
    }
  }

  const std::deque<PrintedLine>& lines() const { return lines_; }
  /// How many are missing from the middle.
  std::uint64_t left_out() const { return left_out_; }

 private:
  static constexpr std::size_t kLinesKept = 1000;
  static constexpr std::size_t kLongestLine = 1000;

  void open_line(Time time) {
    if (lines_.size() == kLinesKept) {
      lines_.erase(lines_.begin() + kLinesKept / 2);
      ++left_out_;
    }
    lines_.push_back({time, {}});
  }

  std::deque<PrintedLine> lines_;
  std::uint64_t left_out_ = 0;
  bool is_open_ = false;
};

}  // namespace vfdsim
