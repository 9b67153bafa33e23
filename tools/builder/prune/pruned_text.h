#pragma once

#include <set>

#include "tools/builder/source/outline.h"

namespace vfdsim {

/// A preprocessed source from which pieces are dropped, so that what is left is still C or C++ and keeps its lines.
class PrunedText {
 public:
  struct Language {
    bool is_cpp;
    std::string mark;  // the statement that stands for a dropped one
    std::string mark_declaration;
    std::string_view precompiled;  // the platform's headers that the text only refers to; it must outlive this
  };

  /// `text` must outlive it.
  PrunedText(std::string_view text, Tokens users_tokens, Language language);

  const Outline& outline() const { return outline_; }
  bool is_cpp() const { return language_.is_cpp; }

  std::string text() const { return render(false); }
  /// The same with each of the user's tokens on its own line of the file kProbeFile. The first is line 1.
  std::string probe() const { return render(true); }
  static constexpr std::string_view kProbeFile = "@";

  /// Drops the least that rids the text of this token; more, if that has been tried. Returns the piece that it dropped
  /// whole, or null if it only took a value from a variable.
  const Piece* drop_around(std::size_t token);
  void drop(const Piece& piece);

  bool is_changed(std::size_t token) const { return replacements_.at(token).has_value(); }
  /// Whether something of it is still there, if only a mark.
  bool is_there(std::size_t token) const { return replacements_.at(token) != ""; }
  /// The outermost of those that were dropped, and those that lost a value.
  std::vector<const Piece*> changed_pieces() const;

  /// Whether the word stands in the platform's headers, or is one of the language's own.
  bool platform_knows(std::string_view word) const;

 private:
  bool drop_value(const Piece& piece, std::size_t token);
  std::string stand_in_for(const Piece& piece) const;
  void drop_initializer(const Piece& piece);
  void replace(std::size_t begin, std::size_t end, std::string text);
  std::string_view gap_before(std::size_t token) const;
  std::string render(bool is_probe) const;

  std::string_view text_;
  Outline outline_;
  Language language_;
  std::vector<std::optional<std::string>> replacements_;  // by token
  std::set<const Piece*> dropped_, emptied_;
  mutable std::set<std::string_view> platform_words_;
};

}  // namespace vfdsim
