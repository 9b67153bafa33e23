#include "models/glass/names.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/chip/font.h"

namespace vfdsim {
namespace {

/// Each name must be usable in --press and --expect, where letter case is ignored.
void check_names(const TomlValue& table) {
  std::vector<std::string> seen{"none"};
  for (const auto& [name, value] : table.entries()) {
    if (name.empty() || trim(name) != name || name.find_first_of("@=,:!?~") != std::string::npos ||
        name.find("..") != std::string::npos)
      value.complain("a name may not be empty, begin or end with a space, or hold any of @ = , : ! ? ~ or two dots");
    if (std::ranges::count(seen, to_lower(name)) > 0) value.complain("this name is taken, in any letter case");
    seen.push_back(to_lower(name));
  }
}

std::uint64_t read_rows(const TomlValue& value, int most_rows) {
  const std::string text = with_plain_spaces(value.text());
  const std::vector<std::string_view> rows = split_words(text);
  if (std::ssize(rows) != most_rows) value.complain(fmt::format("give {} rows of dots, from the top", most_rows));
  Dots dots;
  for (int row = 0; row < most_rows; ++row) {
    const auto bits = parse_integer(rows[row], 16);
    if (!bits || *bits > 0x1F) value.complain(fmt::format("'{}' is not a row of five dots, 00 to 1F", rows[row]));
    dots = dots | (mirrored({static_cast<std::uint64_t>(*bits)}, kDotColumns) << (kDotColumns * row));
  }
  if (dots.lit == 0) value.complain("a glyph with no dot is a space");
  return dots.lit;
}

}  // namespace

std::vector<BoardKey> read_keys(const TomlValue& table, const ChipSpec& chip) {
  if (chip.keys.strobes == 0) table.complain(fmt::format("the {} scans no keys", chip.name));
  check_names(table);
  std::vector<BoardKey> keys;
  for (const auto& [name, value] : table.entries()) {
    const std::optional<BoardKey> key = find_key(value.text(), {}, chip);
    if (!key) value.complain(fmt::format("the keys are KS1:K1 to KS{}:K{}", chip.keys.strobes, chip.keys.inputs));
    keys.push_back({name, key->strobe, key->input});
    if (std::ranges::count(keys, key->place(), &BoardKey::place) > 1) value.complain("this key has a name already");
  }
  return keys;
}

std::vector<std::string> read_led_names(const TomlValue& table, const ChipSpec& chip) {
  if (chip.leds == 0) table.complain(fmt::format("the {} has no LED port", chip.name));
  check_names(table);
  std::vector<std::string> names(chip.leds);
  for (const auto& [name, value] : table.entries()) {
    const auto led = value.is_text() ? numbered_pin(value.text(), "LED", chip.leds) : value.integer(1, chip.leds);
    if (led == 0) value.complain(fmt::format("the LEDs are 1 to {0}, or LED1 to LED{0}", chip.leds));
    if (!names[led - 1].empty()) value.complain("this LED has a name already");
    if (const int other = numbered_pin(name, "LED", chip.leds); other != 0 && other != led)
      value.complain("this is the name of another of the chip's LEDs");
    names[led - 1] = name;
  }
  return names;
}

std::vector<BoardGlyph> read_glyphs(const TomlValue& table, const ChipSpec& chip) {
  if (chip.dot_rows == 0) table.complain("this chip has no dot matrix; [glass.characters] names patterns of strokes");
  std::vector<BoardGlyph> glyphs;
  for (const auto& [text, patterns] : table.entries()) {
    if (text.empty() || printable(text) != text) patterns.complain("the key must be text that can be printed");
    for (const TomlValue& pattern : patterns.list()) {
      glyphs.push_back({text, read_rows(pattern, chip.dot_rows)});
      if (std::ranges::count(glyphs, glyphs.back().dots, &BoardGlyph::dots) > 1)
        pattern.complain("these dots have a name already");
    }
  }
  return glyphs;
}

int numbered_pin(std::string_view name, std::string_view prefix, int count) {
  if (!equal_ignoring_case(name.substr(0, prefix.size()), prefix)) return 0;
  const auto number = parse_integer(name.substr(prefix.size()));
  return number && *number <= count ? static_cast<int>(*number) : 0;
}

std::optional<BoardKey> find_key(std::string_view text, const std::vector<BoardKey>& keys, const ChipSpec& chip) {
  const auto named =
      std::ranges::find_if(keys, [&](const BoardKey& key) { return equal_ignoring_case(key.name, trim(text)); });
  if (named != keys.end()) return *named;
  const std::vector<std::string_view> pins = split(text, ':');
  const BoardKey key{"", numbered_pin(pins.front(), "KS", chip.keys.strobes),
                     numbered_pin(pins.back(), "K", chip.keys.inputs)};
  return pins.size() == 2 && key.strobe > 0 && key.input > 0 ? std::optional(key) : std::nullopt;
}

std::string with_key_names(std::string text, const std::vector<BoardKey>& keys) {
  for (const BoardKey& key : keys) text = replaced(text, key.place(), fmt::format("{} ({})", key.name, key.place()));
  return text;
}

}  // namespace vfdsim
