#include <fmt/format.h>

#include <algorithm>
#include <map>

#include <filesystem>
#include "models/chips.h"
#include "models/roms.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/base/volts.h"
#include "tools/vfdsim/deduce/deduction.h"

namespace vfdsim::deduce {
namespace {

std::string toml_text(std::string_view text) {
  std::string quoted = "\"";
  for (const char32_t character : from_utf8(text)) {
    if (character == U'"' || character == U'\\') quoted += '\\';
    const bool is_control = character < U' ' || (character >= 0x7F && character < 0xA0);
    quoted += is_control ? fmt::format("\\u{:04X}", static_cast<unsigned>(character)) : to_utf8(character);
  }
  return quoted + '"';
}

std::string as_comment(const std::string& paragraph) {
  constexpr std::size_t kWidth = 110;
  const std::string safe = printable(paragraph);
  std::string text;
  std::string line = "#";
  for (const std::string_view word : split_words(safe)) {
    if (line.size() + word.size() >= kWidth) text += std::exchange(line, "#  ") + '\n';
    line.append(" ").append(word);
  }
  return text + line + '\n';
}

std::string format_wiring(const BoardDigit& digit) {
  std::vector<std::pair<std::uint64_t, std::string>> settings;
  std::map<int, std::uint64_t> by_segment;
  for (const StrokeWire& wire : digit.wires) by_segment[wire.segment] |= wire.strokes;
  for (const auto& [segment, strokes] : by_segment) {
    for (const NamedStroke& stroke : name_strokes(strokes, digit.shape))
      settings.emplace_back(stroke.strokes, fmt::format("{} = {}", stroke.name, segment + 1));
  }
  std::ranges::sort(settings);
  std::string text;
  for (const auto& [strokes, setting] : settings) text += (text.empty() ? " " : ", ") + setting;
  return "{" + text + " }";
}

std::string format_digits(const std::vector<BoardDigit>& digits) {
  const BoardDigit& commonest = *std::ranges::max_element(
      digits, {}, [&](const BoardDigit& digit) { return std::ranges::count(digits, digit.wires, &BoardDigit::wires); });
  std::vector<std::string> entries;
  entries.reserve(digits.size());
  for (const BoardDigit& digit : digits) {
    entries.push_back(digit.wires == commonest.wires
                          ? std::to_string(digit.grid + 1)
                          : fmt::format("{{ grid = {}, segments = {} }}", digit.grid + 1, format_wiring(digit)));
  }
  const bool are_alike = std::ranges::count(digits, commonest.wires, &BoardDigit::wires) == std::ssize(digits);
  return fmt::format(
      "type = \"{}\"\nsegments = {}\ndigits = [{}]\n", name_of(commonest.shape), format_wiring(commonest),
      are_alike ? fmt::format("{}", fmt::join(entries, ", ")) : fmt::format("\n  {},\n", fmt::join(entries, ",\n  ")));
}

std::string format_icons(const std::vector<BoardIcon>& icons) {
  if (icons.empty()) return "";
  std::string text;
  if (!icons.back().after)
    text +=
        "# The other segments that were lit. Name them as the glass does; `after` and `text` put one in the text.\n";
  text += "icons = [\n";
  for (const BoardIcon& icon : icons) {
    text +=
        fmt::format("  {{ name = {}, grid = {}, segment = {}", toml_text(icon.name), icon.grid + 1, icon.segment + 1);
    if (icon.after) text += fmt::format(", after = {}, text = {}", *icon.after, toml_text(icon.text));
    if (!icon.dark_text.empty()) text += ", dark_text = " + toml_text(icon.dark_text);
    text += " },\n";
  }
  return text + "]\n";
}

std::string format_characters(const std::vector<Form>& forms, Shape shape) {
  std::string text;
  std::u32string done;
  for (const Form& first : forms) {
    if (done.find(first.character) != std::u32string::npos) continue;
    done += first.character;
    std::vector<std::string> listed;
    for (const Form& form : forms) {
      if (form.character == first.character) listed.push_back(toml_text(list_strokes(form.strokes, shape)));
    }
    text += fmt::format("{} = {}\n", toml_text(to_utf8(first.character)),
                        listed.size() == 1 ? listed[0] : fmt::format("[{}]", fmt::join(listed, ", ")));
  }
  return text.empty() ? "" : "\n[glass.characters]\n" + text;
}

std::string format_chip(const Board& board) {
  const ChipSpec& chip = *board.chip;
  const ChipSetup& setup = board.setup;
  std::string text;
  const auto add = [&](std::string_view key, std::string_view value) {
    text += fmt::format("{} = {}\n", key, toml_text(value));
  };
  add("chip", chip.part.name == find_chip(chip.name).part.name ? chip.name : chip.part.name);
  if (!setup.rom.empty())
    add("rom", is_built_in_rom(chip, setup.rom) ? setup.rom : std::filesystem::absolute(setup.rom).string());
  if (setup.fosc != 0) add("fosc", format_frequency(setup.fosc));
  if (!setup.bus.empty() && chip.interfaces.size() > 1) add("bus", setup.bus);
  if (board.vdd) add("vdd", format_millivolts(*board.vdd));
  return text;
}

}  // namespace

std::string format_board(const Deduction& deduction, const Board& given, const std::string& origin) {
  const GlassLayout& glass = deduction.glass;
  std::string text = "# " + printable(origin) + '\n';
  for (const std::string& doubt : deduction.doubts) text += as_comment("Uncertain: " + doubt);
  return text + "format = 1\n" + format_chip(given) + "\n[glass]\n" + format_digits(glass.digits) +
         format_icons(glass.icons) + format_characters(glass.characters, glass.digits[0].shape);
}

}  // namespace vfdsim::deduce
