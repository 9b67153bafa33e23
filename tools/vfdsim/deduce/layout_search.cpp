#include "tools/vfdsim/deduce/layout_search.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>

#include "sim/base/dots.h"

namespace vfdsim::deduce {
namespace {

constexpr std::size_t kBeamWidth = 250;
constexpr std::size_t kOrdersFitted = 6;
constexpr std::size_t kLayoutsRefined = 8;
constexpr int kMostUnstatedDigits = 4;
constexpr float kFurtherWiring = 16;
constexpr float kSharedSegment = 6;
constexpr float kFurtherShift = 3;
constexpr float kSecondForm = 3;

float cost_of_icon(int times_lit) { return times_lit == 0 ? 0 : 1 + 0.3F * static_cast<float>(std::min(times_lit, 4)); }

/// Grids mostly run one way, without a gap.
float cost_of_order(std::span<const Place> places) {
  float cost = 0;
  int direction = 0;
  for (std::size_t at = 1; at < places.size(); ++at) {
    const int step = places[at].grid - places[at - 1].grid;
    if (step == 0) continue;
    cost += step * direction < 0 ? 3.0F : std::abs(step) > 1 ? 1.5F : step < 0 ? 0.01F : 0;
    if (direction == 0) direction = step;
  }
  return cost;
}

int count_wirings(std::span<const Place> places) {
  int count = 0;
  for (const Place& place : places) count = std::max(count, place.wiring + 1);
  return count;
}

template <typename T>
void keep_cheapest(std::vector<T>& things, std::size_t count) {
  std::ranges::stable_sort(things, {}, &T::cost);
  if (things.size() > count) things.resize(count);
}

/// For each stroke and segment, the cost of wiring the two together. A wiring's cost is at least the sum of each
/// stroke's least, which is cheap to keep up while digits are placed one by one.
class PairCosts {
 public:
  PairCosts(int strokes, int segments) : segments_(segments), costs_(static_cast<std::size_t>(strokes) * segments) {}

  void add(const std::vector<float>& chances, std::uint64_t lit) {
    for (int stroke = 0; stroke < std::ssize(chances); ++stroke) {
      const std::array cost{-std::log(1 - chances[stroke]), -std::log(chances[stroke])};
      for (int segment = 0; segment + 1 < segments_; ++segment)
        costs_[stroke * segments_ + segment] += cost[(lit >> segment) & 1];
      costs_[(stroke + 1) * segments_ - 1] += cost[0];  // on no segment
    }
  }

  void add(const PairCosts& other) { std::ranges::transform(costs_, other.costs_, costs_.begin(), std::plus{}); }

  float least_with(const PairCosts& other) const {
    float sum = 0;
    for (std::size_t row = 0; row < costs_.size(); row += segments_) {
      float least = costs_[row] + other.costs_[row];
      for (std::size_t at = row + 1; at < row + segments_; ++at) least = std::min(least, costs_[at] + other.costs_[at]);
      sum += least;
    }
    return sum;
  }

 private:
  int segments_;
  std::vector<float> costs_;
};

/// The first digits of a layout.
struct Opening {
  std::vector<Place> places;
  std::vector<PairCosts> pairs;  // by wiring
  std::vector<float> least;      // likewise
  float weights = 0;
};

struct Choice {
  Place place;
  PairCosts pairs;
  float weights;
  bool keeps_grid;  // only for the grid of the digit before
};

/// The cheapest ways to give each opening one more digit, the cheapest first.
std::vector<Opening> extend(const std::vector<Opening>& openings, const std::vector<Choice>& choices) {
  struct Step {
    const Opening* opening;
    const Choice* choice;
    float least;
    float cost;
  };
  std::vector<Step> steps;
  for (const Opening& opening : openings) {
    std::vector<Place> places = opening.places;
    places.emplace_back();
    const float before = std::reduce(opening.least.begin(), opening.least.end()) + opening.weights;
    for (const Choice& choice : choices) {
      const int wiring = choice.place.wiring;
      if (wiring > count_wirings(opening.places) || std::ranges::count(opening.places, choice.place) > 0) continue;
      if (choice.keeps_grid && opening.places.back().grid != choice.place.grid) continue;
      places.back() = choice.place;
      const float least = opening.pairs[wiring].least_with(choice.pairs);
      steps.push_back(
          {&opening, &choice, least, before - opening.least[wiring] + least + choice.weights + cost_of_order(places)});
    }
  }
  keep_cheapest(steps, kBeamWidth);
  std::vector<Opening> longer;
  for (const Step& step : steps) {
    Opening& opening = longer.emplace_back(*step.opening);
    opening.places.push_back(step.choice->place);
    opening.pairs[step.choice->place.wiring].add(step.choice->pairs);
    opening.least[step.choice->place.wiring] = step.least;
    opening.weights += step.choice->weights;
  }
  return longer;
}

}  // namespace

LayoutSearch::LayoutSearch(const Fitter& fitter, std::vector<Line> lines, int segments)
    : fitter_(fitter), lines_(std::move(lines)), segments_(segments), grids_(static_cast<int>(lines_[0].lit.size())) {
  for (const Line& line : lines_) width_ = std::max(width_, static_cast<int>(line.cells.size()));
}

Sample LayoutSearch::sample(const Layout& layout, int line, int digit) const {
  const Line& stated = lines_[line];
  const Place& place = layout.places[digit];
  const int cell = digit - layout.indents[line];
  const auto mark = stated.marks.find(cell + 1);
  return {cell >= 0 && cell < std::ssize(stated.cells) ? stated.cells[cell] : U' ',
          stated.lit[place.grid] >> place.shift, mark != stated.marks.end() && mark->second == U'.'};
}

Evidence LayoutSearch::evidence(const Layout& layout, int wiring) const {
  Evidence evidence;
  for (int digit = 0; digit < std::ssize(layout.places); ++digit) {
    const Place& place = layout.places[digit];
    if (place.wiring != wiring) continue;
    std::uint64_t taken = 0;
    for (const Place& other : layout.places) {
      if (other.grid == place.grid && other.wiring != wiring && other.wiring < std::ssize(layout.wirings))
        taken |= segments_of(layout.wirings[other.wiring]) << other.shift;
    }
    std::array<int, kMostSegments> times_lit{};
    for (int line = 0; line < std::ssize(lines_); ++line) {
      Sample seen = sample(layout, line, digit);
      seen.segments &= ~(taken >> place.shift);
      evidence.add(seen);
      for (std::uint64_t rest = seen.segments; rest != 0; rest &= rest - 1) ++times_lit[std::countr_zero(rest)];
    }
    for (int segment = 0; segment < segments_; ++segment) evidence.gain[segment] += cost_of_icon(times_lit[segment]);
  }
  return evidence;
}

std::vector<LayoutSearch::Lanes> LayoutSearch::ways_to_fill_a_grid() const {
  std::vector<Lanes> ways{{{}}, {{}, {.wiring = 1}}};
  if (fitter_.shape() != Shape::kSevenSegment) return ways;
  for (const int shift : {7, 8}) {
    Lanes& lanes = ways.emplace_back();
    for (int first = 0; first + 7 <= segments_ && lanes.size() < 3; first += shift) lanes.push_back({.shift = first});
  }
  if (segments_ >= 3 * 7) ways.push_back({{}, {.wiring = 1}, {.wiring = 2}});
  return ways;
}

/// Whatever the wiring, a character lights about as many segments as its forms have strokes.
float LayoutSearch::weight_mismatch(const Sample& sample) const {
  const std::vector<float> chances = fitter_.chances(sample.character);
  if (chances.empty()) return sample.segments == 0 ? 2 : 0;
  return 0.4F *
         std::abs(std::reduce(chances.begin(), chances.end()) - static_cast<float>(std::popcount(sample.segments)));
}

std::vector<Layout> LayoutSearch::likely_orders(const Lanes& lanes, const std::vector<int>& indents,
                                                std::optional<int> first_lane) const {
  const PairCosts none(fitter_.drawing_strokes(), segments_ + 1);
  const auto wirings = static_cast<std::size_t>(count_wirings(lanes));
  std::vector<Opening> openings{{{}, std::vector(wirings, none), std::vector<float>(wirings), 0}};
  Layout probe{.places = std::vector<Place>(width_), .indents = indents};
  for (int digit = 0; digit < width_; ++digit) {
    std::vector<Choice> choices;
    for (int grid = 0; grid < grids_; ++grid) {
      for (const Place& lane : lanes) {
        const auto count = static_cast<int>(lanes.size());
        if (first_lane && &lane != &lanes[digit % count]) continue;
        const bool keeps_grid = first_lane && digit > 0 && (digit + *first_lane) % count != 0;
        probe.places[digit] = {grid, lane.wiring, lane.shift};
        Choice& choice = choices.emplace_back(Choice{probe.places[digit], none, 0, keeps_grid});
        for (int line = 0; line < std::ssize(lines_); ++line) {
          const Sample seen = sample(probe, line, digit);
          choice.pairs.add(fitter_.chances(seen.character), seen.segments);
          if (lanes.size() == 1) choice.weights += weight_mismatch(seen);
        }
      }
    }
    openings = extend(openings, choices);
  }
  std::vector<Layout> layouts;
  for (const Opening& opening : openings) {
    if (layouts.size() < kOrdersFitted) layouts.push_back({.places = opening.places, .indents = indents});
  }
  return layouts;
}

/// Digits on consecutive grids, with each line where the numbers of lit segments put it.
std::vector<Layout> LayoutSearch::runs_of_grids() const {
  std::vector<Layout> layouts;
  for (int first = 0; first < grids_; ++first) {
    for (int last = 0; last < grids_; ++last) {
      const int width = std::abs(last - first) + 1;
      if (width < width_ || width > width_ + kMostUnstatedDigits) continue;
      Layout layout{.indents = std::vector<int>(lines_.size())};
      for (int digit = 0; digit < width; ++digit) layout.places.push_back({first + (last < first ? -digit : digit)});
      for (int line = 0; line < std::ssize(lines_); ++line) {
        std::vector<float> mismatches;
        for (int& indent = layout.indents[line]; indent + std::ssize(lines_[line].cells) <= width; ++indent) {
          float& mismatch = mismatches.emplace_back();
          for (int digit = 0; digit < width; ++digit) mismatch += weight_mismatch(sample(layout, line, digit));
        }
        layout.indents[line] = static_cast<int>(std::ranges::min_element(mismatches) - mismatches.begin());
        layout.cost += mismatches[layout.indents[line]];
      }
      layouts.push_back(std::move(layout));
    }
  }
  keep_cheapest(layouts, 2 * kOrdersFitted);
  return layouts;
}

float LayoutSearch::cost_of_fit(const Layout& layout) const {
  float cost = 0;
  LitSegments wired(grids_);
  std::vector<Evidence> seen(layout.wirings.size());
  for (int digit = 0; digit < std::ssize(layout.places); ++digit) {
    const Place& place = layout.places[digit];
    const std::uint64_t segments = segments_of(layout.wirings[place.wiring]);
    const std::uint64_t taken = wired[place.grid] | ~low_bits(segments_);
    cost += kSharedSegment * static_cast<float>(std::popcount(taken & (segments << place.shift)));
    wired[place.grid] |= segments << place.shift;
    for (int line = 0; line < std::ssize(lines_); ++line) {
      Sample one = sample(layout, line, digit);
      one.segments &= segments;
      seen[place.wiring].add(one);
    }
  }
  for (std::size_t wiring = 0; wiring < seen.size(); ++wiring) {
    const std::vector<Sample>& samples = seen[wiring].samples;
    if (!samples.empty()) cost += kFurtherWiring + fitter_.cost(samples, layout.wirings[wiring]);
    for (auto one = samples.begin(); one != samples.end(); ++one) {
      const auto is_drawn_otherwise = [&](const Sample& other) {
        return other.character == one->character && other.has_point == one->has_point;
      };
      if (std::any_of(samples.begin(), one, is_drawn_otherwise)) cost += kSecondForm;
    }
  }
  for (int grid = 0; grid < grids_; ++grid) {
    std::array<int, kMostSegments> times_lit{};
    for (const Line& line : lines_) {
      for (std::uint64_t rest = line.lit[grid] & ~wired[grid]; rest != 0; rest &= rest - 1) {
        int& times = times_lit[std::countr_zero(rest)];
        cost += cost_of_icon(times + 1) - cost_of_icon(times);
        ++times;
      }
    }
  }
  return cost;
}

void LayoutSearch::price(Layout& layout) const {
  const auto unstated = static_cast<float>(std::ssize(layout.places) - width_);
  std::set<int> shifts{0};
  for (const Place& place : layout.places) shifts.insert(place.shift);
  layout.cost = cost_of_fit(layout) + cost_of_order(layout.places) + unstated +
                kFurtherShift * static_cast<float>(shifts.size() - 1);
}

/// A wiring is fitted to the segments that the others leave, so each gets a turn to choose first.
void LayoutSearch::fit_wirings(Layout& layout, int restarts) const {
  const int count = count_wirings(layout.places);
  Assignment unwired;
  unwired.fill(kUnwired);
  for (int first = 0; first < count; ++first) {
    Layout fresh = layout;
    fresh.wirings.assign(count, unwired);
    for (int turn = first; turn < first + count; ++turn)
      fresh.wirings[turn % count] = fitter_.fit(evidence(fresh, turn % count), restarts);
    price(fresh);
    if (layout.wirings.empty() || fresh.cost < layout.cost) layout = std::move(fresh);
  }
}

/// With the wirings as they are.
bool LayoutSearch::move_digits(Layout& layout) const {
  const float before = layout.cost;
  const auto keep_if_cheaper = [&](Layout tried) {
    price(tried);
    if (tried.cost < layout.cost - 0.001F) layout = std::move(tried);
  };
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    for (std::size_t indent = 0; indent + lines_[line].cells.size() <= layout.places.size(); ++indent) {
      Layout tried = layout;
      tried.indents[line] = static_cast<int>(indent);
      keep_if_cheaper(std::move(tried));
    }
  }
  std::set<std::pair<int, int>> lanes;
  for (const Place& place : layout.places) lanes.emplace(place.wiring, place.shift);
  for (std::size_t digit = 0; digit < layout.places.size(); ++digit) {
    for (int grid = 0; grid < grids_; ++grid) {
      for (const auto& [wiring, shift] : lanes) {
        Layout tried = layout;
        const Place place{grid, wiring, shift};
        std::ranges::replace(tried.places, place, layout.places[digit]);
        tried.places[digit] = place;
        keep_if_cheaper(std::move(tried));
      }
    }
  }
  return layout.cost < before;
}

void LayoutSearch::refine(Layout& layout) const {
  while (move_digits(layout)) fit_wirings(layout, 0);
}

bool LayoutSearch::has_misfit(const Layout& layout) const {
  for (int digit = 0; digit < std::ssize(layout.places); ++digit) {
    for (int line = 0; line < std::ssize(lines_); ++line) {
      if (fitter_.misfit(sample(layout, line, digit), layout.wirings[layout.places[digit].wiring]) >=
          Fitter::kWrongStroke)
        return true;
    }
  }
  return false;
}

/// A digit that shows few characters cannot bear out a wiring of its own, but may have the others', moved along.
void LayoutSearch::shift_a_digit(Layout& layout) const {
  if (layout.wirings.size() > 1) return;
  const Layout shared = layout;
  for (std::size_t digit = 0; digit < shared.places.size(); ++digit) {
    Layout tried = shared;
    tried.places[digit].wiring = 1;
    tried.wirings[0] = fitter_.fit(evidence(tried, 0));
    const auto width = std::max(static_cast<int>(std::bit_width(segments_of(tried.wirings[0]))), 1);
    for (int shift = 0; width + shift <= segments_; ++shift) {
      tried.places[digit] = {shared.places[digit].grid, 0, shift};
      price(tried);
      if (shift != shared.places[digit].shift && tried.cost < layout.cost) layout = tried;
    }
  }
  if (layout.places != shared.places) refine(layout);
}

/// A digit that is wrong in one text is misread; one that is wrong in most has a wiring of its own.
void LayoutSearch::wire_misfits_apart(Layout& layout) const {
  for (int digit = 0; digit < std::ssize(layout.places); ++digit) {
    std::set<char32_t> misfits;
    for (int line = 0; line < std::ssize(lines_); ++line) {
      const Sample seen = sample(layout, line, digit);
      if (fitter_.misfit(seen, layout.wirings[layout.places[digit].wiring]) >= Fitter::kWrongStroke)
        misfits.insert(seen.character);
    }
    if (misfits.size() < 2) continue;
    const Layout shared = layout;
    for (int grid = 0; grid < grids_; ++grid) {
      Layout tried = shared;
      tried.places[digit] = {grid, static_cast<int>(shared.wirings.size())};
      tried.wirings.push_back(fitter_.fit(evidence(tried, tried.places[digit].wiring)));
      price(tried);
      if (tried.cost < layout.cost + (layout.places == shared.places ? kFurtherWiring / 2 : 0))
        layout = std::move(tried);
    }
    if (layout.places != shared.places) refine(layout);
  }
}

Layout LayoutSearch::run() const {
  std::set<std::vector<int>> alignments{std::vector<int>(lines_.size())};
  std::vector<int> to_the_right;
  for (const Line& line : lines_) to_the_right.push_back(width_ - static_cast<int>(line.cells.size()));
  alignments.insert(to_the_right);

  std::vector<Layout> layouts = runs_of_grids();
  for (const Lanes& lanes : ways_to_fill_a_grid()) {
    for (const std::vector<int>& indents : alignments) {
      std::ranges::move(likely_orders(lanes, indents, {}), back_inserter(layouts));
      // Separate wirings fit almost any order at first, so the usual one is also tried on its own.
      for (int first = 0; lanes.back().wiring > 0 && first < std::ssize(lanes); ++first)
        std::ranges::move(likely_orders(lanes, indents, first), back_inserter(layouts));
    }
  }
  if (layouts.empty()) return {};
  for (Layout& layout : layouts) fit_wirings(layout, 0);
  // Digits that never differ make many orders that are all as good.
  keep_cheapest(layouts, layouts.size());
  const auto cost_alike = [](const Layout& one, const Layout& other) { return one.cost == other.cost; };
  layouts.erase(std::unique(layouts.begin(), layouts.end(), cost_alike), layouts.end());
  keep_cheapest(layouts, kLayoutsRefined);
  for (Layout& layout : layouts) refine(layout);
  keep_cheapest(layouts, kLayoutsRefined);
  if (has_misfit(layouts[0])) {
    for (Layout& layout : layouts) shift_a_digit(layout);
  }
  keep_cheapest(layouts, 1);
  fit_wirings(layouts[0], 12);
  refine(layouts[0]);
  wire_misfits_apart(layouts[0]);
  return layouts[0];
}

float LayoutSearch::freedom(const Layout& layout) {
  float bits = 1 + cost_of_order(layout.places);
  for (const Assignment& wiring : layout.wirings) {
    for (int wires = std::popcount(segments_of(wiring)); wires > 1; --wires)
      bits += std::log2(static_cast<float>(wires));
  }
  return bits;
}

std::vector<std::pair<int, int>> LayoutSearch::interchangeable(const Layout& layout) const {
  std::vector<std::pair<int, int>> pairs;
  const float least = cost_of_fit(layout);
  for (int right = 0; right < std::ssize(layout.places); ++right) {
    for (int left = right - 1; left >= 0; --left) {
      Layout tried = layout;
      std::swap(tried.places[left], tried.places[right]);
      if (cost_of_fit(tried) > least + 1) continue;
      pairs.emplace_back(left, right);
      break;
    }
  }
  return pairs;
}

}  // namespace vfdsim::deduce
