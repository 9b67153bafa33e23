#include "sim/mcu/left_out.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim {

LeftOut::Code& LeftOut::at(const SourceLine& place) {
  const auto known = std::ranges::find_if(dropped, [&](const Code& code) { return code.place.is_same_line(place); });
  return known != dropped.end() ? *known : dropped.emplace_back(Code{place});
}

void LeftOut::take_note(std::string_view note, const SourceLine& place) {
  const std::vector<std::string_view> parts = split(note, '\t');
  const auto number = [&](std::size_t at) { return static_cast<int>(parse_integer(parts[at]).value_or(0)); };
  if (parts.front() == "missing" && parts.size() == 2) {
    if (std::ranges::count(missing, parts[1]) == 0) missing.emplace_back(parts[1]);
    return;
  }
  Code& code = at(place);
  if (parts.front() == "value") code.gives_value = true;
  if (parts.front() == "arguments") code.arguments.merge(std::set<std::string>(parts.begin() + 1, parts.end()));
  if (parts.front() == "function" && parts.size() == 4)
    code.may_run.push_back({std::string(parts[3]), number(1), number(2)});
}

std::string LeftOut::list_missing(std::size_t most) const {
  const std::size_t named = std::min(missing.size(), most);
  return fmt::format("{}{} {} missing", fmt::join(missing.begin(), missing.begin() + named, ", "),
                     named < missing.size() ? fmt::format(" and {} more", missing.size() - named) : "",
                     missing.size() == 1 ? "is" : "are");
}

}  // namespace vfdsim
