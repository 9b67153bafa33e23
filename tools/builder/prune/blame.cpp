#include "tools/builder/prune/blame.h"

#include <algorithm>

#include "sim/base/text.h"
#include "tools/builder/compile/board_advice.h"

namespace vfdsim {
namespace {

/// Two letters swapped, or one too many or too few. A number, one other letter, or one more letter at the end, as in
/// setTime and setTimer, makes a name of its own.
bool differs_by_a_typo(std::string_view one, std::string_view other) {
  constexpr std::size_t kShortest = 4;
  if (one.size() > other.size()) std::swap(one, other);
  if (other.size() < kShortest || other.size() > one.size() + 1 || one == other) return false;
  const std::size_t at = std::ranges::mismatch(one, other).in1 - one.begin();
  if (std::isalpha(static_cast<unsigned char>(other[at])) == 0 || at == one.size()) return false;
  if (one.size() < other.size()) return at > 0 && one.substr(at) == other.substr(at + 1);
  return at + 1 < one.size() && one[at] == other[at + 1] && one[at + 1] == other[at] &&
         one.substr(at + 2) == other.substr(at + 2);
}

}  // namespace

Blame::Blame(const PrunedText& text, bool misses_headers, bool platform_may_lack)
    : text_(text), outline_(text.outline()), misses_headers_(misses_headers), platform_may_lack_(platform_may_lack) {
  for (const Piece& piece : outline_.pieces()) {
    for (const Piece::Declarator& declarator : piece.declared) {
      declared_.insert(outline_.token(declarator.name).text);
      if (outline_.token(declarator.name + 1).text == "(") callable_.insert(outline_.token(declarator.name).text);
    }
    if (piece.kind == Piece::Kind::kFunction && piece.owner.empty()) functions_.insert(outline_.name_of(piece));
    if (piece.kind != Piece::Kind::kClass) continue;
    for (const Piece::Declarator& declarator : piece.declared) classes_.insert(outline_.token(declarator.name).text);
  }
  for (const Token& token : outline_.tokens()) {
    if (token.is_name()) words_.insert(token.text);
  }
}

bool Blame::explains(const CompilerError& error) const {
  using enum CompilerError::Kind;
  const Piece& piece = outline_.piece_at(error.token);
  if (text_.is_changed(error.token) || is_lost(error.name)) return true;
  switch (error.kind) {
    case kUnknownName: return may_be_foreign(error.token);
    case kUnknownMember:
      return misses_headers_ && platform_may_lack_ && !classes_.contains(error.owner) && !is_typo(error.token);
    case kIncompleteType: return misses_headers_ || follows_from_loss(piece);
    case kLacksSemicolon: return !piece.is_statement && follows_from_loss(piece);
    case kSyntax: return follows_from_loss(piece) || (misses_headers_ && is_beside_unknown_name(error.token));
    case kOther: break;
  }
  return follows_from_loss(piece);
}

bool Blame::may_be_foreign(std::size_t token) const {
  const std::string_view name = outline_.token(token).text;
  return misses_headers_ && !functions_.contains(name) && !is_pin_name(name) && !is_declared_around(token) &&
         !is_typo(token);
}

/// A variable of this same function, used outside its scope.
bool Blame::is_declared_around(std::size_t token) const {
  const Piece* function = outline_.around(outline_.piece_at(token), Piece::Kind::kFunction);
  const auto is_it = [&](const Piece::Declarator& declarator) {
    return outline_.token(declarator.name).text == outline_.token(token).text;
  };
  for (std::size_t at = function != nullptr ? function->body : 0; function != nullptr && at < function->end; ++at) {
    const Piece& piece = outline_.piece_at(at);
    if (piece.begin == at && std::ranges::any_of(piece.declared, is_it)) return true;
  }
  return false;
}

bool Blame::is_typo(std::size_t token) const {
  const std::string_view name = outline_.token(token).text;
  const bool is_call = outline_.token(token + 1).text == "(";
  // Types and objects are what libraries bring, and the user's own are often named after them.
  if (!is_call && (outline_.token(token + 1).is_name() || outline_.token(token + 1).is_one_of(". :: * &") ||
                   std::isupper(static_cast<unsigned char>(name.front())) != 0))
    return false;
  return std::ranges::any_of(words_, [&](std::string_view word) {
    const bool lacks_last_letter = is_call && word.size() == name.size() + 1 && word.starts_with(name) &&
                                   !word.ends_with('s') && !declared_.contains(word);
    const bool differs_in_case = is_call && word != name && equal_ignoring_case(word, name);
    if (is_lost(word) || (!differs_in_case && !lacks_last_letter && !differs_by_a_typo(name, word))) return false;
    if (!is_call) return declared_.contains(word);
    return (callable_.contains(word) && !differs_in_case) || (!declared_.contains(word) && text_.platform_knows(word));
  });
}

/// By its own tokens, and not by those of the statements that it governs.
bool Blame::follows_from_loss(const Piece& piece) const {
  for (std::size_t at = piece.begin; at < piece.end; ++at) {
    if (piece.kind != Piece::Kind::kSimple && &outline_.piece_at(at) != &piece) continue;
    if (text_.is_changed(at) || is_lost(outline_.token(at).text)) return true;
  }
  return false;
}

/// As in `new Missing(1)`, `class A : Missing {` or `Clock(Missing& udp)`, where the compiler only sees bad syntax.
bool Blame::is_beside_unknown_name(std::size_t token) const {
  for (const std::size_t at : {token, token - 1}) {
    const Token& word = outline_.token(at);
    if (outline_.is_free_name(at) && !declared_.contains(word.text) && !text_.platform_knows(word.text) &&
        (!outline_.piece_at(token).is_statement || outline_.token(at - 1).text == "new" ||
         outline_.token(at - 1).text.ends_with('"')))
      return true;
  }
  // A macro that would have declared something.
  const Piece& piece = outline_.piece_at(token);
  const std::string_view first = outline_.token(piece.begin).text;
  return !piece.is_statement && outline_.token(piece.begin + 1).text == "(" && !classes_.contains(first) &&
         !text_.platform_knows(first);
}

}  // namespace vfdsim
