// How an expectation reads each kind of thing.
#include <fmt/format.h>

#include <algorithm>

#include "models/common/column_font.h"
#include "models/glass/names.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/check/transfer.h"
#include "testbenches/stimulus/words.h"
#include "tools/vfdsim/expect/expectation.h"

namespace vfdsim {
namespace {

std::string number_text(std::int64_t value) { return value < 0 ? "unknown" : std::to_string(value); }

std::string in_quotes(std::string_view text) { return fmt::format("\"{}\"", with_stray_bytes_escaped(text)); }

std::string list_lit(const std::vector<Display::Icon>& leds) {
  if (std::ranges::count(leds, Logic::kX, &Display::Icon::level) > 0) return "unknown";
  const std::vector<std::string> lit = lit_names(leds);
  return lit.empty() ? "none" : fmt::format("{}", fmt::join(lit, ","));
}

/// Finds an LED by the board's name or the chip's, and returns -1 if there is none.
int led_named(std::string_view name, const std::vector<Display::Icon>& leds) {
  for (int led = 0; led < std::ssize(leds); ++led) {
    if (equal_ignoring_case(leds[led].name, name)) return led;
  }
  return numbered_pin(name, "LED", static_cast<int>(leds.size())) - 1;
}

std::string list_all(std::vector<Display::Icon> lamps) {
  for (Display::Icon& lamp : lamps) lamp.level = Logic::kHigh;
  return list_lit(lamps);
}

}  // namespace

std::size_t Expectation::number_in_brackets(std::int64_t lowest, std::int64_t highest) const {
  const auto number = index_.empty() ? lowest : parse_integer(index_);
  if (!number || *number < lowest || *number > highest)
    refuse("expectation '{}': [{}] is not from {} to {}", source, index_, lowest, highest);
  return *number;
}

bool Expectation::truth() const {
  const std::string word = to_lower(trim(value_));
  if (word == "true" || word == "on" || word == "1" || word == "high") return true;
  if (word == "false" || word == "off" || word == "0" || word == "low") return false;
  refuse("expectation '{}': '{}' is neither true nor false", source, value_);
}

Comparison Expectation::compare(std::string what, const std::string& found,
                                const std::function<std::string()>& wanted) const {
  Comparison reading{.what = std::move(what), .wanted = pattern_ ? value_ : wanted(), .found = found, .value = found};
  std::vector<Display::Sign> signs;
  for (const char32_t character : from_utf8(found)) signs.push_back({character, {}});
  reading.matches = pattern_ ? pattern_->matches(signs) : reading.wanted == found;
  return reading;
}

Comparison Expectation::read(const Display& display) const {
  if (what_.starts_with("led") && display.leds.empty()) refuse("expectation '{}': this chip has no LED port", source);
  return what_ == "text" ? read_text(display) : what_ == "leds" ? read_leds(display) : read_lamp(display);
}

Comparison Expectation::read(const State& state) const {
  std::vector<std::string> names;
  for (const StateField& field : state) {
    // Each chip's first field is the RAM that it displays.
    if (field.name == what_ || (what_ == "ram" && names.empty())) {
      if (const auto* ram = std::get_if<std::vector<Byte>>(&field.value)) return read_ram(field.name, *ram);
      Comparison reading = read_register(field);
      reading.is_of_register = true;
      return reading;
    }
    names.push_back(field.name);
  }
  refuse("expectation '{}': this chip has no '{}'; there are text, icon, led, leds, pin, serial, {}", source, what_,
         fmt::join(names, ", "));
}

Comparison Expectation::read_pin(std::string_view level) const {
  return compare("pin " + index_, std::string(level), [this] { return truth() ? "1" : "0"; });
}

Comparison Expectation::read_printed(const std::optional<std::string>& line) const {
  if (!index_.empty()) refuse("expectation '{}': serial takes no [index]", source);
  Comparison reading = compare(span ? "a printed line" : "the latest printed line",
                               std::string(trim(line.value_or(""))), [this] { return std::string(trim(value_)); });
  if (!pattern_) reading.wanted = in_quotes(reading.wanted);
  reading.found = line ? in_quotes(*line) : "missing";
  reading.matches = reading.matches && line;
  return reading;
}

Comparison Expectation::read_text(const Display& display) const {
  if (display.is_unknown_glass()) {
    refuse(
        "expectation '{}': this chip's segments can be read as text only with a --board that describes the glass; "
        "'vfdsim board' makes one",
        source);
  }
  Comparison reading{.matches = true};
  std::size_t line = number_in_brackets(1, 2) - 1;
  for (const std::string_view wanted : pattern_ ? std::vector<std::string_view>{value_} : split(value_, '\n')) {
    const std::string_view shown = line < display.text.size() ? std::string_view(display.text[line]) : "";
    reading.value += (reading.what.empty() ? "" : "\n") + std::string(shown);
    if (reading.matches) {
      reading.what = display.text.size() > 1 || line > 0 ? fmt::format("line {}", line + 1) : "the text";
      reading.wanted = pattern_ ? value_ : in_quotes(wanted);
      reading.found = in_quotes(trim(shown));
      reading.matches = pattern_ ? pattern_->matches(display.trimmed_signs(line)) : display.reads_as(line, wanted);
      const std::u32string forwards = from_utf8(wanted);
      if (!reading.matches && display.reads_as(line, to_utf8(std::u32string(forwards.rbegin(), forwards.rend()))))
        reading.hint = "; if the glass has its digits the other way round, see --reverse-digits";
    }
    ++line;
  }
  return reading;
}

Comparison Expectation::read_lamp(const Display& display) const {
  const bool is_led = what_ == "led";
  const std::vector<Display::Icon>& lamps = is_led ? display.leds : display.icons;
  const std::ptrdiff_t at =
      is_led ? led_named(index_, lamps) : std::ranges::find(lamps, index_, &Display::Icon::name) - lamps.begin();
  const std::string_view kind = is_led ? "LED" : "icon";
  if (at < 0 || at == std::ssize(lamps))
    refuse("expectation '{}': the board file has no {} '{}'; it has {}", source, kind, index_, list_all(lamps));
  const Logic level = lamps[at].level;
  return compare(fmt::format("{} {}", kind, index_),
                 level == Logic::kX      ? "unknown"
                 : level == Logic::kHigh ? "on"
                                         : "off",
                 [this] { return truth() ? "on" : "off"; });
}

Comparison Expectation::read_leds(const Display& display) const {
  if (!index_.empty()) refuse("expectation '{}': one LED is led[{}]", source, index_);
  return compare("the set of lit LEDs", list_lit(display.leds), [&] {
    std::vector<Display::Icon> wanted = display.leds;
    for (Display::Icon& led : wanted) led.level = Logic::kLow;
    if (to_lower(trim(value_)) == "none") return list_lit(wanted);
    for (const std::string_view name : split(value_, ',')) {
      const int led = led_named(name, wanted);
      if (led < 0) {
        refuse("expectation '{}': name the lit LEDs, as {} or none; for the port's bits expect led_port=0b1010", source,
               list_all(wanted));
      }
      wanted[led].level = Logic::kHigh;
    }
    return list_lit(wanted);
  });
}

Comparison Expectation::read_ram(const std::string& name, const std::vector<Byte>& ram) const {
  const std::size_t first = number_in_brackets(0, std::ssize(ram) - 1);
  if (pattern_)
    return compare(fmt::format("{}[{}]", name, first), format_bytes(std::vector(&ram[first], ram.data() + ram.size())),
                   {});
  std::vector<Byte> wanted;
  for (const std::string_view word : stimulus::split_line(value_)) {
    const std::vector<Byte> bytes = stimulus::parse_bytes(word);
    wanted.insert(wanted.end(), bytes.begin(), bytes.end());
  }
  if (wanted.empty() || first + wanted.size() > ram.size())
    refuse("expectation '{}': give at least one byte, and no more than the {} left in the RAM", source,
           ram.size() - first);
  const std::vector<Byte> found(&ram[first], &ram[first] + wanted.size());
  const std::size_t wrong = found == wanted ? 0 : std::ranges::mismatch(wanted, found).in1 - wanted.begin();
  return {fmt::format("{}[{}]", name, first + wrong), format_bytes(wanted, wrong), format_bytes(found, wrong),
          found == wanted, fmt::format("{}", fmt::join(found, " "))};
}

Comparison Expectation::read_register(const StateField& field) const {
  if (!index_.empty()) refuse("expectation '{}': {} is no RAM, and takes no [index]", source, field.name);
  if (const auto* flag = std::get_if<bool>(&field.value))
    return compare(field.name, fmt::to_string(*flag), [this] { return fmt::to_string(truth()); });
  if (const auto* word = std::get_if<std::string>(&field.value)) {
    // The only register with words is `lights`. A misspelt one would never be seen, and so would pass.
    const std::string wanted = to_lower(trim(value_));
    using paced::Lights;
    const std::array words{name_of(Lights::kNormal), name_of(Lights::kAllOff), name_of(Lights::kAllOn)};
    if (mode == Mode::kNot && !pattern_ && std::ranges::count(words, wanted) == 0)
      refuse("expectation '{}': {} is one of {}", source, field.name, fmt::join(words, ", "));
    return compare(field.name, *word, [&] { return std::string(wanted); });
  }
  return compare(field.name, number_text(std::get<int>(field.value)), [this] {
    const auto number = parse_integer(trim(value_));
    if (!number) refuse("expectation '{}': '{}' is not a number", source, value_);
    return number_text(*number);
  });
}

}  // namespace vfdsim
