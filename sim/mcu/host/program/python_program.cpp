#include "sim/mcu/host/program/python_program.h"

#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim::host {

std::vector<SourceLine> PythonProgram::stack_of(Site site) {
  std::vector<SourceLine> stack;
  for (const std::string_view place : split(sites_[site], '\0')) {
    const std::size_t space = place.find(' ');
    if (space == std::string::npos) continue;
    stack.push_back({std::filesystem::path(place.substr(space + 1)).lexically_normal(),
                     static_cast<int>(parse_integer(place.substr(0, space)).value_or(0))});
  }
  return stack;
}

std::vector<Marker> PythonProgram::steps_of(Site site) {
  std::vector<Marker> markers;
  for (const SourceLine& line : stack_of(site)) {
    for (const auto& [marker, extent] : extents_) {
      if (extent.holds(line)) markers.push_back(marker);
    }
  }
  return markers;
}

}  // namespace vfdsim::host
