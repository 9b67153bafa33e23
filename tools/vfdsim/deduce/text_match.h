// Which text goes with which picture, before any wiring is known. Whatever the wiring, two characters differ in as
// many segments as their forms do in strokes.
#pragma once

#include "tools/vfdsim/deduce/deduction.h"
#include "tools/vfdsim/deduce/wiring_fit.h"

namespace vfdsim::deduce {

/// Statements of which one is true, or none.
struct Round {
  std::vector<Statement> rivals;
  bool may_be_passed = false;
  bool follows_the_last = false;  // in time
};

struct Matching {
  std::vector<Statement> statements;  // with spaces before the texts that begin further right
  float gain = 0;                     // about 1 for each character that fits
  std::size_t characters = 0;
};

class TextMatcher {
 public:
  /// One for each way in which the segments that were lit may be divided into digits.
  static std::vector<TextMatcher> all_for(const Fitter& fitter, const LitSegments& ever_lit);

  /// How many digits' places are lit.
  std::size_t count_lit(const LitSegments& lit) const;
  /// The rivals whose characters have most nearly as many strokes as their pictures' digits have segments.
  void keep_likeliest(std::vector<Statement>& rivals, std::size_t count) const;
  /// The best first. `breadth` of them are followed from round to round.
  std::vector<Matching> match(const std::vector<Round>& rounds, std::size_t breadth) const;

 private:
  struct Trial;
  using Cells = std::vector<std::uint64_t>;  // the segments in each place where a digit may be

  TextMatcher(const Fitter& fitter, int lanes, int lane_width)
      : fitter_(&fitter), lanes_(lanes), lane_width_(lane_width) {}

  Cells cells_of(const LitSegments& lit) const;
  float misfit(char32_t one, char32_t other, int segments_apart) const;
  float mismatch(const Statement& statement) const;
  void place(Trial& trial, char32_t character, std::uint64_t segments) const;
  std::vector<Trial> lay_over(Trial trial, const std::u32string& text, int first, const Cells& cells) const;
  void extend(const Trial& trial, const Statement& rival, std::vector<Trial>& longer) const;

  const Fitter* fitter_;
  int lanes_;  // digits on a grid
  int lane_width_;
  mutable std::vector<float> misfits_;  // as far as they were asked for
};

}  // namespace vfdsim::deduce
