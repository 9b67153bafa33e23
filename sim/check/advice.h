// What to do about a finding. It stays data until a report is complete.
#pragma once

#include <string>
#include <vector>

#include "sim/check/rule.h"

namespace vfdsim {

struct Remedy {
  std::string text;
  bool needs_trace_file = false;  // it names an option that means nothing for firmware
};

struct Advice {
  Advice() = default;
  Advice(std::initializer_list<Remedy> list) : remedies(list) {}
  explicit Advice(const Rule& rule) : remedies{{std::string(rule.fix)}, {std::string(rule.fix_for_trace), true}} {}

  /// The remedies that apply, in one line.
  std::string in_words(bool has_trace_file = true) const {
    std::string words;
    for (const Remedy& remedy : remedies) {
      if (remedy.text.empty() || (remedy.needs_trace_file && !has_trace_file)) continue;
      words += (words.empty() ? "" : "; ") + remedy.text;
    }
    return words;
  }

  std::vector<Remedy> remedies;
  Time shortfall = 0;  // of a timing rule's worst interval
};

/// Its `fix` is filled in from the advice once, when all about the run is known.
struct AdvisedFinding : Finding {
  Advice advice;
};

}  // namespace vfdsim
