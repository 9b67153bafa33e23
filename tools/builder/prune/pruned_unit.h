#pragma once

#include "tools/builder/prune/blame.h"
#include "tools/builder/prune/named_code.h"

namespace vfdsim {

/// One source, from which all is dropped that fails for want of a header, with all that needs it in turn.
class PrunedUnit {
 public:
  PrunedUnit(PrunedText text, bool misses_headers, bool platform_may_lack);

  const PrunedText& text() const { return text_; }
  bool has_lost(std::string_view name) const { return blame_.is_lost(name); }

  /// Each returns whether it dropped anything.
  bool drop_failing(const std::vector<CompilerError>& errors, const NamedCode& names);
  /// `is_dropped` if its definition was, from another unit.
  bool drop_undefined(const UndefinedSymbol& symbol, bool is_dropped, const NamedCode& names);

 private:
  void drop_around(std::size_t token, const NamedCode& names);
  void drop(const Piece& piece, const NamedCode& names);
  void follow_loss(const Piece& piece, const NamedCode& names);
  void drop_uses(std::string_view name, std::size_t begin, std::size_t end, const NamedCode& names);
  void drop_crippled_class(const Piece& member, const NamedCode& names);
  bool keep_function(std::size_t type, const NamedCode& names);
  bool is_declared_in(std::string_view name, std::size_t begin, std::size_t end) const;

  PrunedText text_;
  const Outline& outline_;
  Blame blame_;
  std::size_t changes_ = 0;
};

}  // namespace vfdsim
