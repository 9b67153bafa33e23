#include "models/glass/display.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/chip/font.h"

namespace vfdsim {
namespace {

Levels levels_on(const Picture& picture, int grid) {
  return grid < std::ssize(picture.grids) ? picture.grids[grid] : Levels{};
}

Display::Digit show_digit(const Picture& picture, const BoardDigit& wired, int line, const ChipSpec& chip) {
  const Levels levels = levels_on(picture, wired.grid);
  Display::Digit digit{wired.shape, wired.grid, {}, 0, {}};
  if (wired.shape == Shape::kDotMatrix || wired.shape == Shape::kUnknownGlass) {
    const int count = wired.shape == Shape::kDotMatrix ? kDotColumns * chip.dot_rows : chip.segments;
    digit.dots = slice(levels, line * count, count);
    digit.has = low_bits(count);
  }
  for (const StrokeWire& wire : wired.wires) {
    digit.has |= wire.strokes;
    const Logic level = line == 0 ? level_of(levels, wire.segment) : Logic::kLow;
    digit.dots = digit.dots | Dots{level == Logic::kHigh ? wire.strokes : 0, level == Logic::kX ? wire.strokes : 0};
  }
  return digit;
}

using Signs = std::vector<Display::Sign>;

/// Returns false if the board names no glyph with this cell's dots.
bool read_glyph(const Picture& picture, int grid, int line, const GlassLayout& glass, const ChipSpec& chip,
                Signs& signs) {
  const int count = kDotColumns * chip.dot_rows;
  for (const BoardGlyph& glyph : glass.glyphs) {
    if (slice(picture.without_cursor(grid), line * count, count) != Dots{glyph.dots}) continue;
    for (const char32_t character : from_utf8(glyph.text)) signs.push_back({character, {}});
    return true;
  }
  return false;
}

void read_digit(const Display::Digit& digit, const BoardDigit& wired, const GlassLayout& glass,
                const std::u32string& text_by_grid, Signs& signs) {
  if (digit.shape == Shape::kDotMatrix || digit.shape == Shape::kUnknownGlass) {
    signs.push_back({digit.grid < std::ssize(text_by_grid) ? text_by_grid[digit.grid] : U' ', {}});
  } else if (digit.dots.unknown != 0) {
    signs.push_back({kUnknownCharacter, {}});
  } else {
    std::u32string readings = read_strokes(digit.dots.lit, digit.shape, wired.wires, glass.characters);
    signs.push_back({readings[0], std::move(readings)});
    if ((digit.dots.lit & bit_of(kDp)) != 0) signs.push_back({U'.', {}});
  }
}

void read_icons_after(int digits, const Picture& picture, const GlassLayout& glass, Signs& signs) {
  for (const BoardIcon& icon : glass.icons) {
    if (icon.after != digits) continue;
    const Logic level = level_of(levels_on(picture, icon.grid), icon.segment);
    const std::u32string text = level == Logic::kX ? std::u32string{kUnknownCharacter}
                                                   : from_utf8(level == Logic::kHigh ? icon.text : icon.dark_text);
    for (const char32_t character : text) signs.push_back({character, {}});
  }
}

std::u32string readings_of(const Signs& signs) {
  std::u32string text;
  for (const Display::Sign& sign : signs) text += sign.reading;
  return text;
}

std::vector<BoardDigit> scanned_digits(const Picture& picture, const GlassLayout& glass, const ChipSpec& chip) {
  std::vector<BoardDigit> digits(picture.grids.size(),
                                 {.shape = chip.dot_rows > 0 ? Shape::kDotMatrix : Shape::kUnknownGlass});
  for (int grid = 0; grid < std::ssize(digits); ++grid) digits[grid].grid = grid;
  if (glass.highest_grid_is_left) std::ranges::reverse(digits);
  return digits;
}

}  // namespace

bool Display::is_lit() const {
  const auto shines = [](const Digit& digit) { return (digit.dots.lit | digit.extras.lit) != 0; };
  return std::ranges::any_of(lines,
                             [&](const std::vector<Digit>& line) { return std::ranges::any_of(line, shines); }) ||
         std::ranges::count(icons, Logic::kHigh, &Icon::level) > 0;
}

std::span<const Display::Sign> Display::trimmed_signs(std::size_t line) const {
  if (line >= signs.size()) return {};
  std::span<const Sign> shown = signs[line];
  while (!shown.empty() && shown.front().reading == U' ') shown = shown.subspan(1);
  while (!shown.empty() && shown.back().reading == U' ') shown = shown.first(shown.size() - 1);
  return shown;
}

bool Display::reads_as(std::size_t line, std::string_view wanted) const {
  if (line < text.size() && trim(text[line]) == wanted) return true;
  return std::ranges::equal(trimmed_signs(line), from_utf8(wanted), [](const Sign& sign, char32_t character) {
    return sign.reading == character || sign.lookalikes.find(character) != std::u32string::npos;
  });
}

Display show(const Picture& picture, const GlassLayout& glass, const ChipSpec& chip) {
  const std::vector<BoardDigit> scanned =
      glass.empty() ? scanned_digits(picture, glass, chip) : std::vector<BoardDigit>{};
  const std::vector<BoardDigit>& digits = glass.empty() ? scanned : glass.digits;
  const int sg_pins = chip.outputs[1].width;

  Display display{.dot_rows = chip.dot_rows,
                  .extras = glass.empty() ? std::max(chip.segments - sg_pins, 0) : 0,
                  .brightness = picture.brightness};
  for (int line = 0; line < std::ssize(picture.text); ++line) {
    std::vector<Display::Digit>& shown = display.lines.emplace_back();
    Signs& signs = display.signs.emplace_back();
    shown.reserve(digits.size());
    signs.reserve(digits.size());
    if (line == 0) read_icons_after(0, picture, glass, signs);
    for (const BoardDigit& digit : digits) {
      shown.push_back(show_digit(picture, digit, line, chip));
      if (display.extras > 0) shown.back().extras = slice(picture.grids[digit.grid], sg_pins, display.extras);
      if (digit.shape != Shape::kDotMatrix || !read_glyph(picture, digit.grid, line, glass, chip, signs))
        read_digit(shown.back(), digit, glass, picture.text[line], signs);
      if (line == 0) read_icons_after(static_cast<int>(shown.size()), picture, glass, signs);
    }
    display.text.push_back(to_utf8(readings_of(signs)));
  }
  for (const BoardIcon& icon : glass.icons) {
    display.icons.push_back({icon.name, level_of(levels_on(picture, icon.grid), icon.segment), icon.after, icon.text});
  }
  for (int led = 0; led < chip.leds; ++led) {
    const bool is_named = !glass.led_names.empty() && !glass.led_names[led].empty();
    display.leds.push_back(
        {is_named ? glass.led_names[led] : "LED" + std::to_string(led + 1), level_of(to_levels(picture.leds), led)});
  }
  return display;
}

std::vector<std::string> lit_names(const std::vector<Display::Icon>& icons) {
  std::vector<std::string> names;
  for (const Display::Icon& icon : icons) {
    if (icon.level == Logic::kHigh) names.push_back(icon.name);
  }
  return names;
}

std::u32string text_on_grid(const Picture& picture, int grid, const GlassLayout& glass, const ChipSpec& chip) {
  Signs signs;
  for (int line = 0; line < std::ssize(picture.text); ++line) {
    if (glass.empty() && chip.dot_rows > 0 && grid < std::ssize(picture.text[line]))
      signs.push_back({picture.text[line][grid], {}});
    for (const BoardDigit& digit : glass.digits) {
      if (digit.grid == grid)
        read_digit(show_digit(picture, digit, line, chip), digit, glass, picture.text[line], signs);
    }
  }
  return readings_of(signs);
}

bool is_blank_text(const std::vector<std::string>& lines) {
  return std::ranges::all_of(lines, [](const std::string& line) { return trim(line).empty(); });
}

}  // namespace vfdsim
