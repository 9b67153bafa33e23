#pragma once

#include <optional>
#include <string>

#include "models/glass/display.h"
#include "sim/chip/picture.h"

namespace vfdsim {

/// WHAT[@TIME]=VALUE, where WHAT is `text`, `text[LINE]`, `leds`, `icon[NAME]`, a key of the JSON `state`, or
/// `RAM[FIRST]`.
class Expectation {
 public:
  /// Throws InputError.
  explicit Expectation(std::string_view text);

  /// Empty for the end of the trace.
  std::optional<Time> time;

  /// How the chip departs from it, or "". Throws InputError if the chip has no such thing.
  std::string check(const State& state, const Display& display, const ChipSpec& chip) const;

 private:
  std::string check_text(const Display& display) const;
  std::string check_icon(const Display& display) const;
  std::string check_leds(const State& state, int leds) const;
  std::string check_ram(const std::string& name, const std::vector<Byte>& ram) const;
  std::string check_field(const StateField& field) const;
  std::size_t number_in_brackets(std::int64_t lowest, std::int64_t highest) const;
  bool truth() const;

  std::string source_;
  std::string what_;
  std::string index_;
  std::string value_;
};

}  // namespace vfdsim
