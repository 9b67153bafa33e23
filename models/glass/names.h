// The names that a board file gives to keys, LEDs and glyphs.
#pragma once

#include "models/glass/board.h"
#include "sim/toml/toml_value.h"

namespace vfdsim {

// These throw InputError.
std::vector<BoardKey> read_keys(const TomlValue& table, const ChipSpec& chip);
std::vector<std::string> read_led_names(const TomlValue& table, const ChipSpec& chip);
std::vector<BoardGlyph> read_glyphs(const TomlValue& table, const ChipSpec& chip);

/// The number in "KS4", or 0 if it is not from 1 to `count`.
int numbered_pin(std::string_view name, std::string_view prefix, int count);

/// Finds a key by its name among `keys`, or by its place, as in "KS1:K2".
std::optional<BoardKey> find_key(std::string_view text, const std::vector<BoardKey>& keys, const ChipSpec& chip);

/// Turns each "KS1:K2" that has a name into "PLAY (KS1:K2)".
std::string with_key_names(std::string text, const std::vector<BoardKey>& keys);

}  // namespace vfdsim
