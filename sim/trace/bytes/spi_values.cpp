#include "sim/trace/bytes/spi_values.h"

#include <bit>
#include <string>

#include "sim/base/text.h"
#include "sim/trace/io/encoding.h"
#include "sim/trace/io/exact_time.h"

namespace vfdsim {
namespace {

std::optional<SpiWord> word_of_digits(std::string digits, int bits_per_digit) {
  std::erase(digits, ' ');
  const auto value = parse_unsigned(digits, 1 << bits_per_digit);
  const std::size_t bits = digits.size() * bits_per_digit;
  if (!value || bits % 8 != 0 || bits > 64) return {};
  return SpiWord{*value, 0, static_cast<int>(bits)};
}

std::optional<SpiWord> prefixed_word(std::string_view cell) {
  // "ASCII & Hex" is written as A (0x41).
  if (const std::size_t open = cell.rfind("(0"); open != std::string_view::npos && cell.ends_with(')')) {
    cell = cell.substr(open + 1, cell.size() - open - 2);
  }
  const std::string lower = to_lower(trim(cell));
  if (lower.starts_with("0x")) return word_of_digits(lower.substr(2), 4);
  if (lower.starts_with("0b")) return word_of_digits(lower.substr(2), 1);
  return {};
}

std::optional<SpiWord> decimal_word(std::string_view cell) {
  const auto value = parse_unsigned(cell);
  if (!value || *value > 0xFF || (cell.size() > 1 && cell.front() == '0')) return {};
  return SpiWord{*value};
}

std::optional<SpiWord> word_of_characters(std::string_view cell) {
  if (cell == "COMMA") return SpiWord{','};
  if (cell == "' '") return SpiWord{' '};
  if (cell.size() > 2 && cell.starts_with('\'') && cell.ends_with('\''))
    return decimal_word(cell.substr(1, cell.size() - 2));
  constexpr std::u32string_view kEscapeLetters = U"0tnr";
  constexpr std::u32string_view kEscaped{U"\0\t\n\r", 4};
  const std::u32string characters = from_utf8(as_utf8(cell));
  SpiWord word{0, 0, 0};
  for (std::size_t at = 0; at < characters.size(); ++at) {
    char32_t character = characters[at];
    if (character == '\\' && at + 1 < characters.size() &&
        kEscapeLetters.find(characters[at + 1]) != std::u32string_view::npos) {
      character = kEscaped[kEscapeLetters.find(characters[++at])];
    }
    if (character > 0xFF || word.bits == 64) return {};
    word = {word.value << 8 | character, word.unknown << 8 | (character == '.' ? 0xFF : 0), word.bits + 8};
  }
  return word;
}

}  // namespace

std::optional<SpiWord> parse_spi_word(std::string_view cell, Radix radix) {
  switch (radix) {
    case Radix::kPrefixed: return prefixed_word(cell);
    case Radix::kDecimal: return decimal_word(cell);
    case Radix::kBareHex: return cell.size() == 2 ? word_of_digits(std::string(cell), 4) : std::nullopt;
    case Radix::kCharacters: return word_of_characters(cell);
  }
  return {};
}

bool RadixEvidence::add(std::string_view cell) {
  for (std::size_t radix = 0; radix < kRadixes; ++radix) {
    if (!possible_[radix]) continue;
    const auto word = parse_spi_word(cell, static_cast<Radix>(radix));
    possible_[radix] = word && (bits_[radix] == 0 || bits_[radix] == word->bits);
    if (word) bits_[radix] = word->bits;
  }
  // Any text is a word of several characters, so that reading needs a cell that could not be a number.
  constexpr auto kCharacters = static_cast<std::size_t>(Radix::kCharacters);
  const bool looks_numeric = cell.find_first_not_of("0123456789abcdefABCDEFxX") == std::string_view::npos;
  if (bits_[kCharacters] > 8 && looks_numeric && cell.front() <= '9') possible_[kCharacters] = false;
  return possible_.any();
}

std::optional<Radix> RadixEvidence::radix() const {
  if (possible_[static_cast<std::size_t>(Radix::kPrefixed)]) return Radix::kPrefixed;
  std::bitset<kRadixes> readings = possible_;
  constexpr auto kCharacters = static_cast<std::size_t>(Radix::kCharacters);
  if (readings.count() > 1 && bits_[kCharacters] > 8) readings[kCharacters] = false;
  if (readings.count() != 1) return {};
  return static_cast<Radix>(std::countr_zero(readings.to_ulong()));
}

}  // namespace vfdsim
