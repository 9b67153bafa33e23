// Which grid is which digit, and which digits share a wiring, from texts and the segments that drew them.
#pragma once

#include "models/glass/history.h"
#include "tools/vfdsim/deduce/wiring_fit.h"

namespace vfdsim::deduce {

/// A text as digits would hold it, and what was lit meanwhile.
struct Line {
  std::u32string cells;
  std::map<int, char32_t> marks;  // what stands between digits, by the number of cells before it
  LitSegments lit;
};

struct Place {
  int grid = 0;
  int wiring = 0;
  int shift = 0;  // a second digit on a grid is often wired as the first, some segments higher
  bool operator==(const Place&) const = default;
};

struct Layout {
  std::vector<Place> places;  // left to right
  std::vector<Assignment> wirings;
  std::vector<int> indents;  // for each line, the digits before its first cell
  float cost = 0;
};

class LayoutSearch {
 public:
  /// All lines have as many grids.
  LayoutSearch(const Fitter& fitter, std::vector<Line> lines, int segments);

  /// The cheapest that is found. It has no places if the lines are longer than any glass of this chip.
  Layout run() const;

  const std::vector<Line>& lines() const { return lines_; }
  Sample sample(const Layout& layout, int line, int digit) const;
  /// Without the segments that other wirings have on the same grids.
  Evidence evidence(const Layout& layout, int wiring) const;
  /// The pairs of digits that the texts cannot tell apart.
  std::vector<std::pair<int, int>> interchangeable(const Layout& layout) const;

  /// In bits: how many choices went into its wirings and its order.
  static float freedom(const Layout& layout);

 private:
  /// The digits that one grid may hold; their `grid` is unused.
  using Lanes = std::vector<Place>;

  std::vector<Lanes> ways_to_fill_a_grid() const;
  /// With `first_lane`, only those in which each grid's digits stand together and in one order.
  std::vector<Layout> likely_orders(const Lanes& lanes, const std::vector<int>& indents,
                                    std::optional<int> first_lane) const;
  std::vector<Layout> runs_of_grids() const;
  float weight_mismatch(const Sample& sample) const;

  float cost_of_fit(const Layout& layout) const;
  void price(Layout& layout) const;
  void fit_wirings(Layout& layout, int restarts) const;
  bool move_digits(Layout& layout) const;
  void refine(Layout& layout) const;
  bool has_misfit(const Layout& layout) const;
  void shift_a_digit(Layout& layout) const;
  void wire_misfits_apart(Layout& layout) const;

  const Fitter& fitter_;
  std::vector<Line> lines_;
  int segments_;
  int grids_;
  int width_ = 0;
};

}  // namespace vfdsim::deduce
