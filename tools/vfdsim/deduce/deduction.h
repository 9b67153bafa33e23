// Reading unknown glass.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/glass/board.h"
#include "models/glass/history.h"

namespace vfdsim::deduce {

/// What the user says that the display read.
struct Statement {
  /// From TEXT or TEXT@TIME. Throws InputError.
  static Statement parse(std::string_view source);

  std::string name;  // as messages quote it
  std::u32string text;
  std::optional<Time> time;
  LitSegments lit;
  float handicap = 0;  // against rival statements
};

struct Deduction {
  GlassLayout glass;
  std::vector<std::string> doubts;  // each completes "Uncertain: "
  std::string_view guessed_from;    // empty if the user said what it read
  LitSegments often_lit;            // of a guess: outside its digits, these are icons
  float support = 0;                // in bits: how much better than by chance the statements fit
};

/// The glass on which the statements are true. The rest of the traffic settles what they leave open, where it can.
/// Throws InputError if they contradict each other.
Deduction deduce_from(const std::vector<Statement>& statements, Shape shape, const DisplayHistory& traffic,
                      int segments);

/// Likewise, where those without a time were shown in this order.
Deduction deduce_in_order(const std::vector<Statement>& statements, Shape shape, const DisplayHistory& traffic,
                          int segments);

/// The glass on which a digit counts, or else on which the program's `strings` are shown, if one clearly fits.
std::optional<Deduction> guess_from(const DisplayHistory& traffic, const std::vector<std::string>& strings,
                                    std::optional<Shape> shape, int segments);
/// Of the simplest of `shapes` that fits.
std::optional<Deduction> guess_from_counting(const DisplayHistory& traffic, const std::vector<Shape>& shapes,
                                             int segments);
std::optional<Deduction> guess_from_strings(const std::vector<std::string>& strings, const DisplayHistory& traffic,
                                            Shape shape, int segments);
/// Whether every digit reads as a character, with nothing lit that may be a stroke which the guess lacks.
bool can_read(const Deduction& guess, const LitSegments& lit);
/// The type of digit that the segments in use suggest.
Shape likeliest_shape(const DisplayHistory& traffic);

/// Lists the segments that were lit and are not yet on the glass.
void add_unnamed_icons(GlassLayout& glass, const LitSegments& ever_lit);

/// How many of a chip's segments can be told apart here.
int segments_to_fit(const ChipSpec& chip);

/// A board file with that glass, and the chip, settings and supply of `given`. `origin` says where it came from.
std::string format_board(const Deduction& deduction, const Board& given, const std::string& origin);

}  // namespace vfdsim::deduce
