#pragma once

#include <functional>
#include <map>

#include "sim/chip/chip_spec.h"

namespace vfdsim {

/// A copy of `base`, changed by `edit`, whose cores follow the copy. It lives as long as the program.
const ChipSpec& derive_spec(const ChipSpec& base, const std::function<void(ChipSpec&)>& edit);

/// Replaces limits, given in nanoseconds, on one bus of a derived spec.
void set_limits(ChipSpec& spec, std::string_view bus, const std::map<std::string_view, int>& nanoseconds);
void add_rule(ChipSpec& spec, std::string_view bus, const TimingRule& rule);
Interface& interface_in(ChipSpec& spec, std::string_view bus);

}  // namespace vfdsim
