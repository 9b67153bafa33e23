#include "tools/vfdsim/views/display_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <span>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/chip/font.h"

namespace vfdsim {
namespace {

constexpr int kCellColumns = kDotColumns + 1;

/// On a grid one column wider than a digit, so that the last column can hold a decimal point.
Dots dot_at(const Display::Digit& digit, int row, int column, int rows) {
  const bool is_matrix = digit.shape == Shape::kDotMatrix;
  if (row >= (is_matrix ? rows : 7)) return {};
  if (column == kDotColumns) return !is_matrix && row == 6 ? (digit.dots >> kDp) & 1 : Dots{};
  const Dots dots = is_matrix ? digit.dots : Dots{strokes_as_dots(digit.dots.lit), strokes_as_dots(digit.dots.unknown)};
  return (dots >> (row * kDotColumns + column)) & 1;
}

/// Two rows of dots a line of text; and two columns a character if `narrow`.
std::string draw_dots(std::span<const Display::Digit> digits, int rows, bool narrow, const Terminal& terminal) {
  constexpr std::array kBlocks{" ", "▘", "▝", "▀", "▖", "▌", "▞", "▛", "▗", "▚", "▐", "▜", "▄", "▙", "▟", "█"};
  const int step = narrow ? 2 : 1;
  std::string picture;
  for (int row = 0; row < 8; row += 2) {
    std::string line;
    for (const Display::Digit& digit : digits) {
      for (int left = 0; left < kCellColumns; left += step) {
        const int right = left + step - 1;
        const Dots block = dot_at(digit, row, left, rows) | (dot_at(digit, row, right, rows) << 1) |
                           (dot_at(digit, row + 1, left, rows) << 2) | (dot_at(digit, row + 1, right, rows) << 3);
        line += block.unknown != 0 ? "░" : kBlocks[block.lit];
      }
    }
    line.erase(line.find_last_not_of(' ') + 1);
    picture += line.empty() ? "\n" : "  " + terminal.paint(Ink::kCyan, line) + '\n';
  }
  return picture;
}

std::string draw_line(std::span<const Display::Digit> digits, int rows, const Terminal& terminal) {
  const std::size_t room = std::max(terminal.columns - 2, kCellColumns);
  const bool narrow = digits.size() * kCellColumns > room;
  const std::size_t per_row = narrow ? 2 * room / kCellColumns : digits.size();
  std::string picture;
  for (std::size_t first = 0; first < digits.size(); first += per_row) {
    const auto part = digits.subspan(first, std::min(per_row, digits.size() - first));
    if (std::ranges::all_of(part, [](const Display::Digit& digit) { return digit.dots.is_dark(); })) continue;
    picture += draw_dots(part, rows, narrow, terminal);
  }
  return picture;
}

std::string segment_table(const std::vector<Display::Digit>& digits, const Terminal& terminal) {
  const int segments = std::popcount(digits.front().has);
  std::string table = "    SG";
  for (int segment = 1; segment <= segments; ++segment) table += fmt::format("{:>3}", segment);
  table += '\n';
  for (const Display::Digit& digit : digits) {
    table += fmt::format("  GR{:<2}", digit.grid + 1);
    for (int segment = 0; segment < segments; ++segment) {
      const Dots dot = (digit.dots >> segment) & 1;
      table += "  " + (dot.lit != 0 ? terminal.paint(Ink::kCyan, "#") : dot.unknown != 0 ? "?" : ".");
    }
    table += '\n';
  }
  return table;
}

std::string list_lit_extras(const Display& display) {
  std::vector<std::string> lit;
  for (const Display::Icon& icon : display.icons) {
    if (icon.level != Logic::kLow) lit.push_back(printable(icon.name) + (icon.level == Logic::kX ? " (unknown)" : ""));
  }
  for (const Display::Digit& digit : display.lines.front()) {
    for (int extra = 0; extra < display.extras; ++extra) {
      if (((digit.extras.lit >> extra) & 1) != 0) lit.push_back(fmt::format("GR{}:AD{}", digit.grid + 1, extra + 1));
    }
  }
  return lit.empty() ? "" : fmt::format("  Also lit: {}\n", fmt::join(lit, ", "));
}

std::string list_lit_leds(const Display& display) {
  const std::vector<std::string> lit = lit_names(display.leds);
  return lit.empty() ? "" : printable(fmt::format("  LEDs lit: {}", fmt::join(lit, ", "))) + '\n';
}

}  // namespace

std::string format_display(const Display& display, const Terminal& terminal, const std::string& remark) {
  const std::string heading = terminal.paint(Ink::kBold, "Display");
  if (display.is_unknown_glass()) {
    return fmt::format("{}  ({}a board file, given with --board, would read these segments as text)\n{}", heading,
                       remark.empty() ? "" : remark + "; ",
                       segment_table(display.lines.front(), terminal) + list_lit_leds(display));
  }
  std::string text;
  for (const std::string& line : display.text)
    text += fmt::format("{}  \"{}\"\n", text.empty() ? heading : "       ", printable(line));
  if (!remark.empty()) text.insert(text.find('\n'), fmt::format("  ({})", remark));
  for (const std::vector<Display::Digit>& line : display.lines) text += draw_line(line, display.dot_rows, terminal);
  return text + list_lit_extras(display) + list_lit_leds(display);
}

std::string format_glass(const GlassReport& report, const Terminal& terminal) {
  std::vector<std::string> remarks;
  if (report.time) remarks.push_back("at " + format_time(*report.time));
  if (report.is_guess()) remarks.push_back(fmt::format("a guess, from {}", report.guessed_from));
  std::string text = format_display(report.display, terminal, fmt::format("{}", fmt::join(remarks, "; ")));
  if (report.knows_brightness && report.display.is_lit())
    text += fmt::format("Brightness {:.0f} % of full\n", 100 * report.display.brightness);
  if (report.last_texts.size() > 1) {
    std::vector<std::vector<std::string>> rows;
    for (const GlassReport::Text& shown : report.last_texts)
      rows.push_back({format_time(shown.time), quote_lines(shown.lines)});
    text += fmt::format("{}\n{}",
                        report.has_more_texts && !report.is_guess() ? "The last texts (--timeline writes all):"
                        : report.has_more_texts                     ? "The last texts:"
                                                                    : "The texts shown:",
                        format_table(rows, "rl", "  "));
  }
  for (const std::string& line : report.advice) text += line + '\n';
  return text;
}

}  // namespace vfdsim
