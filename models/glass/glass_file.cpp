#include "models/glass/glass_file.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim {
namespace {

constexpr std::string_view kStrokesThereAre =
    "there are a to g and dp, then g1, g2, h to m and centre with 14 segments, then a1, a2, d1 and d2 with 16";

/// A pin as its number or its name ("SG5"), counted from 0.
int read_pin_number(const TomlValue& value, std::string_view prefix, int count) {
  if (!value.is_text()) return static_cast<int>(value.integer(1, count)) - 1;
  const std::string name = value.text();
  const bool has_prefix = equal_ignoring_case(name.substr(0, prefix.size()), prefix);
  const auto number = has_prefix ? parse_integer(name.substr(prefix.size())) : std::nullopt;
  if (!number || *number < 1 || *number > count)
    value.complain(fmt::format("'{0}' is not one of {1}1 to {1}{2}", name, prefix, count));
  return static_cast<int>(*number) - 1;
}

int read_grid(const TomlValue& value, const ChipSpec& chip) { return read_pin_number(value, "GR", chip.most_grids); }

int read_segment(const TomlValue& value, const ChipSpec& chip) {
  const int sg_pins = chip.outputs[1].width;
  if (chip.segments > sg_pins && value.is_text() && to_lower(value.text()).starts_with("ad")) {
    return sg_pins + read_pin_number(value, "AD", chip.segments - sg_pins);
  }
  return read_pin_number(value, "SG", sg_pins);
}

Shape read_shape(const TomlValue& value, const ChipSpec& chip) {
  const std::string type = to_lower(value.scalar());
  if (type == "dot-matrix" && chip.dot_rows > 0) return Shape::kDotMatrix;
  if (const auto shape = segment_shape_named(type)) return *shape;
  value.complain(fmt::format("'{}' is not 7-segment, 14-segment{}", type,
                             chip.dot_rows > 0 ? ", 16-segment or dot-matrix" : " or 16-segment"));
}

StrokeWires read_wires(const TomlValue& table, Shape shape, const ChipSpec& chip) {
  StrokeWires wires;
  std::uint64_t named = 0;
  for (const auto& [name, segment] : table.entries()) {
    const std::uint64_t strokes = strokes_named(name, shape);
    if (strokes == 0) segment.complain(fmt::format("this type of digit has no such stroke; {}", kStrokesThereAre));
    if ((named & strokes) != 0) segment.complain("this stroke is wired twice");
    named |= strokes;
    wires.push_back({read_segment(segment, chip), strokes});
  }
  return wires;
}

/// A digit is its grid, or a table that may also override the glass's type and segments.
BoardDigit read_digit(const TomlValue& value, const TomlValue& glass, const ChipSpec& chip) {
  if (value.is_table()) value.allow_only({"grid", "type", "segments"});
  const auto setting = [&](std::string_view key) {
    return value.is_table() && value.find(key) ? value.find(key) : glass.find(key);
  };
  BoardDigit digit{.grid = read_grid(value.is_table() ? value.at("grid") : value, chip)};
  if (const auto type = setting("type")) {
    digit.shape = read_shape(*type, chip);
  } else if (chip.dot_rows == 0) {
    glass.complain(R"(the key 'type' is missing: "7-segment", "14-segment" or "16-segment")");
  }
  if (digit.shape == Shape::kDotMatrix) return digit;
  const auto segments = setting("segments");
  if (!segments) glass.complain("the table 'segments' is missing; it says which SG is which stroke");
  digit.wires = read_wires(*segments, digit.shape, chip);
  return digit;
}

BoardIcon read_icon(const TomlValue& table, int digits, const ChipSpec& chip) {
  table.allow_only({"name", "grid", "segment", "after", "text", "dark_text"});
  BoardIcon icon{table.at("name").name(), read_grid(table.at("grid"), chip), read_segment(table.at("segment"), chip)};
  if (table.find("text") || table.find("after") || table.find("dark_text")) {
    icon.after = static_cast<int>(table.at("after").integer(0, digits));
    icon.text = table.at("text").text();
    if (const auto dark = table.find("dark_text")) icon.dark_text = dark->text();
  }
  return icon;
}

std::uint64_t read_form(const TomlValue& value, Shape shape) {
  const std::string names = with_plain_spaces(value.text());
  std::uint64_t strokes = 0;
  for (const std::string_view name : split_words(names)) {
    const std::uint64_t stroke = strokes_named(name, shape);
    if (stroke == 0)
      value.complain(fmt::format("no digit of this glass has a stroke '{}'; {}", name, kStrokesThereAre));
    if (stroke == bit_of(kDp)) value.complain("dp is no part of a character; it adds a '.' to the text");
    strokes |= stroke & kCharacterStrokes;
  }
  if (strokes == 0) value.complain(R"(name the strokes that are lit, as in "b c d f g")");
  return strokes;
}

std::vector<Form> read_characters(const TomlValue& table, const std::vector<BoardDigit>& digits) {
  Shape finest = Shape::kDotMatrix;
  for (const BoardDigit& digit : digits) finest = std::max(finest, digit.shape);
  if (finest == Shape::kDotMatrix) table.complain("this glass has no segment digit; a ROM file names dot patterns");
  std::vector<Form> forms;
  for (const auto& [key, value] : table.entries()) {
    const std::u32string character = from_utf8(key);
    if (character.size() != 1 || key == " ") value.complain("the key must be one character, and not a space");
    for (const TomlValue& form : value.list()) forms.push_back({character[0], read_form(form, finest)});
  }
  return forms;
}

}  // namespace

GlassLayout read_glass(const TomlValue& table, const ChipSpec& chip) {
  table.allow_only({"digits", "type", "segments", "icons", "characters"});
  GlassLayout glass;
  for (const TomlValue& digit : table.at("digits").list()) glass.digits.push_back(read_digit(digit, table, chip));
  if (const auto icons = table.find("icons")) {
    for (const TomlValue& value : icons->list()) {
      BoardIcon icon = read_icon(value, static_cast<int>(glass.digits.size()), chip);
      if (std::ranges::count(glass.icons, icon.name, &BoardIcon::name) > 0)
        value.complain("two icons are named " + icon.name);
      glass.icons.push_back(std::move(icon));
    }
  }
  if (const auto characters = table.find("characters")) glass.characters = read_characters(*characters, glass.digits);
  if (glass.empty()) table.complain("the glass has neither a digit nor an icon");
  return glass;
}

}  // namespace vfdsim
