#pragma once

#include <set>

#include "tools/builder/prune/diagnostics.h"
#include "tools/builder/prune/pruned_text.h"

namespace vfdsim {

/// Tells the errors of one source that a missing header explains from the program's own.
class Blame {
 public:
  /// `platform_may_lack`: its headers are stand-ins, which are not whole.
  Blame(const PrunedText& text, bool misses_headers, bool platform_may_lack);

  bool explains(const CompilerError& error) const;
  /// Whether a missing header may have declared it: the source does not, and it is no typo for a name that is known.
  bool may_be_foreign(std::size_t token) const;

  /// A name that is unknown, or whose declaration has been dropped.
  void lose(std::string_view name) { lost_.emplace(name); }
  bool is_lost(std::string_view name) const { return lost_.contains(name); }

 private:
  bool is_typo(std::size_t token) const;
  bool follows_from_loss(const Piece& piece) const;
  bool is_beside_unknown_name(std::size_t token) const;
  bool is_declared_around(std::size_t token) const;

  const PrunedText& text_;
  const Outline& outline_;
  bool misses_headers_;
  bool platform_may_lack_;
  std::set<std::string, std::less<>> lost_;
  std::set<std::string_view> words_, declared_, callable_, classes_;  // the user's
  std::set<std::string_view> functions_;                              // that are defined here
};

}  // namespace vfdsim
