// The strokes of segment digits.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vfdsim {

enum class Shape { kDotMatrix, kSevenSegment, kFourteenSegment, kSixteenSegment, kUnknownGlass };

///    A1 A2      All shapes share these bits. A stroke that a shape does not divide sets both halves.
///   F H I J B   The centre is a dot between G1 and G2.
///    G1 G2
///   E K L M C
///    D1 D2  DP
enum Stroke { kA1, kA2, kB, kC, kD1, kD2, kE, kF, kG1, kG2, kH, kI, kJ, kK, kL, kM, kDp, kCentre, kStrokes };

constexpr std::uint64_t bit_of(int place) { return std::uint64_t{1} << place; }

/// Those that tell characters apart. Fonts disagree too much about the centre.
inline constexpr std::uint64_t kCharacterStrokes = bit_of(kDp) - 1;

struct NamedStroke {
  std::string_view name;
  std::uint64_t strokes;
};

/// Segments count from 0. Several wires may have the same one.
struct StrokeWire {
  int segment;
  std::uint64_t strokes;
  bool operator==(const StrokeWire&) const = default;
};
using StrokeWires = std::vector<StrokeWire>;

/// The bits of a stroke named as on a board ("a", "g1", "dp"), or 0 if the shape has no such stroke.
std::uint64_t strokes_named(std::string_view name, Shape shape);

/// The fewest names that cover these bits.
std::vector<NamedStroke> name_strokes(std::uint64_t strokes, Shape shape);
/// Those names, with spaces between.
std::string list_strokes(std::uint64_t strokes, Shape shape);

/// Each stroke that a shape can light on its own, but for the decimal point.
std::vector<NamedStroke> strokes_of(Shape shape);

/// From "7-segment" or "7", and so on.
std::optional<Shape> segment_shape_named(std::string_view name);
std::string_view name_of(Shape shape);

/// The strokes drawn on 5 x 7 dots.
std::uint64_t strokes_as_dots(std::uint64_t strokes);

}  // namespace vfdsim
