#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <span>

#include "sim/mcu/mcu_program.h"
#include "sim/mcu/source/source_text.h"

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
  /// `find_stack` gives the innermost line first.
  Sources(Dialect dialect, std::vector<std::string> files, std::function<std::vector<SourceLine>(Site)> find_stack)
      : dialect_(dialect), files_(std::move(files)), find_stack_(std::move(find_stack)) {}

  Dialect dialect() const { return dialect_; }
  const std::vector<std::string>& files() const { return files_; }
  const SourceText& text_of(const std::string& file) { return texts_.try_emplace(file, file).first->second; }

  const Stack& stack_of(Site site) {
    const auto [known, is_new] = stacks_.try_emplace(site);
    if (is_new) known->second = find_stack_(site);
    if (is_new) std::ranges::reverse(known->second);
    return known->second;
  }

 private:
  Dialect dialect_;
  std::vector<std::string> files_;
  std::function<std::vector<SourceLine>(Site)> find_stack_;
  std::map<std::string, SourceText> texts_;
  std::map<Site, Stack> stacks_;
};

}  // namespace vfdsim::mend
