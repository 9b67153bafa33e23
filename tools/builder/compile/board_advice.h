#pragma once

#include <string>
#include <string_view>

namespace vfdsim {

/// Whether it is spelled as boards name their pins: D7, A12 or PA5.
bool is_pin_name(std::string_view name);

/// If the compiler misses a pin's name or a serial port, which boards have it. Otherwise empty.
std::string advise_other_board(const std::string& messages, const std::string& mcu);

}  // namespace vfdsim
