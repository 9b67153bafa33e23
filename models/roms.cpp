#include "models/roms.h"

#include <fmt/format.h>

#include <filesystem>

#include <algorithm>
#include <cctype>
#include "sim/base/embedded_file.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/check/transfer.h"
#include "sim/trace/open.h"

namespace vfdsim {

std::span<const EmbeddedFile> built_in_roms();

namespace {

/// Of a file named like PT6302-001.txt, or nothing if it is another chip's.
std::string_view rom_number(const ChipSpec& chip, const EmbeddedFile& file) {
  if (!equal_ignoring_case(file.name.substr(0, chip.name.size()), chip.name)) return {};
  return file.name.substr(0, file.name.rfind('.')).substr(chip.name.size() + 1);
}

const EmbeddedFile* find_built_in_rom(const ChipSpec& chip, const std::string& rom) {
  for (const EmbeddedFile& file : built_in_roms()) {
    const std::string_view number = rom_number(chip, file);
    if (!number.empty() && number == fmt::format("{:0>{}}", rom.empty() ? chip.default_rom : rom, number.size()))
      return &file;
  }
  return nullptr;
}

}  // namespace

bool is_built_in_rom(const ChipSpec& chip, const std::string& rom) { return find_built_in_rom(chip, rom) != nullptr; }

std::vector<std::string_view> built_in_rom_numbers(const ChipSpec& chip) {
  std::vector<std::string_view> numbers;
  for (const EmbeddedFile& file : built_in_roms()) {
    if (const std::string_view number = rom_number(chip, file); !number.empty()) numbers.push_back(number);
  }
  return numbers;
}

Font load_rom(const ChipSpec& chip, const std::string& rom) {
  if (const EmbeddedFile* file = find_built_in_rom(chip, rom))
    return {file->text, std::string(file->name), chip.dot_rows};
  if (std::error_code ignored; !std::filesystem::exists(rom, ignored)) {
    refuse("ROM '{}' is neither a file nor one of the {}'s: {}", rom, chip.name,
           fmt::join(built_in_rom_numbers(chip), ", "));
  }
  return {with_plain_spaces(read_text_file(rom)), rom, chip.dot_rows};
}

std::optional<RomReading> read_in_a_better_rom(const ChipSpec& chip, const Font& font, std::span<const Byte> codes,
                                               Byte first_rom_code) {
  constexpr std::ptrdiff_t kFewestCharacters = 2;
  const auto read_in = [&](const Font& rom) {
    std::u32string text;
    for (const Byte code : codes) text += code < first_rom_code ? U' ' : rom.character(code);
    return text;
  };
  const auto is_foreign = [](char32_t character) { return character > U'~'; };
  const auto is_word = [](char32_t character) {
    return character <= U'~' && std::isalnum(static_cast<int>(character)) != 0;
  };
  const std::u32string shown = read_in(font);
  const std::ptrdiff_t foreign = std::ranges::count_if(shown, is_foreign);
  if (foreign < kFewestCharacters) return {};
  for (const std::string_view number : built_in_rom_numbers(chip)) {
    const std::u32string text = read_in(load_rom(chip, std::string(number)));
    const std::ptrdiff_t in_words = std::ranges::count_if(text, is_word);
    if (std::ranges::none_of(text, is_foreign) && in_words >= kFewestCharacters && 2 * foreign >= in_words)
      return RomReading{number, std::string(trim(to_utf8(text)))};
  }
  return {};
}

std::string quote_codes(const Font& font, const std::vector<Byte>& codes, std::size_t first, Byte first_rom_code) {
  constexpr std::size_t kMostQuoted = 80;
  std::string text = "\"";
  for (std::size_t at = first; at < codes.size(); ++at) {
    if (at - first == kMostQuoted) return fmt::format("{}\" and {} more", text, codes.size() - at);
    const char32_t character = codes[at] < first_rom_code ? kUnknownCharacter : font.character(codes[at]);
    if (character == kUnknownCharacter || character == kUnnamedCharacter) {
      text += "\\x" + format_byte(codes[at]);
    } else {
      text += (character == U'"' || character == U'\\' ? "\\" : "") + to_utf8(character);
    }
  }
  return text + '"';
}

}  // namespace vfdsim
