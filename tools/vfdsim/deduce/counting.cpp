// Guessing the glass from a digit that counts: its changes label its patterns, but for the first numeral and the
// direction, and each of those can be tried.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>

#include "sim/base/dots.h"
#include "sim/chip/font.h"
#include "tools/vfdsim/deduce/deduction.h"
#include "tools/vfdsim/deduce/wiring_fit.h"

namespace vfdsim::deduce {
namespace {

constexpr int kFewestSteps = 4;
constexpr int kMostBlinkers = 3;
constexpr std::size_t kMostTrials = 24;
constexpr std::size_t kStrokesOfAClearLetter = 4;  // a few icons easily spell one with fewer

/// 0 for what is no numeral.
char32_t counted_on(char32_t numeral, int step) {
  return is_numeral(numeral) ? U'0' + (numeral - U'0' + step) % 10 : 0;
}

/// A digit's place, and what it read as in each picture.
struct Column {
  BoardDigit digit;
  int shift = 0;
  std::u32string readings;
  bool has_clear_letter = false;

  /// From one numeral to another, so that blinking is none.
  int changes() const {
    std::u32string numerals = readings;
    std::erase_if(numerals, [](char32_t reading) { return !is_numeral(reading); });
    return std::max(static_cast<int>(std::unique(numerals.begin(), numerals.end()) - numerals.begin()) - 1, 0);
  }
};

/// Patterns that one grid showed one after another, as the numerals that they may be.
struct Run {
  int grid;
  int step;
  Evidence evidence;
  int errors;
};

struct Counter {
  Column column;
  int step;
  int steps_seen;
  Evidence evidence;
  Assignment assignment;
  std::vector<Form> own_forms;  // of numerals
};

/// Numerals, a bit each.
struct StrokeUse {
  unsigned lit = 0;
  unsigned either = 0;  // fonts differ
};

std::vector<StrokeUse> uses_in_numerals() {
  std::vector<StrokeUse> uses;
  for (const NamedStroke& stroke : strokes_of(Shape::kSevenSegment)) {
    unsigned lit = 0;
    unsigned dark = 0;
    for (const Form& form : usual_forms(Shape::kSevenSegment)) {
      if (is_numeral(form.character))
        ((form.strokes & stroke.strokes) != 0 ? lit : dark) |= 1U << (form.character - U'0');
    }
    uses.push_back({lit, lit & dark});
  }
  return uses;
}

class CountingGuess {
 public:
  CountingGuess(const DisplayHistory& traffic, int segments) : segments_(segments) {
    for (const DisplayHistory::Entry& entry : traffic.entries()) {
      if (entry.is_lit) pictures_.push_back(entry.segments);
      grids_ = std::max(grids_, static_cast<int>(entry.is_lit ? entry.segments.size() : 0));
    }
    for (LitSegments& picture : pictures_) picture.resize(grids_);
  }

  /// The longest and closest first.
  std::vector<Run> runs() const {
    std::vector<Run> runs;
    for (int grid = 0; grid < grids_; ++grid) {
      std::vector<std::uint64_t> earlier;
      for (int blinkers = 0; blinkers <= kMostBlinkers; ++blinkers) {
        const std::vector<std::uint64_t> patterns = patterns_on(grid, blinkers);
        if (patterns.size() == std::exchange(earlier, patterns).size()) continue;
        for (const std::size_t length : {10, 8, 6, kFewestSteps + 1}) add_runs(grid, patterns, length, runs);
      }
    }
    std::ranges::stable_sort(runs, {},
                             [](const Run& run) { return 2 * run.errors - std::ssize(run.evidence.samples); });
    if (runs.size() > kMostTrials) runs.resize(kMostTrials);
    return runs;
  }

  /// The wiring that a run gives, if its digit then counts through nearly all of the traffic.
  std::optional<Counter> try_run(const Run& run, const Fitter& fitter) const {
    const Assignment assignment = fitter.fit(run.evidence);
    const std::uint64_t wired = segments_of(assignment);
    for (const Sample& sample : run.evidence.samples) {
      if (fitter.misfit(sample, assignment) >= Fitter::kWrongStroke) return {};
    }
    if (std::popcount(wired) < 7) return {};
    const BoardDigit digit{run.grid, fitter.shape(), fitter.wiring(assignment)};
    const std::vector<Form> own_forms = numerals_by_their_turn(digit, run.step);
    Counter counter{read_column(digit, 0, own_forms), run.step, 0, run.evidence, assignment, own_forms};
    int others = 0;
    const std::u32string& readings = counter.column.readings;
    char32_t last = 0;
    for (const char32_t reading : readings) {
      if (!is_numeral(reading)) continue;
      if (last != 0 && reading != last)
        ++(static_cast<int>(reading + 10 - last) % 10 == run.step ? counter.steps_seen : others);
      last = reading;
    }
    // A clock's tens start again after 5.
    if (counter.steps_seen < kFewestSteps || 4 * others > counter.steps_seen - kFewestSteps + 1) return {};
    return counter;
  }

  /// Every place where the counter's wiring reads numerals, from left to right.
  std::vector<Column> columns(const Counter& counter) const {
    std::vector<Column> best;
    const std::uint64_t wired = segments_of(counter.assignment);
    for (const int pitch : {kMostSegments, 8, 7}) {
      std::vector<Column> found;
      for (int shift = -2 * pitch; shift <= 2 * pitch; shift += pitch) {
        const bool fits =
            std::countr_zero(wired) + shift >= 0 && static_cast<int>(std::bit_width(wired)) + shift <= segments_;
        if (!fits || (shift != 0 && (wired & (wired << pitch)) != 0)) continue;
        for (int grid = 0; grid < grids_; ++grid) {
          BoardDigit digit = counter.column.digit;
          digit.grid = grid;
          if (Column column = read_column(digit, shift, counter.own_forms); is_digit(column))
            found.push_back(std::move(column));
        }
      }
      if (count_numerals(found) > count_numerals(best)) best = std::move(found);
    }
    put_in_order(best, counter);
    return best;
  }

  /// Whether three segments of some digit's grid are left over that change as only another digit's would.
  bool leaves_a_digit_unread(const GlassLayout& glass, const Counter& counter) const {
    const int grid = counter.column.digit.grid;
    std::uint64_t wired = 0;
    for (const BoardDigit& digit : glass.digits) {
      for (const StrokeWire& wire : digit.wires) wired |= digit.grid == grid ? bit_of(wire.segment) : 0;
    }
    std::uint64_t changed = 0;
    for (std::size_t at = 1; at < pictures_.size(); ++at) {
      const std::u32string& readings = counter.column.readings;
      if (is_numeral(readings[at]) && is_numeral(readings[at - 1]) && readings[at] != readings[at - 1])
        changed |= (pictures_[at][grid] ^ pictures_[at - 1][grid]) & ~wired;
    }
    return std::popcount(changed) > kMostBlinkers;
  }

 private:
  /// Each differs from the one before. What blinks changes more often than any stroke, and is left out.
  std::vector<std::uint64_t> patterns_on(int grid, int blinkers) const {
    std::array<int, kMostSegments> changes{};
    for (std::size_t at = 1; at < pictures_.size(); ++at) {
      for (std::uint64_t rest = pictures_[at][grid] ^ pictures_[at - 1][grid]; rest != 0; rest &= rest - 1)
        ++changes[std::countr_zero(rest)];
    }
    std::uint64_t steady = ~std::uint64_t{0};
    for (; blinkers > 0; --blinkers) {
      const auto busiest = std::ranges::max_element(changes) - changes.begin();
      steady &= ~bit_of(static_cast<int>(busiest));
      changes[busiest] = -1;
    }
    std::vector<std::uint64_t> patterns;
    for (const LitSegments& picture : pictures_) {
      const std::uint64_t pattern = picture[grid] & steady;
      if (pattern != 0 && (patterns.empty() || patterns.back() != pattern)) patterns.push_back(pattern);
    }
    return patterns;
  }

  /// For each of the seven strokes, in how many patterns the segment nearest to it disagrees.
  int count_errors(std::span<const std::uint64_t> patterns, int first, int step) const {
    static const std::vector<StrokeUse> kUses = uses_in_numerals();
    std::array<unsigned, kMostSegments> lit_for{};
    unsigned seen = 0;
    for (int at = 0; at < std::ssize(patterns); ++at) {
      const unsigned numeral = 1U << ((first + at * step) % 10);
      seen |= numeral;
      for (std::uint64_t rest = patterns[at]; rest != 0; rest &= rest - 1) lit_for[std::countr_zero(rest)] |= numeral;
    }
    int errors = 0;
    for (const auto& [lit, either] : kUses) {
      int fewest = 10;
      for (int segment = 0; segment < segments_; ++segment)
        fewest = std::min(fewest, std::popcount((lit_for[segment] ^ lit) & seen & ~either));
      errors += fewest;
    }
    return errors;
  }

  /// From the end, where no greeting is in the way, and from a few places before.
  void add_runs(int grid, const std::vector<std::uint64_t>& patterns, std::size_t length,
                std::vector<Run>& runs) const {
    if (patterns.size() < length) return;
    const std::size_t spare = patterns.size() - length;
    for (const std::size_t start : std::set{spare, spare - std::min<std::size_t>(spare, 1), spare / 2, spare / 4}) {
      const auto window = std::span(patterns).subspan(start, length);
      for (int hypothesis = 0; hypothesis < 20; ++hypothesis) {
        const int step = hypothesis < 10 ? 1 : 9;
        Run run{grid, step, {}, count_errors(window, hypothesis % 10, step)};
        // Some 14-segment fonts draw a numeral or two with diagonals.
        if (run.errors > (length >= 8 ? 3 : 0)) continue;
        for (int at = 0; at < std::ssize(window); ++at) {
          run.evidence.add({static_cast<char32_t>(U'0' + (hypothesis + at * step) % 10), window[at]});
          for (std::uint64_t rest = window[at]; rest != 0; rest &= rest - 1)
            run.evidence.gain[std::countr_zero(rest)] = 2;
        }
        runs.push_back(std::move(run));
      }
    }
  }

  /// What stands where the count has a numeral that no other pattern reads as, is that numeral: a 6 without a tail.
  std::vector<Form> numerals_by_their_turn(const BoardDigit& digit, int step) const {
    std::vector<std::uint64_t> patterns;
    std::u32string readings;
    for (const LitSegments& picture : pictures_) {
      const std::uint64_t strokes = strokes_lit(picture[digit.grid], digit.wires) & kCharacterStrokes;
      if (strokes == 0 || (!patterns.empty() && patterns.back() == strokes)) continue;
      patterns.push_back(strokes);
      readings += read_strokes(strokes, digit.shape, digit.wires)[0];
    }
    std::vector<Form> forms;
    for (std::size_t at = 0; at < patterns.size(); ++at) {
      if (is_numeral(readings[at])) continue;
      const char32_t after = at > 0 ? counted_on(readings[at - 1], step) : 0;
      const char32_t before = at + 1 < patterns.size() ? counted_on(readings[at + 1], 10 - step) : 0;
      const char32_t numeral = after != 0 ? after : before;
      const bool is_a_form = read_strokes(patterns[at], digit.shape, digit.wires).find(numeral) != std::u32string::npos;
      const bool is_missing =
          readings.find(numeral) == std::u32string::npos && std::ranges::count(forms, numeral, &Form::character) == 0;
      if (numeral != 0 && is_missing && (after == before || is_a_form)) forms.push_back({numeral, patterns[at]});
    }
    return forms;
  }

  Column read_column(BoardDigit digit, int shift, const std::vector<Form>& own_forms) const {
    for (StrokeWire& wire : digit.wires) wire.segment += shift;
    Column column{digit, shift, {}};
    std::map<std::uint64_t, char32_t> known;
    for (const LitSegments& picture : pictures_) {
      const auto [entry, is_new] = known.try_emplace(strokes_lit(picture[digit.grid], digit.wires));
      if (is_new) {
        entry->second = read_strokes(entry->first, digit.shape, digit.wires, own_forms)[0];
        const std::size_t strokes = name_strokes(entry->first & kCharacterStrokes, digit.shape).size();
        if (is_letter(entry->second) && strokes >= kStrokesOfAClearLetter) column.has_clear_letter = true;
      }
      column.readings += entry->second;
    }
    return column;
  }

  static bool is_digit(const Column& column) {
    const auto numerals = std::ranges::count_if(column.readings, is_numeral);
    const auto boxes = std::ranges::count(column.readings, kUnnamedCharacter);
    const auto dark = std::ranges::count(column.readings, U' ');
    const bool is_lamp_test = numerals == 1 && column.readings.starts_with(U'8');
    const bool is_letter_throughout =
        column.has_clear_letter && std::ranges::count_if(column.readings, is_letter) > 4 * (boxes + dark);
    return (numerals > 2 * boxes && !is_lamp_test) || is_letter_throughout;
  }

  static std::ptrdiff_t count_numerals(const std::vector<Column>& columns) {
    std::ptrdiff_t count = 0;
    for (const Column& column : columns) count += std::ranges::count_if(column.readings, is_numeral);
    return count;
  }

  /// The more often a digit changes, the further right it is. Those that stand still follow the grids.
  static void put_in_order(std::vector<Column>& columns, const Counter& counter) {
    if (columns.empty()) return;
    const Column fastest = std::ranges::max(columns, {}, &Column::changes);
    double side = 0;  // above 0 if the slower digits are on the higher grids
    for (const Column& column : columns) {
      const int distance = column.digit.grid - fastest.digit.grid;
      if (distance != 0)
        side += (distance > 0 ? 1 : -1) * (column.changes() >= std::max(1, counter.steps_seen / 12) ? 10 : 1);
    }
    const bool higher_is_left =
        std::ranges::any_of(columns, [&](const Column& column) { return column.shift > fastest.shift; });
    std::ranges::stable_sort(columns, {}, [&](const Column& column) {
      return std::pair{side > 0 ? -column.digit.grid : column.digit.grid,
                       higher_is_left ? -column.shift : column.shift};
    });
    // Where the grids are in no order, only the pace is left to go by.
    const auto units = std::ranges::max_element(columns, {}, &Column::changes);
    const auto is_tens = [&](const Column& column) {
      return &column != &*units && column.changes() >= std::max(1, fastest.changes() / 12);
    };
    if (std::ranges::any_of(columns, is_tens) && (units == columns.begin() || !is_tens(units[-1])))
      std::ranges::stable_sort(columns, {}, &Column::changes);
  }

  int segments_;
  int grids_ = 0;
  std::vector<LitSegments> pictures_;
};

/// The one that counts furthest, unless another reading of the same digit does as well.
std::optional<Counter> find_counter(const CountingGuess& guess, const std::vector<Run>& runs, const Fitter& fitter) {
  std::vector<Counter> counters;
  for (const Run& run : runs) {
    if (auto counter = guess.try_run(run, fitter)) counters.push_back(std::move(*counter));
  }
  if (counters.empty()) return {};
  const Counter best = std::ranges::max(counters, {}, &Counter::steps_seen);
  const auto is_rival = [&](const Counter& other) {
    const auto agree = [](char32_t a, char32_t b) { return a == b || !is_numeral(a) || !is_numeral(b); };
    return other.column.digit.grid == best.column.digit.grid && other.steps_seen == best.steps_seen &&
           !std::ranges::equal(other.column.readings, best.column.readings, agree);
  };
  return std::ranges::any_of(counters, is_rival) ? std::nullopt : std::optional(best);
}

/// A grid that lies apart from the others and never changes holds icons, whatever they spell.
void drop_strays(std::vector<Column>& columns) {
  const auto is_stray = [](const Column& end, const Column& inner) {
    const bool is_apart = std::abs(end.digit.grid - inner.digit.grid) > 1;
    return is_apart && std::ranges::none_of(end.readings, is_numeral);
  };
  while (columns.size() > 1 && is_stray(columns[0], columns[1])) columns.erase(columns.begin());
  while (columns.size() > 1 && is_stray(columns.back(), columns[columns.size() - 2])) columns.pop_back();
}

}  // namespace

std::optional<Deduction> guess_from_counting(const DisplayHistory& traffic, const std::vector<Shape>& shapes,
                                             int segments) {
  const CountingGuess guess(traffic, segments);
  const std::vector<Run> runs = guess.runs();
  if (runs.empty()) return {};
  std::optional<Deduction> best;
  std::size_t best_wires = 0;
  int most_steps = 0;
  for (const Shape tried : shapes) {
    const Fitter fitter(tried);
    const std::optional<Counter> counter = find_counter(guess, runs, fitter);
    if (!counter) continue;
    const auto wires = static_cast<std::size_t>(std::popcount(segments_of(counter->assignment)));
    std::vector<Column> columns = guess.columns(*counter);
    drop_strays(columns);
    Deduction deduction{.glass = {.characters = counter->own_forms}, .guessed_from = "a digit that counts"};
    for (const Column& column : columns) deduction.glass.digits.push_back(column.digit);
    if (columns.empty() || guess.leaves_a_digit_unread(deduction.glass, *counter)) continue;
    if (best && wires <= best_wires && counter->steps_seen <= most_steps) continue;
    deduction.doubts = fitter.doubts(counter->evidence, counter->assignment);
    deduction.doubts.insert(
        deduction.doubts.begin(),
        fmt::format("all of this is a guess, from GR{} counting {}. The digit that changes most is taken to be on the "
                    "right, and the others to follow their grids; --shows with one text would settle that.",
                    counter->column.digit.grid + 1, counter->step == 1 ? "up" : "down"));
    add_unnamed_icons(deduction.glass, traffic.ever_lit());
    best = std::move(deduction);
    best_wires = wires;
    most_steps = counter->steps_seen;
  }
  return best;
}

}  // namespace vfdsim::deduce
