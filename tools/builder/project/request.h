#pragma once

#include <string>
#include <vector>

namespace vfdsim {

/// The options that choose and build firmware, as the user typed them.
struct ProgramRequest {
  std::vector<std::string> programs, libraries, defines;
  std::string mcu, clock, write_cost, environment;
  bool is_for_avr = false;  // as under the name vfdsim-avr
};

}  // namespace vfdsim
