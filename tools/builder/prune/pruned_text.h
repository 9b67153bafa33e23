#pragma once

#include <map>
#include <set>

#include "tools/builder/prune/made_up.h"
#include "tools/builder/source/outline.h"

namespace vfdsim {

/// A preprocessed source from which pieces are dropped, so that what is left is still C or C++ and keeps its lines.
class PrunedText {
 public:
  struct Language {
    bool is_cpp;
    std::string declarations;      // of what stands for dropped code and made-up values
    std::int64_t first_id;         // of its made-up values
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

  /// Makes up a value in place of this token, or else drops the least that rids the text of it; more, if that has been
  /// tried. Returns the piece that it dropped, or null.
  const Piece* drop_around(std::size_t token);
  /// Gives the unknown type at `token` a stand-in, if it is that of a C++ parameter. Returns the parameter's name.
  std::optional<std::size_t> replace_parameter_type(std::size_t token);
  bool has_made_up_value(const Piece& piece) const;
  /// The made-up value of this statement, nearest to a token, that has another type left to try.
  std::optional<std::size_t> made_up_value_in(const Piece& piece, std::size_t near) const;
  void drop(const Piece& piece);

  bool is_changed(std::size_t token) const { return replacements_.at(token).has_value(); }
  /// Whether something of it is still there, if only a mark.
  bool is_there(std::size_t token) const { return replacements_.at(token) != ""; }
  /// A run of tokens that was dropped, or replaced by a made-up value.
  struct Change {
    std::size_t begin, end;
    std::string made_up;  // the value's name; empty if it was dropped
  };
  /// The outermost ones, in order.
  std::vector<Change> changes() const;
  /// Whether the word stands in the platform's headers, or is one of the language's own.
  bool platform_knows(std::string_view word) const;
  /// Where the code ends that the change keeps from running. Without its label, the rest of a case never runs.
  std::size_t end_of_loss(const Change& change) const;

 private:
  bool make_up_value(std::size_t token);
  std::string stand_in_for(const Piece& piece) const;
  void drop_initializer(const Piece& piece);
  void replace(std::size_t begin, std::size_t end, std::string text);
  std::string_view gap_before(std::size_t token) const;
  std::string render(bool is_probe) const;

  std::string_view text_;
  Outline outline_;
  Language language_;
  std::vector<std::optional<std::string>> replacements_;  // by token
  std::set<const Piece*> dropped_;
  std::map<std::size_t, ForeignValue> made_up_;  // by their first tokens, with the replacements that are left to try
  mutable std::set<std::string_view> platform_words_;
};

}  // namespace vfdsim
