#include "models/pt6302/registers.h"

namespace vfdsim::pt6302 {

Dots Registers::glyph(Byte code, const Font& font) const {
  if (code == kUnknownByte) return {0, low_bits(kDots)};
  if (code >= kPatterns) return font.dots(code);
  Dots dots;
  for (int column = 0; column < kDotColumns; ++column) {
    const Dots bits = Dots::of(cgram[code * kDotColumns + column]);
    for (int row = 0; row < kRows; ++row) dots = dots | (((bits >> row) & 1) << (row * kDotColumns + column));
  }
  return dots;
}

Dots Registers::anodes(int digit, const Font& font) const {
  if (lights != Lights::kNormal) return {lights == Lights::kAllOn ? low_bits(kDots + 2) : 0};
  return glyph(dcram[digit], font) | ((Dots::of(adram[digit]) & 3) << kDots);
}

char32_t Registers::character(int digit, const Font& font) const {
  if (lights == Lights::kNormal && dcram[digit] >= kPatterns) return font.character(dcram[digit]);
  return font.recognise(anodes(digit, font) & low_bits(kDots));
}

}  // namespace vfdsim::pt6302
