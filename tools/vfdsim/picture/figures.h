// The outlines of what a glass can show, in units of one dot's pitch.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "models/glass/strokes.h"

namespace vfdsim {

struct Point {
  double x;
  double y;
  bool operator==(const Point&) const = default;
};

struct Figure {
  /// A convex piece of phosphor, which glows with any of the bits in `mask`.
  struct Part {
    std::uint64_t mask;
    std::vector<Point> outline;
    bool operator==(const Part&) const = default;
  };

  double width = 0;
  double height = 0;
  std::vector<Part> parts;
  bool is_print = false;  // a legend, which never glows
  bool is_led = false;    // it has a colour of its own, and the display's brightness does not dim it
  bool operator==(const Figure&) const = default;
};

/// Dot n is bit n, row by row.
Figure dot_figure(int columns, int rows, double pitch);
Figure segment_figure(Shape shape, std::uint64_t strokes);
/// The whole text glows with bit 0.
Figure text_figure(std::string_view text, double pitch);
/// An icon that stands among the digits, as tall as they are.
Figure separator_figure(std::string_view text, double height);

}  // namespace vfdsim
