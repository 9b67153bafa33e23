#include "models/glass/board.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "models/chips.h"
#include "models/glass/glass_file.h"
#include "models/glass/names.h"
#include "models/roms.h"
#include "sim/base/embedded_file.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/base/volts.h"
#include "sim/chip/font.h"
#include "sim/trace/open.h"

namespace vfdsim {

namespace {

void read_straps(const TomlValue& table, Board& board) {
  for (const auto& [key, level] : table.entries()) {
    const auto strap = std::ranges::find_if(board.chip->straps,
                                            [&name = key](std::string_view s) { return equal_ignoring_case(s, name); });
    if (strap == board.chip->straps.end()) {
      level.complain(
          fmt::format("the {} has no such strap; it has: {}", board.chip->name,
                      board.chip->straps.empty() ? "none" : fmt::format("{}", fmt::join(board.chip->straps, ", "))));
    }
    board.setup.straps[std::string(*strap)] = level.boolean();
  }
  if (board.chip->apply_straps) table.blame([&] { board.chip->apply_straps(board.setup); });
}

void read_pins(const TomlValue& table, Board& board) {
  for (const auto& [pin, channels] : table.entries()) {
    const bool exists = std::ranges::any_of(board.chip->interfaces, [&name = pin](const Interface& interface) {
      return std::ranges::any_of(interface.bus.pins,
                                 [&](const PinSpec& spec) { return equal_ignoring_case(spec.name, name); });
    });
    if (!exists) channels.complain(fmt::format("the {} has no such pin", board.chip->name));
    for (const TomlValue& channel : channels.list()) board.pins.emplace_back(pin, channel.scalar());
  }
}

Board read_board(const TomlValue& document, const std::string& file) {
  document.check_format(1);
  document.allow_only({"format", "name", "chip", "rom", "fosc", "vdd", "io", "bus", "grids", "straps", "pins", "glass",
                       "keys", "leds", "glyphs"});
  Board board{.file = file};
  const TomlValue chip = document.at("chip");
  board.chip = chip.blame([name = chip.text()] { return &find_chip(name); });
  if (const auto rom = document.find("rom")) {
    board.setup.rom = rom->scalar();
    if (board.chip->dot_rows == 0) rom->complain("this chip has no character ROM");
    if (!is_built_in_rom(*board.chip, board.setup.rom))
      board.setup.rom = std::filesystem::path(file).parent_path() / board.setup.rom;
    rom->blame([&] { load_rom(*board.chip, board.setup.rom); });
  }
  if (const auto fosc = document.find("fosc")) {
    board.setup.fosc =
        fosc->blame([&, text = fosc->scalar()] { return choose_fosc(*board.chip, parse_frequency(text)); });
  }
  for (const auto& [key, millivolts] : {std::pair{"vdd", &board.vdd}, {"io", &board.io}}) {
    if (const auto volts = document.find(key))
      *millivolts = volts->blame([text = volts->scalar()] { return parse_millivolts(text); });
  }
  if (const auto bus = document.find("bus")) {
    board.setup.bus = bus->blame([&, name = bus->text()] { return board.chip->interface(name).bus.name; });
  }
  if (const auto grids = document.find("grids")) {
    board.setup.grids = static_cast<int>(grids->integer(1, board.chip->most_grids));
    grids->blame([&] { check_grids(*board.chip, board.setup.grids); });
  }
  if (const auto straps = document.find("straps")) read_straps(*straps, board);
  if (const auto pins = document.find("pins")) read_pins(*pins, board);
  if (const auto glass = document.find("glass")) board.glass = read_glass(*glass, *board.chip);
  if (const auto keys = document.find("keys")) board.keys = read_keys(*keys, *board.chip);
  if (const auto leds = document.find("leds")) board.glass.led_names = read_led_names(*leds, *board.chip);
  if (const auto glyphs = document.find("glyphs")) board.glass.glyphs = read_glyphs(*glyphs, *board.chip);
  return board;
}

}  // namespace

GlassLayout GlassLayout::reversed() const {
  GlassLayout glass = *this;
  glass.highest_grid_is_left = !highest_grid_is_left;
  std::ranges::reverse(glass.digits);
  for (BoardIcon& icon : glass.icons) {
    if (icon.after) icon.after = static_cast<int>(digits.size()) - *icon.after;
  }
  return glass;
}

Board load_board(const std::string& name) {
  std::vector<std::string_view> built_in;
  for (const EmbeddedFile& file : built_in_boards()) {
    built_in.push_back(file.name.substr(0, file.name.rfind('.')));
    if (equal_ignoring_case(built_in.back(), name))
      return read_board(TomlValue::parse(std::string(file.text), name), "");
  }
  if (std::error_code ignored; !std::filesystem::exists(name, ignored)) {
    refuse("board '{}' is neither a file nor built in; built in: {}", name, fmt::join(built_in, ", "));
  }
  return read_board(TomlValue::parse(read_text_file(name), name), name);
}

std::vector<std::uint64_t> wiring_of(const GlassLayout& glass, const ChipSpec& chip) {
  if (glass.empty()) return {};
  // A GlassWatch is shown one line of a grid at a time.
  const int per_line = chip.segments > 64 ? kDotColumns * chip.dot_rows : 64;
  std::vector<std::uint64_t> wiring(chip.most_grids);
  for (const BoardDigit& digit : glass.digits) {
    if (digit.shape == Shape::kDotMatrix) wiring[digit.grid] |= low_bits(kDotColumns * chip.dot_rows);
    for (const StrokeWire& wire : digit.wires) wiring[digit.grid] |= std::uint64_t{1} << (wire.segment % per_line);
  }
  for (const BoardIcon& icon : glass.icons) wiring[icon.grid] |= std::uint64_t{1} << (icon.segment % per_line);
  return wiring;
}

std::vector<GlassPart> parts_of(const GlassLayout& glass, const ChipSpec& chip) {
  std::vector<GlassPart> parts;
  std::vector<std::uint64_t> left = wiring_of(glass, chip);
  for (const BoardDigit& digit : glass.digits) {
    const std::uint64_t segments = wiring_of({.digits = {digit}}, chip)[digit.grid];
    parts.push_back({fmt::format("digit {}", parts.size() + 1), digit.grid, segments});
    left[digit.grid] &= ~segments;
  }
  for (int grid = 0; grid < std::ssize(left); ++grid) {
    if (left[grid] != 0) parts.push_back({fmt::format("every icon on GR{}", grid + 1), grid, left[grid]});
  }
  return parts;
}

}  // namespace vfdsim
