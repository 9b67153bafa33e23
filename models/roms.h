#pragma once

#include <string>

#include <optional>
#include <span>
#include "sim/chip/chip_spec.h"
#include "sim/chip/font.h"

namespace vfdsim {

/// `rom` is the number of one of the chip's built-in ROMs, a file, or empty for its default. Throws InputError.
Font load_rom(const ChipSpec& chip, const std::string& rom);

bool is_built_in_rom(const ChipSpec& chip, const std::string& rom);
std::vector<std::string_view> built_in_rom_numbers(const ChipSpec& chip);

struct RomReading {
  std::string_view rom;
  std::string text;
};
/// A built-in ROM in which the codes are ASCII text, if a good part of them is not in `font`.
std::optional<RomReading> read_in_a_better_rom(const ChipSpec& chip, const Font& font, std::span<const Byte> codes,
                                               Byte first_rom_code);

/// Character codes as a quoted string, with \xNN for those that draw no plain character.
std::string quote_codes(const Font& font, const std::vector<Byte>& codes, std::size_t first, Byte first_rom_code);

}  // namespace vfdsim
