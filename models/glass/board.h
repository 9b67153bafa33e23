#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/glass/forms.h"
#include "sim/base/embedded_file.h"
#include "sim/chip/chip_spec.h"
#include "sim/chip/conditions.h"
#include "sim/trace/pins/pin_feed.h"

namespace vfdsim {

/// Grids and segments count from 0 here, and from 1 in a board file.
struct BoardDigit {
  int grid = 0;
  Shape shape = Shape::kDotMatrix;
  StrokeWires wires;
};

struct BoardIcon {
  std::string name;
  int grid = 0;
  int segment = 0;
  std::optional<int> after;  // how many digits stand to its left, if it stands among them
  std::string text;          // in display.text while lit...
  std::string dark_text;     // ...and while not
};

/// A pattern of dots that a program defines, and the text that it stands for.
struct BoardGlyph {
  std::string text;
  std::uint64_t dots = 0;
};

/// A key of the chip's matrix. Both numbers count from 1.
struct BoardKey {
  std::string name;
  int strobe = 0;
  int input = 0;

  /// "KS1:K2"
  std::string place() const { return "KS" + std::to_string(strobe) + ":K" + std::to_string(input); }
};

struct GlassLayout {
  std::vector<BoardDigit> digits;  // left to right
  std::vector<BoardIcon> icons;
  std::vector<Form> characters;       // the board's own forms, which are read first
  bool highest_grid_is_left = false;  // where it is empty
  std::vector<BoardGlyph> glyphs;
  std::vector<std::string> led_names;  // from LED1; empty where an LED has none

  bool empty() const { return digits.empty() && icons.empty(); }
  /// The same glass with its digits in the opposite order.
  GlassLayout reversed() const;
};

struct Board {
  std::string file;  // empty for a built-in board
  const ChipSpec* chip = nullptr;
  ChipSetup setup;
  std::optional<int> vdd, io;  // millivolts
  PinMap pins;
  GlassLayout glass;
  std::vector<BoardKey> keys;
};

/// By a built-in board's name or a file's. Throws InputError.
Board load_board(const std::string& name);

/// By grid, the segments that the glass has; empty if the board does not describe it.
std::vector<std::uint64_t> wiring_of(const GlassLayout& glass, const ChipSpec& chip);

/// Each digit, and the icons of each grid together.
std::vector<GlassPart> parts_of(const GlassLayout& glass, const ChipSpec& chip);

std::span<const EmbeddedFile> built_in_boards();

}  // namespace vfdsim
