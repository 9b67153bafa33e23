#pragma once

#include <functional>
#include <optional>
#include <string>

#include "testbenches/bench/bench_setup.h"
#include "tools/vfdsim/expect/pattern.h"

namespace vfdsim {

/// What an expectation found at one moment, in words.
struct Comparison {
  std::string what;
  std::string wanted;
  std::string found;
  bool matches = false;
  std::string value;  // it differs whenever the thing that is read has changed
  std::string hint;
  bool is_of_register = false;
};

/// [SELECT/]WHAT[@WHEN]=VALUE, where ! or ?, and then ~, may stand before the =. WHAT is `text`, `text[LINE]`, `leds`,
/// `led[NAME]`, `icon[NAME]`, a key of the JSON `state`, `RAM[FIRST]`, `pin[NAME]` or `serial`.
class Expectation {
 public:
  enum class Mode { kAlways, kNot, kSometime };
  enum class Subject { kDisplay, kState, kPin, kSerial };

  /// Gives the time of a key's first press, preferably on the display with that select. Throws InputError.
  using FirstPress = std::function<Time(std::string_view key, std::string_view select)>;

  /// Throws InputError.
  Expectation(std::string_view text, const FirstPress& first_press);

  std::string source;
  std::string select;  // of its display; empty for the first
  Mode mode = Mode::kAlways;
  std::optional<Time> time;  // with neither of these, it is about the end
  std::optional<Span> span;

  Subject subject() const;
  bool is_of_mcu() const { return subject() >= Subject::kPin; }
  bool is_of_text() const { return what_ == "text"; }
  bool has_pattern() const { return pattern_.has_value(); }
  /// What stands in square brackets.
  const std::string& index() const { return index_; }
  const std::string& value() const { return value_; }

  // Each is for one Subject. They throw InputError if there is no such thing, or the value does not suit it.
  Comparison read(const Display& display) const;
  Comparison read(const State& state) const;
  Comparison read_pin(std::string_view level) const;
  Comparison read_printed(const std::optional<std::string>& line) const;

 private:
  Comparison read_text(const Display& display) const;
  Comparison read_lamp(const Display& display) const;
  Comparison read_leds(const Display& display) const;
  Comparison read_ram(const std::string& name, const std::vector<Byte>& ram) const;
  Comparison read_register(const StateField& field) const;
  /// Compares `found` with the pattern, or else with the value as `wanted` writes it.
  Comparison compare(std::string what, const std::string& found, const std::function<std::string()>& wanted) const;
  std::size_t number_in_brackets(std::int64_t lowest, std::int64_t highest) const;
  bool truth() const;

  std::string what_;
  std::string index_;
  std::string value_;
  std::optional<Pattern> pattern_;
};

}  // namespace vfdsim
