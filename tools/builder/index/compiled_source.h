#pragma once

#include <deque>
#include <map>

#include "sim/base/source_line.h"
#include "tools/builder/source/outline.h"

namespace vfdsim {

/// The user's part of the preprocessed texts that were compiled. SourceIndex describes what it answers.
class CompiledSource {
 public:
  void add(std::string preprocessed, const std::function<bool(const std::string& file)>& is_users);

  bool loop_has_effect(const SourceLine& place) const;
  std::vector<LineRange> endless_loops() const;
  std::string subject_of_call(const SourceLine& place, std::string_view callee, int earlier) const;

 private:
  struct Position {
    const Outline* outline;
    std::size_t token;
  };

  /// The line's first token, or null. A header counts in the first text that includes it.
  const Position* find(const SourceLine& place) const;

  std::deque<std::string> texts_;
  std::deque<Outline> outlines_;
  std::map<std::pair<std::string, int>, Position> lines_;
};

/// With its file's real path.
SourceLine line_of_token(const Token& token);
/// The lines from the first of these tokens to the one before `end`.
LineRange lines_of_tokens(const Outline& outline, std::size_t begin, std::size_t end);

}  // namespace vfdsim
