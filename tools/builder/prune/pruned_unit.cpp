#include "tools/builder/prune/pruned_unit.h"

#include <algorithm>

namespace vfdsim {

PrunedUnit::PrunedUnit(PrunedText text, bool misses_headers, bool platform_may_lack)
    : text_(std::move(text)), outline_(text_.outline()), blame_(text_, misses_headers, platform_may_lack) {}

bool PrunedUnit::drop_failing(const std::vector<CompilerError>& errors, const NamedCode& names) {
  const std::size_t before = changes_;
  // An error in a statement that was changed before this round means that the change does not fit.
  std::set<const Piece*> tried;
  for (const PrunedText::Change& change : text_.changes()) tried.insert(&outline_.piece_at(change.begin));
  std::set<const Piece*> changed_now;
  for (CompilerError error : errors) {
    if (error.token >= outline_.tokens().size()) continue;
    // An older GCC puts an unknown name's error at the end of its expression.
    const Piece& piece = outline_.piece_at(error.token);
    for (std::size_t at = error.token + 1; !error.name.empty() && at-- > piece.begin;) {
      if (outline_.token(at).text != error.name) continue;
      error.token = at;
      break;
    }
    if (!piece.is_statement && changed_now.contains(&piece)) continue;
    const bool is_new_name = !text_.is_changed(error.token) && outline_.token(error.token).text == error.name;
    if (!is_new_name) {
      const bool is_dealt_with = changed_now.contains(&piece) ||
                                 (text_.is_changed(error.token) && !tried.contains(&piece)) ||
                                 (text_.has_made_up_value(piece) && !tried.contains(&piece));
      if (is_dealt_with) continue;
      error.token = text_.made_up_value_in(piece, error.token).value_or(error.token);
      if (text_.is_changed(error.token) && !text_.is_there(error.token) && !text_.has_made_up_value(piece)) continue;
    }
    if (!blame_.explains(error)) continue;
    changed_now.insert(&piece);
    // After its last replacement has failed, the statement goes.
    if (!is_new_name && text_.has_made_up_value(piece) && !text_.made_up_value_in(piece, error.token)) {
      drop(piece, names);
      continue;
    }
    drop_around(error.token, names);
    if (error.kind != CompilerError::Kind::kUnknownName) continue;
    blame_.lose(error.name);
    // The compiler reports a name only once in a function.
    const Piece* function = outline_.around(piece, Piece::Kind::kFunction);
    if (function != nullptr && !is_declared_in(error.name, function->begin, function->end))
      drop_uses(error.name, error.token, function->end, names);
  }
  return changes_ > before;
}

bool PrunedUnit::drop_undefined(const UndefinedSymbol& symbol, bool is_dropped, const NamedCode& names) {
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
    if (is_dropped && !text_.is_changed(piece.begin)) drop(piece, names);
  }
  // C calls what is not declared, and so finds no fault.
  for (std::size_t at = 0; !text_.is_cpp() && at < size; ++at) {
    const bool is_use = outline_.is_free_name(at) && outline_.token(at).text == name && !text_.is_changed(at);
    if (is_use && (is_dropped || (!is_declared && blame_.may_be_foreign(at)))) drop_around(at, names);
  }
  return changes_ > before;
}

void PrunedUnit::drop_around(std::size_t token, const NamedCode& names) {
  // The compiler may complain of a function's name before it comes to the parameter's type.
  const Piece& piece = outline_.piece_at(token);
  bool is_kept = keep_function(token, names);
  for (std::size_t at = piece.begin; !piece.is_statement && at < (piece.body != 0 ? piece.body : piece.end); ++at)
    is_kept = (blame_.is_lost(outline_.token(at).text) && keep_function(at, names)) || is_kept;
  if (is_kept) return;
  const Piece* dropped = text_.drop_around(token);
  if (dropped != nullptr || text_.is_changed(token)) ++changes_;
  if (dropped != nullptr) follow_loss(*dropped, names);
}

void PrunedUnit::drop(const Piece& piece, const NamedCode& names) {
  text_.drop(piece);
  ++changes_;
  follow_loss(piece, names);
}

void PrunedUnit::follow_loss(const Piece& piece, const NamedCode& names) {
  // A template outlives one of its specialisations.
  if (piece.kind == Piece::Kind::kClass && !piece.declared.empty() &&
      outline_.token(piece.declared.front().name + 1).text == "<")
    return;
  for (const Piece::Declarator& declarator : piece.declared) {
    const std::string_view name = outline_.token(declarator.name).text;
    blame_.lose(name);
    // Here the name must not come to mean an outer one.
    if (piece.is_statement) drop_uses(name, piece.end, outline_.parent_of(piece).end, names);
  }
  if (!piece.owner.empty()) blame_.lose(piece.owner);
  if (piece.kind == Piece::Kind::kSimple) drop_crippled_class(piece, names);
  if (piece.kind != Piece::Kind::kClass || piece.declared.empty()) return;
  for (const Piece& member : outline_.pieces()) {
    if (member.owner == outline_.name_of(piece) && !text_.is_changed(member.begin)) text_.drop(member);
  }
}

void PrunedUnit::drop_uses(std::string_view name, std::size_t begin, std::size_t end, const NamedCode& names) {
  for (std::size_t at = begin; at < end; ++at) {
    if (outline_.token(at).text == name && outline_.is_free_name(at) && outline_.token(at - 1).text != "::" &&
        !text_.is_changed(at))
      drop_around(at, names);
  }
}

/// A web server that has lost its socket would only pretend to work. A class that can reach the display stays, and so
/// does a plain record.
void PrunedUnit::drop_crippled_class(const Piece& member, const NamedCode& names) {
  const Piece& owner = outline_.parent_of(member);
  const auto is_method = [this](const Piece& piece) {
    return !piece.declared.empty() && outline_.token(piece.declared.front().name + 1).text == "(";
  };
  if (owner.kind != Piece::Kind::kClass || member.declared.empty() || is_method(member) ||
      text_.is_changed(owner.begin))
    return;
  const auto is_its_method = [&](const Piece& piece) {
    return &outline_.parent_of(piece) == &owner && is_method(piece);
  };
  LeftOut::Code code;
  names.add_to(code, outline_, owner.begin, owner.end);
  if (code.writes.empty() && std::ranges::any_of(outline_.pieces(), is_its_method)) drop(owner, names);
}

/// A function whose parameter has an unknown type still runs, with values made up wherever it uses that parameter.
bool PrunedUnit::keep_function(std::size_t type, const NamedCode& names) {
  const std::optional<std::size_t> parameter = text_.replace_parameter_type(type);
  if (!parameter) return false;
  ++changes_;
  const Piece& function = outline_.piece_at(type);
  drop_uses(outline_.token(*parameter).text, *parameter + 1, function.end, names);
  return true;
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
