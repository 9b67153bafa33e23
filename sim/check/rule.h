// Rules are data: the checker, `vfdsim rules` and the manual's tables all read these.
#pragma once

#include <string_view>

#include "vfdsim/findings.h"

namespace vfdsim {

/// A minimum time between two edges.
struct TimingRule {
  std::string_view name;
  std::string_view from;
  std::string_view to;
  Time limit;
  std::string_view why;
  std::string_view fix;  // "{}" stands for the time that is missing
  Severity severity = Severity::kError;
  enum class Edges {
    kBus,
    kAfterByte,  // from a byte's last clock to the next byte's first
    kSelectOnly,
    kSupply,
  } edges = Edges::kBus;
};

constexpr bool is_between_bytes(const TimingRule& rule) { return rule.edges == TimingRule::Edges::kAfterByte; }

/// Any other rule. Each is one object, known by its address.
struct Rule {
  std::string_view name;
  Severity severity;
  std::string_view meaning;
  std::string_view fix;
  bool in_transfer = true;              // whether the transfer under way belongs to the story
  std::string_view fix_for_trace = {};  // what only someone with a trace file can do
  bool is_doubt = false;                // each occurrence is also a Doubt
};

/// The same rule, as one that leaves the verdict undecided.
constexpr Rule as_doubt(Rule rule) {
  rule.is_doubt = true;
  return rule;
}

constexpr std::string_view to_string(Severity severity) {
  return severity == Severity::kError ? "error" : severity == Severity::kWarning ? "warning" : "note";
}

}  // namespace vfdsim
