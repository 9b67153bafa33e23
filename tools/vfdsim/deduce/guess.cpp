// The glass as the traffic alone suggests it.
#include <algorithm>
#include <bit>
#include <numeric>

#include "sim/chip/font.h"
#include "tools/vfdsim/deduce/deduction.h"

namespace vfdsim::deduce {
namespace {

int count_used(const DisplayHistory& traffic) {
  return std::popcount(
      std::reduce(traffic.ever_lit().begin(), traffic.ever_lit().end(), std::uint64_t{0}, std::bit_or{}));
}

int count_segments(const LitSegments& lit) {
  return std::accumulate(lit.begin(), lit.end(), 0,
                         [](int sum, std::uint64_t segments) { return sum + std::popcount(segments); });
}

/// In a quarter of the pictures or more.
LitSegments segments_often_lit(const DisplayHistory& traffic) {
  LitSegments often(traffic.ever_lit().size());
  const auto pictures = std::ranges::count(traffic.entries(), true, &DisplayHistory::Entry::is_lit);
  for (std::size_t grid = 0; grid < often.size(); ++grid) {
    for (std::uint64_t rest = traffic.ever_lit()[grid]; rest != 0; rest &= rest - 1) {
      const std::uint64_t segment = bit_of(std::countr_zero(rest));
      const auto has_it = [&](const DisplayHistory::Entry& entry) {
        return grid < entry.segments.size() && (entry.segments[grid] & segment) != 0;
      };
      if (4 * std::ranges::count_if(traffic.entries(), has_it) >= pictures) often[grid] |= segment;
    }
  }
  return often;
}

}  // namespace

bool can_read(const Deduction& guess, const LitSegments& lit) {
  constexpr int kFewIcons = 3;
  const GlassLayout& glass = guess.glass;
  LitSegments unread = lit;
  unread.resize(std::max(lit.size(), guess.often_lit.size()));
  std::vector<int> icons_allowed(unread.size(), kMostSegments);
  const auto [lowest, highest] = std::ranges::minmax(glass.digits, {}, &BoardDigit::grid);
  for (int grid = lowest.grid; grid <= highest.grid && grid < std::ssize(lit); ++grid) icons_allowed[grid] = kFewIcons;
  for (const BoardDigit& digit : glass.digits) {
    if (digit.grid >= std::ssize(lit)) continue;
    const char32_t reading =
        read_strokes(strokes_lit(lit[digit.grid], digit.wires), digit.shape, digit.wires, glass.characters)[0];
    if (reading == kUnnamedCharacter) return false;
    icons_allowed[digit.grid] = std::min(icons_allowed[digit.grid], is_letter(reading) ? 0 : 1);
    for (const StrokeWire& wire : digit.wires) unread[digit.grid] &= ~bit_of(wire.segment);
  }
  for (std::size_t grid = 0; grid < unread.size(); ++grid) {
    const std::uint64_t usual = grid < guess.often_lit.size() ? guess.often_lit[grid] : 0;
    if (std::popcount(unread[grid] & ~usual) > icons_allowed[grid]) return false;
  }
  return count_segments(unread) <= std::max(count_segments(lit) / 2, kFewIcons);
}

std::optional<Deduction> guess_from(const DisplayHistory& traffic, const std::vector<std::string>& strings,
                                    std::optional<Shape> shape, int segments) {
  const std::optional<DisplayHistory::Entry>& last = traffic.last_lit();
  if (!last) return {};
  std::vector<Shape> shapes{Shape::kSevenSegment, Shape::kFourteenSegment, Shape::kSixteenSegment};
  if (shape) shapes = {*shape};
  std::optional<Deduction> counted = guess_from_counting(traffic, shapes, segments);
  if (counted) counted->often_lit = segments_often_lit(traffic);
  if (counted && can_read(*counted, last->segments)) return counted;
  std::optional<Deduction> best;
  for (const Shape tried : shapes) {
    // A finer shape is tried only where more segments were lit than the one before has.
    const int fewest = tried == Shape::kSixteenSegment ? 16 : tried == Shape::kFourteenSegment ? 9 : 0;
    if (strings.empty() || (!shape && count_used(traffic) < fewest)) break;
    std::optional<Deduction> guess = guess_from_strings(strings, traffic, tried, segments);
    if (guess && (!best || guess->support > best->support)) best = std::move(guess);
  }
  if (best) best->often_lit = segments_often_lit(traffic);
  return best ? best : counted;
}

Shape likeliest_shape(const DisplayHistory& traffic) {
  // Two digits of seven strokes on a grid use as many segments as one of fourteen, but light more of them at a time.
  constexpr int kMostOfSeven = 9;  // with a point and an icon
  constexpr int kMostOfFourteen = 15;
  constexpr double kMostStrokesOfACharacter = 7.5;  // on average
  int lit = 0;
  int grids = 0;
  for (const DisplayHistory::Entry& entry : traffic.entries()) {
    for (const std::uint64_t segments : is_lamp_test(entry.segments) ? LitSegments{} : entry.segments) {
      lit += std::popcount(segments);
      grids += segments != 0 ? 1 : 0;
    }
  }
  const int used = count_used(traffic);
  if (used <= kMostOfSeven || lit > kMostStrokesOfACharacter * grids) return Shape::kSevenSegment;
  return used <= kMostOfFourteen ? Shape::kFourteenSegment : Shape::kSixteenSegment;
}

}  // namespace vfdsim::deduce
