#include "tools/vfdsim/plan/expectation.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/check/transfer.h"
#include "testbenches/stimulus/words.h"

namespace vfdsim {
namespace {

std::string departure(std::string_view what, const std::string& expected, const std::string& found) {
  return expected == found ? "" : fmt::format("expected {} to be {}, but it is {}", what, expected, found);
}

std::string number_text(std::int64_t value) { return value < 0 ? "unknown" : std::to_string(value); }

}  // namespace

Expectation::Expectation(std::string_view text) : source_(text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos)
    refuse("expectation '{}' is not WHAT=VALUE or WHAT@TIME=VALUE, such as text@10ms=Hello", text);
  value_ = text.substr(equals + 1);
  std::string_view what = trim(text.substr(0, equals));
  if (const std::size_t at = what.rfind('@'); at != std::string_view::npos && !what.ends_with(']')) {
    time = parse_time(what.substr(at + 1));
    what = trim(what.substr(0, at));
  }
  if (const std::size_t open = what.find('['); open != std::string_view::npos && what.ends_with(']')) {
    index_ = what.substr(open + 1, what.size() - open - 2);
    what = what.substr(0, open);
  }
  what_ = to_lower(what);
}

std::size_t Expectation::number_in_brackets(std::int64_t lowest, std::int64_t highest) const {
  const auto number = index_.empty() ? lowest : parse_integer(index_);
  if (!number || *number < lowest || *number > highest)
    refuse("expectation '{}': [{}] is not from {} to {}", source_, index_, lowest, highest);
  return *number;
}

bool Expectation::truth() const {
  const std::string word = to_lower(trim(value_));
  if (word == "true" || word == "on" || word == "1") return true;
  if (word == "false" || word == "off" || word == "0") return false;
  refuse("expectation '{}': '{}' is neither true nor false", source_, value_);
}

std::string Expectation::check(const State& state, const Display& display, const ChipSpec& chip) const {
  if (what_ == "text") return check_text(display);
  if (what_ == "icon") return check_icon(display);
  if (what_ == "leds") return check_leds(state, chip.leds);
  std::vector<std::string> names;
  for (const StateField& field : state) {
    // Each chip's first field is the RAM that it displays.
    if (field.name == what_ || (what_ == "ram" && names.empty())) return check_field(field);
    names.push_back(field.name);
  }
  refuse("expectation '{}': this chip has no '{}'; there are text, icon, leds, {}", source_, what_,
         fmt::join(names, ", "));
}

std::string Expectation::check_text(const Display& display) const {
  if (display.is_unknown_glass()) {
    refuse(
        "expectation '{}': this chip's segments can be read as text only with a --board that describes the glass; "
        "'vfdsim board' makes one",
        source_);
  }
  std::size_t line = number_in_brackets(1, 2) - 1;
  for (const std::string_view wanted : split(value_, '\n')) {
    const std::string what = display.text.size() > 1 || line > 0 ? fmt::format("line {}", line + 1) : "the text";
    const std::string_view shown = line < display.text.size() ? trim(display.text[line]) : "";
    if (!display.reads_as(line, wanted)) {
      const std::u32string forwards = from_utf8(wanted);
      const bool is_backwards = display.reads_as(line, to_utf8(std::u32string(forwards.rbegin(), forwards.rend())));
      return departure(what, fmt::format("\"{}\"", wanted), fmt::format("\"{}\"", shown)) +
             (is_backwards ? "; if the glass has its digits the other way round, see --reverse-digits" : "");
    }
    ++line;
  }
  return "";
}

std::string Expectation::check_icon(const Display& display) const {
  const auto icon = std::ranges::find(display.icons, index_, &Display::Icon::name);
  if (icon == display.icons.end()) refuse("expectation '{}': the board file has no icon '{}'", source_, index_);
  return departure("icon " + index_, truth() ? "on" : "off",
                   icon->level == Logic::kX      ? "unknown"
                   : icon->level == Logic::kHigh ? "on"
                                                 : "off");
}

std::string Expectation::check_leds(const State& state, int leds) const {
  const auto port = std::ranges::find(state, "led_port", &StateField::name);
  if (port == state.end()) refuse("expectation '{}': this chip has no LED port", source_);
  int wanted = 0;
  for (const std::string_view led :
       to_lower(trim(value_)) == "none" ? std::vector<std::string_view>{} : split(value_, ',')) {
    const auto number = to_lower(led).starts_with("led") ? parse_integer(led.substr(3)).value_or(0) : 0;
    if (number < 1 || number > leds) {
      refuse("expectation '{}': name the lit LEDs, as LED1,LED3 or none; for the port's bits expect led_port=0b1010",
             source_);
    }
    wanted |= 1 << (number - 1);
  }
  const auto names = [leds](int lit) {
    std::vector<std::string> list;
    for (int led = 0; led < leds; ++led) {
      if (((lit >> led) & 1) != 0) list.push_back(fmt::format("LED{}", led + 1));
    }
    return list.empty() ? "none" : fmt::format("{}", fmt::join(list, ","));
  };
  const int levels = std::get<int>(port->value);
  return departure("the set of lit LEDs", names(wanted), levels < 0 ? "unknown" : names(~levels));
}

std::string Expectation::check_ram(const std::string& name, const std::vector<Byte>& ram) const {
  const std::size_t first = number_in_brackets(0, std::ssize(ram) - 1);
  std::vector<Byte> wanted;
  for (const std::string_view word : stimulus::split_line(value_)) {
    const std::vector<Byte> bytes = stimulus::parse_bytes(word);
    wanted.insert(wanted.end(), bytes.begin(), bytes.end());
  }
  if (wanted.empty() || first + wanted.size() > ram.size())
    refuse("expectation '{}': give at least one byte, and no more than the {} left in the RAM", source_,
           ram.size() - first);
  const std::vector<Byte> found(&ram[first], &ram[first] + wanted.size());
  if (found == wanted) return "";
  const std::size_t wrong = std::ranges::mismatch(wanted, found).in1 - wanted.begin();
  return departure(fmt::format("{}[{}]", name, first + wrong), format_bytes(wanted, wrong), format_bytes(found, wrong));
}

std::string Expectation::check_field(const StateField& field) const {
  if (const auto* ram = std::get_if<std::vector<Byte>>(&field.value)) return check_ram(field.name, *ram);
  if (!index_.empty()) refuse("expectation '{}': {} is no RAM, and takes no [index]", source_, field.name);
  if (const auto* flag = std::get_if<bool>(&field.value))
    return departure(field.name, fmt::to_string(truth()), fmt::to_string(*flag));
  if (const auto* word = std::get_if<std::string>(&field.value))
    return departure(field.name, to_lower(trim(value_)), *word);
  const auto number = parse_integer(trim(value_));
  if (!number) refuse("expectation '{}': '{}' is not a number", source_, value_);
  return departure(field.name, number_text(*number), number_text(std::get<int>(field.value)));
}

}  // namespace vfdsim
