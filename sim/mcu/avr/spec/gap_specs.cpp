#include "sim/mcu/avr/spec/gap_specs.h"

#include <algorithm>

namespace vfdsim::avr {

std::vector<GapSpec> gap_specs(const McuSpec& spec) {
  using enum Family;
  using enum GapEffect;
  using enum GapSpec::Use;
  constexpr std::string_view kTimer4 = "Timer4: it does not count or interrupt";
  constexpr std::string_view kTimer4Pwm = "Timer4's PWM: its pins do not move";
  constexpr std::string_view kComparator = "the analog comparator: its output stays 0";
  constexpr std::string_view kExternalRam = "external RAM";
  const auto is = [&](std::initializer_list<Family> families) { return std::ranges::count(families, spec.family) > 0; };
  const bool is_tiny = is({kAttiny13, kAttiny85, kAttiny84, kAttiny2313});
  const bool is_128 = is({kAtmega128});
  const bool is_compact = is_tiny || spec.is_old();
  const int comparator = is_compact ? 0x28 : 0x50;
  std::vector<GapSpec> gaps{
      {comparator, 0x0C, "the analog comparator's interrupt: none comes"},
      {comparator, 0, kComparator, kRead, kOffTheBus},
      {is_128       ? 0x6F
       : is_compact ? 0x51
                    : 0x66,
       0xFF, "tuning the clock with OSCCAL: the whole run is timed at --clock"},
      {is_128 ? 0x68 : 0x57, 0x01, "writing flash, and reading fuses or the signature, through SPMCSR", kWrite,
       kMovesMemory}};
  if (!is_tiny) {
    gaps.push_back(
        {spec.is_old() && !is_128 ? 0x5B : 0x55, 0x02, "moving the vectors to the boot section", kWrite, kMovesMemory});
  }
  if (is({kAttiny85, kAttiny84, kAttiny2313}))
    gaps.push_back({0x2D, 0xFF, "the USI: it moves no pin and sets no flag"});
  if (is({kAtmega2560})) gaps.push_back({0x74, 0x80, kExternalRam, kWrite, kMovesMemory});
  if (is_128) {
    gaps.push_back({0x55, 0x80, kExternalRam, kWrite, kMovesMemory});
    gaps.push_back({0x5C, 0x80, "dividing the clock with XDIV: the whole run is timed at --clock"});
  }
  if (is({kAtmega32u4})) {
    // Starting Timer4 is no gap, since the Arduino core does that for every sketch.
    gaps.insert(gaps.end(), {{0x72, 0xFF, kTimer4},
                             {0xC0, 0xF0, kTimer4Pwm, kWrite, kOffTheBus},
                             {0xC2, 0xFC, kTimer4Pwm, kWrite, kOffTheBus},
                             {0xBE, 0, kTimer4, kRead},
                             {0x39, 0, kTimer4, kRead}});
  }
  return gaps;
}

}  // namespace vfdsim::avr
