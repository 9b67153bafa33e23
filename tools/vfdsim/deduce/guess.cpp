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

}  // namespace

bool can_read(const GlassLayout& glass, const LitSegments& lit) {
  LitSegments unread = lit;
  int read = 0;
  for (const BoardDigit& digit : glass.digits) {
    if (digit.grid >= std::ssize(lit)) continue;
    const std::uint64_t strokes = strokes_lit(lit[digit.grid], digit.wires);
    if (read_strokes(strokes, digit.shape, digit.wires, glass.characters)[0] == kUnnamedCharacter) return false;
    for (const StrokeWire& wire : digit.wires) {
      read += (unread[digit.grid] & bit_of(wire.segment)) != 0 ? 1 : 0;
      unread[digit.grid] &= ~bit_of(wire.segment);
    }
  }
  constexpr int kFewIcons = 3;
  const auto add_segments = [](int sum, std::uint64_t segments) { return sum + std::popcount(segments); };
  return std::accumulate(unread.begin(), unread.end(), 0, add_segments) <= std::max(read, kFewIcons);
}

std::optional<Deduction> guess_from(const DisplayHistory& traffic, const std::vector<std::string>& strings,
                                    std::optional<Shape> shape, int segments) {
  const std::optional<DisplayHistory::Entry>& last = traffic.last_lit();
  if (!last) return {};
  std::vector<Shape> shapes{Shape::kSevenSegment, Shape::kFourteenSegment, Shape::kSixteenSegment};
  if (shape) shapes = {*shape};
  std::optional<Deduction> counted = guess_from_counting(traffic, shapes, segments);
  if (counted && can_read(counted->glass, last->segments)) return counted;
  std::optional<Deduction> best;
  for (const Shape tried : shapes) {
    // A finer shape is tried only where more segments were lit than the one before has.
    const int fewest = tried == Shape::kSixteenSegment ? 16 : tried == Shape::kFourteenSegment ? 9 : 0;
    if (strings.empty() || (!shape && count_used(traffic) < fewest)) break;
    std::optional<Deduction> guess = guess_from_strings(strings, traffic, tried, segments);
    if (guess && (!best || guess->support > best->support)) best = std::move(guess);
  }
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
