// The forms that segment fonts give characters.
#pragma once

#include <span>
#include <string>

#include "models/glass/strokes.h"

namespace vfdsim {

struct Form {
  enum class Use { kCommonest, kCommon, kMakeshift };

  char32_t character;
  std::uint64_t strokes;
  Use use = Use::kCommonest;
};

constexpr bool is_numeral(char32_t character) { return character >= U'0' && character <= U'9'; }
constexpr bool is_capital(char32_t character) { return character >= U'A' && character <= U'Z'; }
constexpr char32_t in_other_case(char32_t letter) { return letter ^ 0x20; }
constexpr bool is_letter(char32_t character) { return is_capital(character) || is_capital(in_other_case(character)); }

/// Of several with the same strokes, the first is the one to read.
std::span<const Form> usual_forms(Shape shape);

/// The strokes that are lit by these segments.
std::uint64_t strokes_lit(std::uint64_t segments, const StrokeWires& wiring);

/// Every character of which the lit strokes are a form, the likeliest first; never empty. Where two strokes share a
/// segment, a form that has one of them may light both.
std::u32string read_strokes(std::uint64_t lit, Shape shape, const StrokeWires& wiring, std::span<const Form> own = {});

}  // namespace vfdsim
