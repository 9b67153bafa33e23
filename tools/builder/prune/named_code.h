#pragma once

#include <map>
#include <set>

#include "sim/mcu/left_out.h"
#include "tools/builder/source/outline.h"

namespace vfdsim {

/// Finds the user's code that some tokens could run. Dropped code is not in the built program, so this must go by its
/// names, and it errs toward more.
class NamedCode {
 public:
  explicit NamedCode(const std::vector<const Outline*>& outlines);

  /// Adds what the tokens from `begin` to before `end` name, and what that names in turn.
  void add_to(LeftOut::Code& code, const Outline& outline, std::size_t begin, std::size_t end) const;
  bool defines(std::string_view name) const { return definitions_.contains(name); }

 private:
  struct Part {
    const Outline* outline;
    const Piece* piece;
    auto operator<=>(const Part&) const = default;  // NOLINT(modernize-use-nullptr): it means the 0 in `< 0`
  };

  std::vector<Part> definitions_of(const Outline& outline, std::size_t token) const;
  /// For the name after a dot or an arrow: the members of that name in the object's own class.
  std::vector<Part> members_at(const Outline& outline, std::size_t member) const;
  /// The number behind a constant's name, or else the token itself.
  std::string value_of(const Outline& outline, std::size_t token) const;

  std::multimap<std::string_view, Part> definitions_;
};

}  // namespace vfdsim
