#include "tools/builder/prune/pruned_unit.h"

#include <algorithm>

namespace vfdsim {

PrunedUnit::PrunedUnit(PrunedText text, bool misses_headers, bool platform_may_lack)
    : text_(std::move(text)), outline_(text_.outline()), blame_(text_, misses_headers, platform_may_lack) {}

bool PrunedUnit::drop_failing(const std::vector<CompilerError>& errors, const Reach& reach) {
  const std::size_t before = changes_;
  std::set<std::size_t> tried;  // tokens that were changed before this round, and fail all the same
  for (const CompilerError& error : errors) {
    if (error.token < outline_.tokens().size() && text_.is_changed(error.token)) tried.insert(error.token);
  }
  for (CompilerError error : errors) {
    if (error.token >= outline_.tokens().size()) continue;
    // An older GCC puts an unknown name's error at the end of its expression.
    const Piece& piece = outline_.piece_at(error.token);
    for (std::size_t at = error.token + 1; !error.name.empty() && at-- > piece.begin;) {
      if (outline_.token(at).text != error.name) continue;
      error.token = at;
      break;
    }
    const bool is_dealt_with =
        text_.is_changed(error.token) && (tried.erase(error.token) == 0 || !text_.is_there(error.token));
    if (is_dealt_with || !blame_.explains(error)) continue;
    drop_around(error.token, reach);
    if (error.kind != CompilerError::Kind::kUnknownName) continue;
    blame_.lose(error.name);
    // The compiler reports a name only once in a function.
    const Piece* function = outline_.around(piece, Piece::Kind::kFunction);
    if (function != nullptr && !is_declared_in(error.name, function->begin, function->end))
      drop_uses(error.name, error.token, function->end, reach);
  }
  return changes_ > before;
}

bool PrunedUnit::drop_undefined(const UndefinedSymbol& symbol, bool is_dropped, const Reach& reach) {
  const std::size_t before = changes_;
  const std::size_t size = outline_.tokens().size();
  const std::string_view name = symbol.name.empty() ? symbol.owner : symbol.name;
  const auto is_it = [&](const Piece::Declarator& declarator) { return outline_.token(declarator.name).text == name; };
  bool is_declared = false;
  for (const Piece& piece : outline_.pieces()) {
    const bool is_of_that_class = symbol.name.empty() || piece.owner == symbol.owner || piece.owner.empty();
    const bool is_constructor =
        name == piece.owner && piece.kind == Piece::Kind::kSimple &&
        (outline_.token(piece.begin).text == name || outline_.token(piece.begin + 1).text == name);
    if (piece.is_statement || !is_of_that_class || (!is_constructor && std::ranges::none_of(piece.declared, is_it)))
      continue;
    is_declared = true;
    if (is_dropped && !text_.is_changed(piece.begin)) drop(piece, reach);
  }
  // C calls what is not declared, and so finds no fault.
  for (std::size_t at = 0; !text_.is_cpp() && at < size; ++at) {
    const bool is_use = outline_.is_free_name(at) && outline_.token(at).text == name && !text_.is_changed(at);
    if (is_use && (is_dropped || (!is_declared && blame_.may_be_foreign(at)))) drop_around(at, reach);
  }
  return changes_ > before;
}

void PrunedUnit::drop_around(std::size_t token, const Reach& reach) {
  const bool was_changed = text_.is_changed(token);
  const Piece* dropped = text_.drop_around(token);
  if (dropped != nullptr || was_changed != text_.is_changed(token)) ++changes_;
  if (dropped != nullptr) follow_loss(*dropped, reach);
}

void PrunedUnit::drop(const Piece& piece, const Reach& reach) {
  text_.drop(piece);
  ++changes_;
  follow_loss(piece, reach);
}

void PrunedUnit::follow_loss(const Piece& piece, const Reach& reach) {
  for (const Piece::Declarator& declarator : piece.declared) {
    const std::string_view name = outline_.token(declarator.name).text;
    blame_.lose(name);
    // Here the name must not come to mean an outer one.
    if (piece.is_statement) drop_uses(name, piece.end, outline_.parent_of(piece).end, reach);
  }
  if (!piece.owner.empty()) blame_.lose(piece.owner);
  if (piece.is_statement) drop_endless_wait(piece, reach);
  if (piece.kind == Piece::Kind::kSimple) drop_crippled_class(piece, reach);
  if (piece.kind != Piece::Kind::kClass || piece.declared.empty()) return;
  for (const Piece& member : outline_.pieces()) {
    if (member.owner == outline_.name_of(piece) && !text_.is_changed(member.begin)) text_.drop(member);
  }
}

void PrunedUnit::drop_uses(std::string_view name, std::size_t begin, std::size_t end, const Reach& reach) {
  for (std::size_t at = begin; at < end; ++at) {
    if (outline_.token(at).text == name && outline_.is_free_name(at) && outline_.token(at - 1).text != "::" &&
        !text_.is_changed(at))
      drop_around(at, reach);
  }
}

/// A web server that has lost its socket would only pretend to work. A class that can reach the display stays, and so
/// does a plain record.
void PrunedUnit::drop_crippled_class(const Piece& member, const Reach& reach) {
  const Piece& owner = outline_.parent_of(member);
  const auto is_method = [this](const Piece& piece) {
    return !piece.declared.empty() && outline_.token(piece.declared.front().name + 1).text == "(";
  };
  if (owner.kind != Piece::Kind::kClass || member.declared.empty() || is_method(member) ||
      reach.includes_class(outline_.name_of(owner)) || text_.is_changed(owner.begin))
    return;
  const auto is_its_method = [&](const Piece& piece) {
    return &outline_.parent_of(piece) == &owner && is_method(piece);
  };
  if (std::ranges::any_of(outline_.pieces(), is_its_method)) drop(owner, reach);
}

/// A loop that only waited for what is now dropped would never end.
void PrunedUnit::drop_endless_wait(const Piece& statement, const Reach& reach) {
  const Piece* loop = outline_.around(outline_.parent_of(statement), Piece::Kind::kControl);
  while (loop != nullptr && !outline_.token(loop->begin).is_one_of("while for do"))
    loop = outline_.around(outline_.parent_of(*loop), Piece::Kind::kControl);
  if (loop != nullptr && !text_.is_changed(loop->begin) && !reach.includes(outline_, *loop) &&
      loses_its_way_out(*loop, statement))
    drop(*loop, reach);
}

bool PrunedUnit::loses_its_way_out(const Piece& loop, const Piece& statement) const {
  std::set<std::string_view> in_condition;
  for (std::size_t at = loop.begin; at < loop.end; ++at) {
    if (&outline_.piece_at(at) == &loop && outline_.is_free_name(at)) in_condition.insert(outline_.token(at).text);
  }
  // A task's loop that has lost a `return` on some error goes on, so that it still takes its turns.
  const Piece* function = outline_.around(loop, Piece::Kind::kFunction);
  const bool ends_function = function != nullptr && loop.end + 1 == function->end;
  for (std::size_t at = statement.begin; at < statement.end; ++at) {
    const Token& token = outline_.token(at);
    if (token.text == "break" && outline_.token(statement.begin).text == "if" && !ends_function) return true;
    if (in_condition.contains(token.text) && outline_.is_free_name(at) && outline_.token(at + 1).text == "=")
      return true;
  }
  return false;
}

/// Also as a parameter, or in the head of a `for`.
bool PrunedUnit::is_declared_in(std::string_view name, std::size_t begin, std::size_t end) const {
  for (std::size_t at = begin; at < end; ++at) {
    const Token& before = outline_.token(at - 1);
    if (outline_.token(at).text == name && !text_.is_changed(at) && before.is_name() &&
        !before.is_one_of("return else case new const static struct delete do") &&
        outline_.token(at + 1).is_one_of("= ; , ) [ :"))
      return true;
  }
  return false;
}

}  // namespace vfdsim
