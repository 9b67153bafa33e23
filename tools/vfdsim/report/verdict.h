#pragma once

#include <string_view>

namespace vfdsim {

enum class Verdict { kPass, kUndecided, kFail };

constexpr std::string_view to_string(Verdict verdict) {
  return verdict == Verdict::kPass ? "pass" : verdict == Verdict::kFail ? "fail" : "undecided";
}

/// What a run found on one display, leaving out all that the user has waived.
struct Evidence {
  bool has_certain_error = false;
  bool has_warning = false;
  bool has_undecided_interval = false;
  bool has_doubt = false;
};

constexpr Verdict decide_verdict(const Evidence& evidence, bool strict) {
  const bool is_open = evidence.has_undecided_interval || evidence.has_doubt;
  if (evidence.has_certain_error || (strict && (is_open || evidence.has_warning))) return Verdict::kFail;
  return is_open ? Verdict::kUndecided : Verdict::kPass;
}

}  // namespace vfdsim
