#include "tools/builder/index/c_syntax.h"

#include <algorithm>
#include <utility>

#include "sim/base/text.h"
#include "tools/builder/source/outline.h"

namespace vfdsim {
namespace {

SourceStatement::Kind statement_kind(const Outline& outline, const Piece& piece) {
  using Kind = SourceStatement::Kind;
  switch (piece.kind) {
    case Piece::Kind::kSimple: return Kind::kSimple;
    case Piece::Kind::kBlock: return Kind::kBlock;
    case Piece::Kind::kControl:
      return outline.token(piece.begin).is_one_of("for while do") ? Kind::kLoop : Kind::kBranch;
    default: return Kind::kDefinition;
  }
}

/// Whatever lies between two tokens, and is not white space, is a comment. `part` is `text` or a directive in it.
void add_comments_and_strings(std::string_view text, std::string_view part, SourceSyntax& syntax) {
  const auto offset_of = [&](const char* at) { return static_cast<std::size_t>(at - text.data()); };
  const auto add_comment = [&](const char* from, const char* to) {
    if (const std::string_view gap = trim({from, to}); !gap.empty())
      syntax.comments.emplace_back(offset_of(gap.data()), offset_of(gap.data()) + gap.size());
  };
  const char* done = part.data();
  const Tokens tokens = tokens_of_source(part);
  for (const Token& token : tokens) {
    const char* end = token.text.data() + token.text.size();
    add_comment(std::exchange(done, end), token.text.data());
    if (token.text.starts_with('#') && part.data() == text.data()) {
      add_comments_and_strings(text, token.text.substr(1), syntax);
    } else if (token.text.find('"') != std::string_view::npos && !token.text.starts_with('\'') &&
               tokens.front().text != "include") {
      syntax.strings.emplace_back(offset_of(token.text.data()), offset_of(end));
    }
  }
  add_comment(done, part.data() + part.size());
}

}  // namespace

SourceSyntax read_c_syntax(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  const std::size_t start = text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  const std::string spaced = std::string(start, ' ').append(text.substr(start));
  SourceSyntax syntax;
  add_comments_and_strings(spaced, spaced, syntax);
  Tokens tokens = tokens_of_source(spaced);
  std::erase_if(tokens, [](const Token& token) { return token.text.starts_with('#'); });
  if (tokens.empty()) return syntax;

  const Outline outline(std::move(tokens));
  const auto begin_of = [&](std::size_t token) {
    return token < outline.tokens().size() ? static_cast<std::size_t>(outline.token(token).text.data() - spaced.data())
                                           : text.size();
  };
  const auto end_before = [&](std::size_t token) {
    return token == 0 ? start : begin_of(token - 1) + outline.token(token - 1).text.size();
  };
  for (const Piece& piece : outline.pieces()) {
    const bool is_file = &piece == outline.pieces().data();
    const bool is_first_part = !is_file && &piece - 1 == &outline.parent_of(piece);
    if (is_first_part) syntax.statements.back().body = end_before(piece.begin);
    syntax.statements.push_back({.kind = statement_kind(outline, piece),
                                 .begin = begin_of(piece.begin),
                                 .end = end_before(piece.end),
                                 .body = end_before(piece.end),
                                 .follows = end_before(piece.begin),
                                 .parent = is_file ? std::nullopt : std::optional(piece.parent)});
  }
  return syntax;
}

}  // namespace vfdsim
