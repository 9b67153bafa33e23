#include "tools/vfdsim/deduce/text_match.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>

#include "sim/base/dots.h"

namespace vfdsim::deduce {
namespace {

constexpr int kMostCells = 48;
constexpr int kPositions = 2 * kMostCells;  // the first text begins in the middle
constexpr std::size_t kMostGlyphs = 32;
constexpr std::size_t kOrdersKept = 6;

constexpr float kNewGlyphGain = 0.9F;
constexpr float kLitAgainstText = 2;  // a digit is lit where the text has nothing, or the reverse
constexpr float kLitBesideText = 0.7F;
constexpr float kIconOnADigit = 0.3F;
constexpr float kGridOutOfTurn = 0.3F;
constexpr float kTextInTheMiddle = 0.3F;
constexpr float kHopelessLoss = 2.5;

/// Points and colons have no digit of their own.
std::u32string without_marks(std::u32string text) {
  std::erase_if(text, [](char32_t character) { return character == U'.' || character == U':'; });
  return text;
}

template <typename T>
void keep_best(std::vector<T>& things, std::size_t count) {
  std::ranges::stable_sort(things, std::greater{}, &T::gain);
  if (things.size() > count) things.resize(count);
}

}  // namespace

struct TextMatcher::Trial {
  struct Glyph {
    char32_t character;
    std::uint64_t segments;
  };

  Trial() { cell_at.fill(-1); }

  std::array<std::int8_t, kPositions> cell_at;
  std::uint64_t taken_cells = 0;
  std::uint64_t icon_cells = 0;  // lit beside a text
  int left = kPositions;         // of the positions that texts have reached
  int right = 0;
  std::array<Glyph, kMostGlyphs> glyphs{};
  std::size_t glyph_count = 0;
  std::vector<std::pair<const Statement*, int>> chosen;  // each with its first position
  float gain = 0;
};

std::vector<TextMatcher> TextMatcher::all_for(const Fitter& fitter, const LitSegments& ever_lit) {
  const std::uint64_t used = std::reduce(ever_lit.begin(), ever_lit.end(), std::uint64_t{0}, std::bit_or{});
  std::vector<TextMatcher> matchers{{fitter, 1, kMostSegments}};
  if (fitter.shape() != Shape::kSevenSegment || std::popcount(used) <= 8) return matchers;
  for (const int width : {8, 7})
    matchers.push_back({fitter, (static_cast<int>(std::bit_width(used)) + width - 1) / width, width});
  return matchers;
}

TextMatcher::Cells TextMatcher::cells_of(const LitSegments& lit) const {
  Cells cells(kMostCells);
  for (int cell = 0; cell < kMostCells && cell / lanes_ < std::ssize(lit); ++cell)
    cells[cell] = (lit[cell / lanes_] >> (cell % lanes_ * lane_width_)) & low_bits(lane_width_);
  return cells;
}

std::size_t TextMatcher::count_lit(const LitSegments& lit) const {
  return kMostCells - std::ranges::count(cells_of(lit), 0);
}

float TextMatcher::misfit(char32_t one, char32_t other, int segments_apart) const {
  constexpr std::size_t kCodes = 128;
  if (one >= kCodes || other >= kCodes || segments_apart >= kStrokes)
    return fitter_->misfit_of_distance(one, other, segments_apart);
  misfits_.resize(kCodes * kCodes * kStrokes, -1);
  float& known = misfits_[(one * kCodes + other) * kStrokes + segments_apart];
  if (known < 0) known = fitter_->misfit_of_distance(one, other, segments_apart);
  return known;
}

/// Each character takes the digit that suits it best of those left. Characters that repeat want patterns that do.
float TextMatcher::mismatch(const Statement& statement) const {
  Cells cells = cells_of(statement.lit);
  std::erase(cells, 0);
  std::u32string text = without_marks(statement.text);
  std::erase(text, U' ');
  const auto distinct = [](auto things) {
    std::ranges::sort(things);
    return std::unique(things.begin(), things.end()) - things.begin();
  };
  auto cost = static_cast<float>(std::abs(distinct(cells) - distinct(text))) / 2;
  for (const char32_t character : text) {
    const auto weigh = [&](std::uint64_t segments) { return misfit(character, U' ', std::popcount(segments)); };
    const auto nearest = std::ranges::min_element(cells, {}, weigh);
    cost += nearest == cells.end() ? kLitAgainstText : weigh(*nearest);
    if (nearest != cells.end()) cells.erase(nearest);
  }
  return cost + kLitBesideText * static_cast<float>(cells.size()) + statement.handicap;
}

void TextMatcher::keep_likeliest(std::vector<Statement>& rivals, std::size_t count) const {
  struct Ranked {
    Statement* rival;
    float gain;
  };
  std::vector<Ranked> ranked;
  ranked.reserve(rivals.size());
  for (Statement& rival : rivals) ranked.push_back({&rival, -mismatch(rival)});
  keep_best(ranked, count);
  std::vector<Statement> kept;
  kept.reserve(ranked.size());
  for (const Ranked& one : ranked) kept.push_back(std::move(*one.rival));
  rivals = std::move(kept);
}

/// Holds a character against all that the trial has seen, and against a dark digit.
void TextMatcher::place(Trial& trial, char32_t character, std::uint64_t segments) const {
  if (segments == 0) {
    trial.gain -= kLitAgainstText;
    return;
  }
  float sum = 2 * misfit(character, U' ', std::popcount(segments));
  float second_form = 0;
  for (const Trial::Glyph& glyph : std::span(trial.glyphs).first(trial.glyph_count)) {
    const int apart = std::popcount(glyph.segments ^ segments);
    if (glyph.character == character && apart == 0) {
      trial.gain += 1;
      return;
    }
    if (glyph.character == character) second_form = apart == 1 ? kIconOnADigit : kLitAgainstText;
    sum += misfit(character, glyph.character, apart);
  }
  trial.gain += kNewGlyphGain - sum / static_cast<float>(trial.glyph_count + 2) - second_form;
  if (trial.glyph_count < kMostGlyphs && second_form == 0) trial.glyphs[trial.glyph_count++] = {character, segments};
}

/// The best ways to show `text` from position `first`. Positions that no text has reached may take any free cell.
std::vector<TextMatcher::Trial> TextMatcher::lay_over(Trial trial, const std::u32string& text, int first,
                                                      const Cells& cells) const {
  const float hopeless = trial.gain - kHopelessLoss;
  const auto character_at = [&](int position) {
    return position >= first && position - first < std::ssize(text) ? text[position - first] : U' ';
  };
  for (int position = trial.left; position < trial.right; ++position) {
    if (trial.cell_at[position] < 0) continue;
    const std::uint64_t segments = cells[trial.cell_at[position]];
    if (character_at(position) != U' ') {
      place(trial, character_at(position), segments);
    } else if (segments != 0) {
      trial.gain -= std::has_single_bit(segments) ? kIconOnADigit : kLitAgainstText;
    }
    if (trial.gain < hopeless) return {};
  }
  std::vector<Trial> trials{trial};
  for (int position = first; position < first + std::ssize(text); ++position) {
    if (character_at(position) == U' ' || trial.cell_at[position] >= 0) continue;
    std::vector<Trial> longer;
    for (const Trial& shorter : trials) {
      for (int cell = 0; cell < kMostCells; ++cell) {
        if (cells[cell] == 0 || (shorter.taken_cells & bit_of(cell)) != 0) continue;
        Trial& next = longer.emplace_back(shorter);
        next.cell_at[position] = static_cast<std::int8_t>(cell);
        next.taken_cells |= bit_of(cell);
        place(next, character_at(position), cells[cell]);
        const int neighbour = position > 0 ? next.cell_at[position - 1] : -1;
        if (neighbour >= 0 && std::abs(neighbour / lanes_ - cell / lanes_) > 1) next.gain -= kGridOutOfTurn;
      }
    }
    keep_best(longer, kOrdersKept);
    trials = std::move(longer);
  }
  std::uint64_t lit_cells = 0;
  for (int cell = 0; cell < kMostCells; ++cell) lit_cells |= cells[cell] != 0 ? bit_of(cell) : 0;
  for (Trial& done : trials) {
    const std::uint64_t beside = lit_cells & ~done.taken_cells;
    done.gain -= kLitBesideText * static_cast<float>(std::popcount(beside & ~done.icon_cells));
    done.icon_cells |= beside;
  }
  return trials;
}

void TextMatcher::extend(const Trial& trial, const Statement& rival, std::vector<Trial>& longer) const {
  const std::u32string text = without_marks(rival.text);
  const auto length = static_cast<int>(text.size());
  if (length > kMostCells) return;
  const Cells cells = cells_of(rival.lit);
  const bool is_first = trial.chosen.empty();
  const int from = is_first ? kMostCells : std::max(trial.left - length, 0);
  const int to = is_first ? kMostCells : std::min(trial.right, kPositions - length);
  for (int first = from; first <= to; ++first) {
    const bool is_aligned = is_first || first == trial.left || first + length == trial.right;
    for (Trial& next : lay_over(trial, text, first, cells)) {
      next.gain -= rival.handicap + (is_aligned ? 0 : kTextInTheMiddle);
      next.left = std::min(next.left, first);
      next.right = std::max(next.right, first + length);
      next.chosen.emplace_back(&rival, first);
      longer.push_back(std::move(next));
    }
  }
}

std::vector<Matching> TextMatcher::match(const std::vector<Round>& rounds, std::size_t breadth) const {
  std::vector<Trial> trials(1);
  for (const Round& round : rounds) {
    std::vector<Trial> longer;
    for (const Trial& trial : trials) {
      for (const Statement& rival : round.rivals) {
        if (!round.follows_the_last || rival.time > trial.chosen.back().first->time) extend(trial, rival, longer);
      }
      if (round.may_be_passed) longer.push_back(trial);
      keep_best(longer, breadth);
    }
    // A picture that no text fits must not use up the only way to begin with a later one.
    if (round.may_be_passed && !longer.back().chosen.empty()) longer.emplace_back();
    trials = std::move(longer);
  }
  std::vector<Matching> matchings;
  std::set<std::vector<const Statement*>> listed;
  for (const Trial& trial : trials) {
    Matching matching{.gain = trial.gain};
    std::vector<const Statement*> key;
    for (const auto& [statement, first] : trial.chosen) {
      key.push_back(statement);
      matching.characters += without_marks(statement->text).size() - std::ranges::count(statement->text, U' ');
      matching.statements.emplace_back(*statement).text.insert(0, first - trial.left, U' ');
    }
    if (!key.empty() && listed.insert(key).second) matchings.push_back(std::move(matching));
  }
  return matchings;
}

}  // namespace vfdsim::deduce
