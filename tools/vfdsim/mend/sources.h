#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <span>

#include "sim/mcu/built_program.h"

namespace vfdsim::mend {

/// The outermost line first.
using Stack = std::vector<SourceLine>;

/// How many lines, from the outermost, two stacks share.
inline std::size_t shared_frames(const Stack& a, const Stack& b) {
  return std::ranges::mismatch(a, b, &SourceLine::is_same_line).in1 - a.begin();
}

/// A program's source, and the way from a run's sites into it.
class Sources {
 public:
  /// `find_stack` gives the innermost line first. Files go by their real paths.
  Sources(const BuiltProgram& program, std::function<std::vector<SourceLine>(Site)> find_stack)
      : program_(program), find_stack_(std::move(find_stack)) {}

  Dialect dialect() const { return program_.mcu->dialect(); }
  const std::vector<std::string>& files() const { return program_.files; }
  const SourceText& text_of(const std::string& file) const { return program_.source->file(file); }
  SourceLine shown(const SourceLine& line) const { return program_.shown(line); }
  /// "driver.c:20", as a report shows it.
  std::string place_of(const std::string& file, int line) const {
    return format_place({program_.shown_path(file), line});
  }
  const Stack& stack_of(Site site) {
    const auto [known, is_new] = stacks_.try_emplace(site);
    if (is_new) known->second = find_stack_(site);
    if (is_new) std::ranges::reverse(known->second);
    return known->second;
  }

 private:
  const BuiltProgram& program_;
  std::function<std::vector<SourceLine>(Site)> find_stack_;
  std::map<Site, Stack> stacks_;
};

}  // namespace vfdsim::mend
