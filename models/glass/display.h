#pragma once

#include <string>
#include <vector>

#include "models/glass/board.h"
#include "sim/chip/picture.h"

namespace vfdsim {

/// A chip's picture as a board's glass shows it.
struct Display {
  struct Digit {
    Shape shape;
    int grid;           // from 0
    Dots dots;          // 5 * row + column; or by Stroke; or, on unknown glass, by SG
    std::uint64_t has;  // the dots or strokes that exist
    Dots extras;        // with no board, the anodes beside the dots: AD1, AD2 and so on
    bool operator==(const Digit&) const = default;
  };

  struct Icon {
    std::string name;
    Logic level;
    std::optional<int> after;  // how many digits stand to its left, if it stands among them
    std::string text;
    bool operator==(const Icon&) const = default;
  };

  /// One character of the text.
  struct Sign {
    char32_t reading;
    std::u32string lookalikes;  // the characters of which these strokes are a form
    bool operator==(const Sign&) const = default;
  };

  std::vector<std::vector<Digit>> lines;  // left to right
  std::vector<Icon> icons;
  std::vector<std::string> text;
  std::vector<std::vector<Sign>> signs;  // by line
  int dot_rows = 0;
  int extras = 0;          // how many a digit has
  double brightness = 0;   // see Picture
  std::vector<Icon> leds;  // all that the chip has, from LED1

  bool operator==(const Display&) const = default;

  /// Whether no board says what the segments are.
  bool is_unknown_glass() const { return !lines[0].empty() && lines[0][0].shape == Shape::kUnknownGlass; }
  bool is_lit() const;
  /// A line without its outer spaces. A line that the chip lacks is blank.
  std::span<const Sign> trimmed_signs(std::size_t line) const;
  /// Whether a line, outer spaces aside, can be read as `wanted`.
  bool reads_as(std::size_t line, std::string_view wanted) const;
};

Display show(const Picture& picture, const GlassLayout& glass, const ChipSpec& chip);

/// The names of those that are known to be lit.
std::vector<std::string> lit_names(const std::vector<Display::Icon>& icons);

/// What the digits on one grid show, line after line. Empty where no board says.
std::u32string text_on_grid(const Picture& picture, int grid, const GlassLayout& glass, const ChipSpec& chip);

bool is_blank_text(const std::vector<std::string>& lines);

}  // namespace vfdsim
