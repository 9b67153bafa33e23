// A chip's state as seen from outside. Looking disturbs nothing.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "sim/base/dots.h"
#include "vfdsim/time.h"

namespace vfdsim {

/// What a frame of the scan would show with the registers as they are.
struct Picture {
  std::vector<Levels> grids;         // the segments of each scanned grid, GR1 first; further anodes follow SG
  std::vector<std::u32string> text;  // a string a line, a character a grid; without cursor and blink
  double on_share = 0;               // of the frame time, for a lit segment
  double brightness = 0;             // of the longest pulse that the chip can give
  /// While something blinks: it is as written for `half_period` from `from`, then otherwise for as long, and so on.
  struct Blink {
    Time from = 0;
    Time half_period = 0;
    bool operator==(const Blink&) const = default;
  } blink;
  Dots leds;             // LED1 is bit 0
  int cursor_grid = -1;  // the grid on which a cursor stands, if one does...
  Levels under_cursor;   // ...and that grid's segments without it

  /// A grid that is not scanned is dark.
  Levels without_cursor(int grid) const {
    return grid == cursor_grid ? under_cursor : grid < std::ssize(grids) ? grids[grid] : Levels{};
  }

  bool operator==(const Picture&) const = default;
};

/// A register or RAM under its name in the JSON report. A negative number is unknown.
struct StateField {
  std::string name;
  std::variant<int, bool, std::string, std::vector<Byte>> value;
};
using State = std::vector<StateField>;

template <std::size_t size>
std::vector<Byte> to_vector(const std::array<Byte, size>& ram) {
  return {ram.begin(), ram.end()};
}

}  // namespace vfdsim
