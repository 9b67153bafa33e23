#pragma once

#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

namespace vfdsim {

enum class Ink { kBold = 1, kFaint = 2, kRed = 31, kGreen = 32, kYellow = 33, kCyan = 36 };

struct Terminal {
  bool colour = false;
  int columns = 100;

  /// Colour only on a terminal, and never with NO_COLOR.
  static Terminal of(std::FILE* stream);

  std::string paint(Ink ink, std::string_view text) const;
};

/// Rows of cells in aligned columns. `alignment` has an 'l' or 'r' for each column; the last may hold colour.
std::string format_table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment,
                         std::string_view indent);

/// Throws InputError if standard output does not take it.
void print_output(std::string_view text);

/// Prints an error on standard error. Line breaks stay; other control characters are spelled out.
void print_error(std::string_view program, std::string_view message);

}  // namespace vfdsim
