#pragma once

#include <string>
#include <vector>

#include "models/glass/display.h"

namespace vfdsim {

/// A regular expression. std::regex and regcomp can both take exponential time or overflow the stack, so this is
/// Thompson's automaton: a match takes at most the text's length times the pattern's in steps.
class Pattern {
 public:
  /// Throws InputError.
  Pattern(std::string_view text, bool must_match_whole);

  /// A plain character in the pattern also matches a sign's lookalikes.
  bool matches(std::span<const Display::Sign> text) const;

 private:
  struct Step {
    enum class Kind { kCharacter, kSet, kFork, kStart, kEnd } kind;
    std::u32string ranges;  // pairs of a first and a last character
    bool is_negated = false;
    int first = 1;  // a fork goes on at both of these distances
    int second = 1;

    bool takes(const Display::Sign& sign) const;
  };
  using Steps = std::vector<Step>;
  class Parser;

  Steps steps_;
  bool must_match_whole_;
};

}  // namespace vfdsim
