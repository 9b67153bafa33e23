#include "sim/mcu/host/time/counted_loops.h"

#include <algorithm>
#include <fstream>
#include <regex>

namespace vfdsim::host {
namespace {

/// The function round a line, as far as closing braces in the first column show it.
std::string function_around(const SourceLine& place) {
  std::ifstream file(place.file, std::ios::binary);
  std::string text;
  std::string line;
  for (int number = 1; std::getline(file, line); ++number) {
    text += line + '\n';
    const bool is_whole = !line.empty() && std::isspace(static_cast<unsigned char>(line[0])) == 0 &&
                          line.find('}') != std::string::npos &&
                          std::ranges::count(line, '{') <= std::ranges::count(line, '}');
    if (is_whole && number >= place.line) break;
    if (is_whole) text.clear();
  }
  return text;
}

std::string blank_comments(std::string text) {
  for (std::size_t at = text.find('/'); at != std::string::npos; at = text.find('/', at + 1)) {
    const std::string_view end = text.compare(at, 2, "//") == 0 ? "\n" : text.compare(at, 2, "/*") == 0 ? "*/" : "";
    if (!end.empty()) text.replace(at, text.find(end, at + 2) - at, " ");
  }
  return text;
}

/// An optimiser must keep what is volatile, or in assembly. The loop need not use it, so this may err towards "kept".
bool has_lasting_effect(const SourceLine& place) {
  static const std::regex kLasting(R"(\b(volatile|__volatile__|__IO|asm|__asm|__asm__|_*NOP|_*nop_*)\b)");
  return std::regex_search(blank_comments(function_around(place)), kLasting);
}

}  // namespace

CountedLoops::Fate CountedLoops::fate_of(Site site) {
  if (const auto known = fates_.find(site); known != fates_.end()) return known->second;
  const std::optional<SourceLine> place = program_.locate(site);
  const Fate fate = !place ? Fate::kNotTheUsers : has_lasting_effect(*place) ? Fate::kKept : Fate::kMayBeDropped;
  fates_[site] = fate;
  return fate;
}

}  // namespace vfdsim::host
