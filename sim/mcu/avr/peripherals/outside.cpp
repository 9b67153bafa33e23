#include "sim/mcu/avr/peripherals/outside.h"

#include <fmt/core.h>

#include "sim/mcu/firmware_rules.h"

namespace vfdsim::avr {
namespace {

std::string_view name_in(std::string_view gap) { return gap.substr(0, gap.find(':')); }

}  // namespace

void Outside::note_gap(std::string_view what, GapEffect effect) {
  const std::string_view name = name_in(what);
  if (std::ranges::count(gaps_, name) > 0) return;
  gaps_.emplace_back(name);
  if (effect == GapEffect::kMovesMemory) memory_gap_ = name;
  raise(effect == GapEffect::kOffTheBus ? without_doubt(kUnsimulated) : kUnsimulated,
        fmt::format("vfdsim does not simulate {}", what));
}

void Outside::raise_mishap(const Rule& rule, const std::string& message) const {
  const bool is_crash = rule.name == kFirmwareCrash.name;
  if (is_crash ? memory_gap_.empty() : gaps_.empty()) return raise(rule, message);
  raise(kUnsimulated, fmt::format("{}; that may be only because vfdsim does not simulate {}", message,
                                  is_crash ? memory_gap_ : gaps_.back()));
}

}  // namespace vfdsim::avr
