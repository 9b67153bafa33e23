#include "models/glass/strokes.h"

#include <algorithm>
#include <array>
#include <bit>

#include "sim/base/text.h"
#include "sim/chip/font.h"

namespace vfdsim {
namespace {

struct StrokeName {
  std::string_view name;
  std::uint64_t strokes;
  Shape simplest;
};

constexpr Shape k7 = Shape::kSevenSegment;
constexpr Shape k14 = Shape::kFourteenSegment;
constexpr Shape k16 = Shape::kSixteenSegment;

constexpr std::array<StrokeName, 21> kStrokeNames{{
    {"a", bit_of(kA1) | bit_of(kA2), k7},
    {"b", bit_of(kB), k7},
    {"c", bit_of(kC), k7},
    {"d", bit_of(kD1) | bit_of(kD2), k7},
    {"e", bit_of(kE), k7},
    {"f", bit_of(kF), k7},
    {"g", bit_of(kG1) | bit_of(kG2), k7},
    {"dp", bit_of(kDp), k7},
    {"g1", bit_of(kG1), k14},
    {"g2", bit_of(kG2), k14},
    {"h", bit_of(kH), k14},
    {"i", bit_of(kI), k14},
    {"j", bit_of(kJ), k14},
    {"k", bit_of(kK), k14},
    {"l", bit_of(kL), k14},
    {"m", bit_of(kM), k14},
    {"centre", bit_of(kCentre), k14},
    {"a1", bit_of(kA1), k16},
    {"a2", bit_of(kA2), k16},
    {"d1", bit_of(kD1), k16},
    {"d2", bit_of(kD2), k16},
}};

}  // namespace

std::uint64_t strokes_named(std::string_view name, Shape shape) {
  for (const StrokeName& stroke : kStrokeNames) {
    if (equal_ignoring_case(stroke.name, name) && shape >= stroke.simplest) return stroke.strokes;
  }
  return 0;
}

std::vector<NamedStroke> name_strokes(std::uint64_t strokes, Shape shape) {
  std::vector<NamedStroke> named;
  for (const StrokeName& stroke : kStrokeNames) {
    if (shape < stroke.simplest || (strokes & stroke.strokes) != stroke.strokes) continue;
    named.push_back({stroke.name, stroke.strokes});
    strokes &= ~stroke.strokes;
  }
  std::ranges::stable_sort(named, {}, [](const NamedStroke& stroke) { return std::countr_zero(stroke.strokes); });
  return named;
}

std::string list_strokes(std::uint64_t strokes, Shape shape) {
  std::string names;
  for (const NamedStroke& stroke : name_strokes(strokes, shape))
    names += std::string(names.empty() ? "" : " ").append(stroke.name);
  return names;
}

std::vector<NamedStroke> strokes_of(Shape shape) {
  std::vector<NamedStroke> finest;
  std::uint64_t taken = bit_of(kDp);
  // Halves are listed after their wholes.
  for (std::size_t at = kStrokeNames.size(); at-- > 0;) {
    const StrokeName& stroke = kStrokeNames[at];
    if (shape < stroke.simplest || (taken & stroke.strokes) != 0) continue;
    finest.push_back({stroke.name, stroke.strokes});
    taken |= stroke.strokes;
  }
  std::ranges::stable_sort(finest, {}, [](const NamedStroke& stroke) { return std::countr_zero(stroke.strokes); });
  return finest;
}

std::optional<Shape> segment_shape_named(std::string_view name) {
  for (const Shape shape : {k7, k14, k16}) {
    const std::string_view full = name_of(shape);
    if (equal_ignoring_case(name, full) || name == full.substr(0, full.find('-'))) return shape;
  }
  return {};
}

std::string_view name_of(Shape shape) {
  return shape == k7 ? "7-segment" : shape == k14 ? "14-segment" : shape == k16 ? "16-segment" : "dot-matrix";
}

std::uint64_t strokes_as_dots(std::uint64_t strokes) {
  struct Line {
    int row, column, row_step, column_step, dots;
  };
  constexpr std::array<Line, kDp> kLines{{{0, 1, 0, 1, 2},
                                          {0, 2, 0, 1, 2},
                                          {1, 4, 1, 0, 2},
                                          {4, 4, 1, 0, 2},
                                          {6, 1, 0, 1, 2},
                                          {6, 2, 0, 1, 2},
                                          {4, 0, 1, 0, 2},
                                          {1, 0, 1, 0, 2},
                                          {3, 1, 0, 1, 2},
                                          {3, 2, 0, 1, 2},
                                          {1, 1, 1, 0, 2},
                                          {1, 2, 1, 0, 2},
                                          {1, 3, 1, 0, 2},
                                          {4, 1, 1, 0, 2},
                                          {4, 2, 1, 0, 2},
                                          {4, 3, 1, 0, 2}}};
  std::uint64_t dots = 0;
  for (int stroke = 0; stroke < kDp; ++stroke) {
    const Line& line = kLines[stroke];
    for (int dot = 0; ((strokes >> stroke) & 1) != 0 && dot < line.dots; ++dot) {
      dots |=
          std::uint64_t{1} << ((line.row + dot * line.row_step) * kDotColumns + line.column + dot * line.column_step);
    }
  }
  return dots;
}

}  // namespace vfdsim
