#include "sim/base/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

namespace vfdsim {
namespace {

constexpr std::string_view kWhiteSpace = " \t\r\n\f\v";
constexpr char32_t kReplacementCharacter = 0xFFFD;

constexpr char ascii_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const auto following = static_cast<std::size_t>(std::countl_one(lead) - 1);
  if (following < 1 || following > 3 || following > text.size()) return kReplacementCharacter;
  char32_t character = lead & (0x3FU >> following);
  for (const char byte : text.substr(0, following)) {
    if ((byte & 0xC0) != 0x80) return kReplacementCharacter;
    character = character << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 4> kSmallest{0, 0x80, 0x800, 0x10000};
  const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < kSmallest[following] || character > 0x10FFFF || surrogate) return kReplacementCharacter;
  text.remove_prefix(following);
  return character;
}

bool controls_terminal(char32_t c) {
  const bool reorders_text = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || reorders_text || c == 0xFFFE || c == 0xFFFF;
}

}  // namespace

std::string_view strip(std::string_view text, std::string_view unwanted) {
  const std::size_t first = text.find_first_not_of(unwanted);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(unwanted) - first + 1);
}

std::string_view trim(std::string_view text) { return strip(text, kWhiteSpace); }

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  if (done == 0) return text;
  return result.append(text, done);
}

std::string with_plain_spaces(std::string_view text) {
  std::u32string characters = from_utf8(text);
  std::ranges::replace(characters, U'\u00A0', U' ');
  return to_utf8(characters);
}

std::string to_lower(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), ascii_lower);
  return lower;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, ascii_lower, ascii_lower);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    pieces.push_back(trim(text.substr(start, end - start)));
    start = end + 1;
  }
  return pieces;
}

std::vector<std::string_view> split_words(std::string_view text) {
  std::vector<std::string_view> words;
  for (text = trim(text); !text.empty(); text = trim(text.substr(words.back().size()))) {
    words.push_back(text.substr(0, text.find_first_of(kWhiteSpace)));
  }
  return words;
}

std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string quoted_for_shell(const std::string& word) {
  const auto is_plain = [](char c) {
    const char lower = ascii_lower(c);
    return (lower >= 'a' && lower <= 'z') || std::string_view("0123456789_-+=,./:@%").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  return "'" + replaced(word, "'", "'\\''") + "'";
}

std::string to_utf8(char32_t character) {
  if (character < 0x80) return {static_cast<char>(character)};
  const int following = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  std::string text{static_cast<char>((0xFF80U >> following) | (character >> (6 * following)))};
  for (int rest = following - 1; rest >= 0; --rest)
    text += static_cast<char>(0x80 | ((character >> (6 * rest)) & 0x3F));
  return text;
}

std::string to_utf8(std::u32string_view characters) {
  std::string text;
  for (const char32_t character : characters) text += to_utf8(character);
  return text;
}

std::u32string from_utf8(std::string_view text) {
  std::u32string characters;
  while (!text.empty()) characters += take_character(text);
  return characters;
}

std::string with_stray_bytes_escaped(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const std::string_view before = text;
    const bool is_stray = take_character(text) == kReplacementCharacter && before.size() - text.size() == 1;
    escaped += is_stray ? fmt::format("\\x{:02x}", static_cast<unsigned char>(before[0]))
                        : before.substr(0, before.size() - text.size());
  }
  return escaped;
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const char32_t character : from_utf8(with_stray_bytes_escaped(text))) {
    const auto code = static_cast<unsigned>(character);
    if (!controls_terminal(character)) {
      shown += to_utf8(character);
    } else {
      shown += code < 0x100 ? fmt::format("\\x{:02x}", code) : fmt::format("\\u{:04x}", code);
    }
  }
  // GitHub's and Azure's runners take these for commands anywhere in a line.
  return replaced(replaced(shown, "##[", "#\\x23["), "##vso[", "#\\x23vso[");
}

}  // namespace vfdsim
