#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <set>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/deduce/deduction.h"
#include "tools/vfdsim/deduce/sightings.h"

namespace vfdsim::deduce {
namespace {

constexpr std::size_t kLongestText = 96;
constexpr std::size_t kMostPatterns = 48;

/// A '.' or ':' may have a digit to itself or stand between two, and a space may be a dark digit or a mere gap.
Line to_line(const Statement& statement, std::u32string_view marks) {
  Line line{.lit = statement.lit};
  const std::u32string& text = statement.text;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto before = static_cast<int>(line.cells.size());
    const bool is_inner = text.find_first_not_of(U' ') < at && text.find_first_not_of(U' ', at) != std::u32string::npos;
    if (marks.find(text[at]) != std::u32string::npos && (text[at] != U' ' || is_inner) &&
        !line.marks.contains(before)) {
      line.marks[before] = text[at];
    } else {
      line.cells += text[at];
    }
  }
  return line;
}

/// Outer digits that are dark in every text could be anywhere.
void drop_common_margins(std::vector<Line>& lines) {
  const auto begins_dark = [](const Line& line) {
    return line.cells.starts_with(U' ') && !line.marks.contains(0) && !line.marks.contains(1);
  };
  while (std::ranges::all_of(lines, begins_dark)) {
    for (Line& line : lines) {
      line.cells.erase(0, 1);
      for (const auto& [before, mark] : std::exchange(line.marks, {})) line.marks[before - 1] = mark;
    }
  }
  for (Line& line : lines) {
    while (line.cells.ends_with(U' ') && !line.marks.contains(static_cast<int>(line.cells.size())))
      line.cells.pop_back();
  }
}

struct Solution {
  LayoutSearch search;
  Layout layout;
};

Solution solve(const std::vector<Statement>& statements, const Fitter& fitter, int segments) {
  std::size_t grids = 0;
  for (const Statement& statement : statements) grids = std::max(grids, statement.lit.size());
  std::optional<Solution> best;
  std::set<std::vector<std::u32string>> tried;
  float handicap = 0;
  for (const std::u32string_view marks : {U".:", U".: ", U".", U""}) {
    std::vector<Line> lines;
    std::vector<std::u32string> cells(statements.size());
    for (const Statement& statement : statements) lines.emplace_back(to_line(statement, marks)).lit.resize(grids);
    drop_common_margins(lines);
    std::ranges::transform(lines, cells.begin(), &Line::cells);
    if (std::ranges::all_of(cells, &std::u32string::empty) || !tried.insert(cells).second) continue;
    const LayoutSearch search(fitter, std::move(lines), segments);
    Layout layout = search.run();
    layout.cost += std::exchange(handicap, 1);
    if (!layout.places.empty() && (!best || layout.cost < best->layout.cost))
      best.emplace(Solution{search, std::move(layout)});
  }
  if (best) return std::move(*best);
  const auto longest = std::ranges::max_element(statements, {}, [](const Statement& one) { return one.text.size(); });
  if (tried.empty()) refuse("{} holds no character, so there is nothing to deduce from", longest->name);
  refuse("{} has more characters than the chip's {} grids can show on {} digits", longest->name, grids,
         name_of(fitter.shape()));
}

/// What else the digits of one wiring showed is probably characters too.
Assignment settle_by_traffic(const Solution& solution, const Fitter& fitter, int wiring,
                             const DisplayHistory& traffic) {
  Evidence evidence = solution.search.evidence(solution.layout, wiring);
  std::set<std::uint64_t> known{0};
  for (const Sample& sample : evidence.samples) known.insert(sample.segments);
  const std::size_t most = known.size() + kMostPatterns;
  for (const DisplayHistory::Entry& entry : traffic.entries()) {
    for (const Place& place : solution.layout.places) {
      if (place.wiring != wiring || place.grid >= std::ssize(entry.segments) || known.size() == most) continue;
      const std::uint64_t segments = entry.segments[place.grid] >> place.shift;
      if (known.insert(segments).second) evidence.samples.push_back({kAnyCharacter, segments, false, 0.3F});
    }
  }
  const Assignment& stated = solution.layout.wirings[wiring];
  const Assignment settled = fitter.improve(evidence, stated);
  // The statements have the last word.
  const auto is_overruled = [&](const Sample& sample) {
    return sample.character != kAnyCharacter &&
           fitter.misfit(sample, settled) >= fitter.misfit(sample, stated) + Fitter::kWrongStroke - 1;
  };
  return std::ranges::any_of(evidence.samples, is_overruled) ? stated : settled;
}

/// Where a digit has fewer strokes than its neighbours, or no point, the spare segments may light icons.
Assignment without_spare_strokes(const Solution& solution, const Fitter& fitter, int digit) {
  Assignment assignment = solution.layout.wirings[solution.layout.places[digit].wiring];
  for (std::size_t stroke = 0; stroke < fitter.strokes().size(); ++stroke) {
    if (fitter.strokes()[stroke].strokes < bit_of(kH) || fitter.strokes()[stroke].strokes == bit_of(kCentre)) continue;
    Assignment tried = assignment;
    tried[stroke] = kUnwired;
    int helped = 0;
    int harmed = 0;
    for (int line = 0; line < std::ssize(solution.search.lines()); ++line) {
      const Sample sample = solution.search.sample(solution.layout, line, digit);
      const float change = fitter.misfit(sample, tried) - fitter.misfit(sample, assignment);
      helped += change < -1.9F ? 1 : 0;
      harmed += change > 0 ? 1 : 0;
    }
    if (harmed == 0 && helped >= (fitter.strokes()[stroke].strokes == bit_of(kDp) ? 1 : 2)) assignment = tried;
  }
  return assignment;
}

std::uint64_t wired_on(int grid, const GlassLayout& glass) {
  std::uint64_t segments = 0;
  for (const BoardDigit& digit : glass.digits) {
    for (const StrokeWire& wire : digit.wires) segments |= digit.grid == grid ? bit_of(wire.segment) : 0;
  }
  for (const BoardIcon& icon : glass.icons) segments |= icon.grid == grid ? bit_of(icon.segment) : 0;
  return segments;
}

/// Finds the segment that is lit when a mark is stated after so many digits.
void add_mark(const Solution& solution, int after, char32_t mark, Deduction& deduction) {
  const std::vector<Line>& lines = solution.search.lines();
  std::vector<char32_t> stated;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    const auto found = lines[line].marks.find(after - solution.layout.indents[line]);
    stated.push_back(found == lines[line].marks.end() ? 0 : found->second);
  }
  const int beside = deduction.glass.digits[std::max(after - 1, 0)].grid;
  const int next = deduction.glass.digits[std::min<std::size_t>(after, deduction.glass.digits.size() - 1)].grid;
  std::vector<std::array<int, 4>> candidates;  // disagreements, distance, grid, segment
  for (int grid = 0; grid < std::ssize(lines[0].lit); ++grid) {
    for (int segment = 0; segment < kMostSegments; ++segment) {
      int wrong = 0;
      int right = 0;
      for (std::size_t line = 0; line < lines.size(); ++line) {
        const bool is_lit = (lines[line].lit[grid] & bit_of(segment)) != 0;
        wrong += is_lit != (stated[line] == mark) ? 1 : 0;
        right += is_lit && stated[line] == mark ? 1 : 0;
      }
      if (right > 0 && wrong <= right + 1 && (wired_on(grid, deduction.glass) & bit_of(segment)) == 0)
        candidates.push_back({wrong, grid == beside ? 0 : grid == next ? 1 : 2, grid, segment});
    }
  }
  const std::string what = fmt::format("the '{}' after digit {}", to_utf8(mark), after);
  if (candidates.empty()) {
    deduction.doubts.push_back(
        fmt::format("no segment was lit with {}, so it is left out; it may be dark then, or always lit.", what));
    return;
  }
  std::ranges::sort(candidates);
  const auto [wrong, distance, grid, segment] = candidates[0];
  deduction.glass.icons.push_back({fmt::format("{} {}", mark == U':' ? "colon" : "point", after), grid, segment, after,
                                   to_utf8(mark), std::ranges::count(stated, U' ') > 0 ? " " : ""});
  if (wrong > 0) {
    deduction.doubts.push_back(
        fmt::format("{} is taken as GR{} SG{}, which disagrees with {} of the texts; it may blink.", what, grid + 1,
                    segment + 1, wrong));
  } else if (candidates.size() > 1 && candidates[1][0] == 0) {
    deduction.doubts.push_back(fmt::format("{} may be GR{} SG{} instead; a text without it may settle that.", what,
                                           candidates[1][2] + 1, candidates[1][3] + 1));
  }
}

void add_marks(const Solution& solution, Deduction& deduction) {
  std::set<std::pair<int, char32_t>> marks;
  for (std::size_t line = 0; line < solution.search.lines().size(); ++line) {
    for (const auto& [before, mark] : solution.search.lines()[line].marks)
      marks.emplace(before + solution.layout.indents[line], mark);
  }
  const auto is_point = [](const StrokeWire& wire) { return wire.strokes == bit_of(kDp); };
  for (const auto& [after, mark] : marks) {
    const bool is_wired =
        mark == U'.' && after > 0 && std::ranges::any_of(deduction.glass.digits[after - 1].wires, is_point);
    if (!is_wired && mark != U' ') add_mark(solution, after, mark, deduction);
  }
}

/// Whether a digit that every statement left dark shows characters at other times.
bool is_unstated_digit(const BoardDigit& digit, const std::vector<Line>& lines, const DisplayHistory& traffic,
                       const GlassLayout& glass) {
  if (digit.grid < 0 || digit.grid >= std::ssize(lines[0].lit)) return false;
  const auto read = [&](const LitSegments& lit) {
    const std::uint64_t segments = digit.grid < std::ssize(lit) ? lit[digit.grid] : 0;
    return read_strokes(strokes_lit(segments, digit.wires), digit.shape, digit.wires, glass.characters)[0];
  };
  if (strokes_lit(wired_on(digit.grid, glass), digit.wires) != 0) return false;
  if (std::ranges::any_of(lines, [&](const Line& line) { return read(line.lit) != U' '; })) return false;
  int characters = 0;
  int others = 0;
  for (const DisplayHistory::Entry& entry : traffic.entries()) {
    const char32_t character = read(entry.segments);
    if (character == U' ' || character == U'8' || character == kAllLitCharacter) continue;  // perhaps a lamp test
    ++(is_numeral(character) || is_letter(character) ? characters : others);
  }
  return characters > 2 * others;
}

/// Carries the row of digits on at each end.
void add_unstated_digits(const std::vector<Line>& lines, const DisplayHistory& traffic, Deduction& deduction) {
  GlassLayout& glass = deduction.glass;
  for (const std::string_view end : {"right", "left"}) {
    while (glass.digits.size() > 1) {
      // The nearest digit that is wired as the one before the last is on the last's grid, or else on the one before.
      const BoardDigit last = glass.digits.back();
      BoardDigit next = glass.digits[glass.digits.size() - 2];
      const int step = last.grid > glass.digits.front().grid ? 1 : -1;
      next.grid = next.wires == last.wires || next.grid == last.grid ? last.grid + step : last.grid;
      if (!is_unstated_digit(next, lines, traffic, glass)) break;
      glass.digits.push_back(next);
      deduction.doubts.push_back(
          fmt::format("GR{} was dark in every text, but shows characters at other times, so it is taken as a digit on "
                      "the {}; a text that fills it would settle that.",
                      next.grid + 1, end));
    }
    glass = glass.reversed();
  }
}

void add_doubts(const Solution& solution, const Fitter& fitter, Deduction& deduction) {
  const Layout& layout = solution.layout;
  for (int wiring = 0; wiring < std::ssize(layout.wirings); ++wiring) {
    std::set<int> grids;
    for (const Place& place : layout.places) {
      if (place.wiring == wiring) grids.insert(place.grid + 1);
    }
    if (grids.empty()) continue;
    const auto first = std::ranges::find(layout.places, wiring, &Place::wiring) - layout.places.begin();
    const bool is_the_only = std::ranges::count(layout.places, wiring, &Place::wiring) == std::ssize(layout.places);
    for (const std::string& doubt : fitter.doubts(solution.search.evidence(layout, wiring), layout.wirings[wiring]))
      deduction.doubts.push_back(is_the_only ? doubt : fmt::format("as digit {} is wired, {}", first + 1, doubt));
  }
  for (const auto& [left, right] : solution.search.interchangeable(layout)) {
    deduction.doubts.push_back(
        fmt::format("digits {} and {} may be the other way round; a text in which they differ would settle it.",
                    left + 1, right + 1));
  }
}

}  // namespace

Statement Statement::parse(std::string_view source) {
  Statement statement{.name = "--shows " + quoted_for_shell(printable(source))};
  const std::size_t at = source.rfind('@');
  statement.text = from_utf8(with_plain_spaces(source.substr(0, at)));
  if (statement.text.size() > kLongestText) refuse("{} is longer than any display", statement.name);
  if (std::ranges::any_of(statement.text, [](char32_t one) { return one < U' ' || one == kUnknownCharacter; }))
    refuse("{}: the text must be one line of UTF-8", statement.name);
  if (at == std::string_view::npos) return statement;
  try {
    statement.time = parse_time(source.substr(at + 1));
  } catch (const InputError& error) {
    refuse("{}: {}", statement.name, error.what());
  }
  return statement;
}

Deduction deduce_from(const std::vector<Statement>& statements, Shape shape, const DisplayHistory& traffic,
                      int segments) {
  refuse_plain_contradictions(statements, shape);
  const Fitter fitter(shape);
  Solution solution = solve(statements, fitter, segments);
  Layout& layout = solution.layout;
  for (int wiring = 0; wiring < std::ssize(layout.wirings); ++wiring)
    layout.wirings[wiring] = settle_by_traffic(solution, fitter, wiring, traffic);

  Deduction deduction;
  std::vector<Sighting> sightings;
  for (int digit = 0; digit < std::ssize(layout.places); ++digit) {
    const Place& place = layout.places[digit];
    StrokeWires wiring = fitter.wiring(without_spare_strokes(solution, fitter, digit), place.shift);
    std::erase_if(wiring, [&](const StrokeWire& wire) {
      return wire.segment >= segments || (wired_on(place.grid, deduction.glass) & bit_of(wire.segment)) != 0;
    });
    deduction.glass.digits.push_back({place.grid, shape, wiring});
    for (int line = 0; line < std::ssize(statements); ++line) {
      const std::uint64_t strokes =
          strokes_lit(solution.search.lines()[line].lit[place.grid], wiring) & kCharacterStrokes;
      sightings.push_back({&statements[line], digit, solution.search.sample(layout, line, digit).character, strokes,
                           read_strokes(strokes, shape, wiring)});
    }
  }
  refuse_contradictions(sightings, fitter);
  deduction.support = support_from(sightings, shape) - LayoutSearch::freedom(layout);
  add_doubts(solution, fitter, deduction);
  add_own_characters(sightings, fitter, deduction);
  add_marks(solution, deduction);
  add_unstated_digits(solution.search.lines(), traffic, deduction);
  add_unnamed_icons(deduction.glass, traffic.ever_lit());
  return deduction;
}

void add_unnamed_icons(GlassLayout& glass, const LitSegments& ever_lit) {
  for (int grid = 0; grid < std::ssize(ever_lit); ++grid) {
    for (std::uint64_t rest = ever_lit[grid] & ~wired_on(grid, glass); rest != 0; rest &= rest - 1) {
      const int segment = std::countr_zero(rest);
      glass.icons.push_back({fmt::format("GR{} SG{}", grid + 1, segment + 1), grid, segment});
    }
  }
}

int segments_to_fit(const ChipSpec& chip) { return std::min(chip.outputs[1].width, kMostSegments); }

}  // namespace vfdsim::deduce
