#include "tools/builder/prune/named_code.h"

#include <algorithm>

#include "sim/base/text.h"
#include "tools/builder/index/compiled_source.h"

namespace vfdsim {
namespace {

/// The platforms' own ways to move a pin. After preprocessing, an AVR's PORTB is a cast to volatile.
bool writes_pin(const Outline& outline, std::size_t at) {
  const Token& token = outline.token(at);
  if (token.text == "volatile" && outline.token(at - 1).text == "(" && outline.token(at - 2).text == "*")
    return outline.token(outline.closing(at - 3) + 1).is_one_of("= |= &= ^= )");
  if (token.is_one_of("BSRR BRR ODR GPOS GPOC out_w1ts out_w1tc")) return true;
  if (!token.is_name() || outline.token(at + 1).text != "(") return false;
  const std::string name = to_lower(token.text);
  if (!outline.is_free_name(at))
    return name.starts_with("transfer") ||
           (name.starts_with("write") && to_lower(outline.token(at - 2).text).find("spi") != std::string::npos);
  const auto has = [&name](std::string_view word) { return name.find(word) != std::string::npos; };
  return name.starts_with("digitalwrite") || name == "shiftout" || (has("spi_") && (has("trans") || has("write"))) ||
         (has("gpio_") && (has("write") || has("toggle") || has("set_level") || has("setoutput") || has("_put")));
}

/// The last name in the type of the function's parameter, if it has one of that name.
std::optional<std::size_t> parameter_type(const Outline& outline, const Piece* function, std::string_view name) {
  for (std::size_t at = function != nullptr ? function->declared.front().name : 0;
       function != nullptr && at < function->body; ++at) {
    if (outline.token(at).text != name || !outline.token(at + 1).is_one_of(", ) [ =") ||
        outline.token(at - 1).is_one_of("( , ="))
      continue;
    while (outline.token(at - 1).is_one_of("* & const")) --at;
    return at - 1;
  }
  return {};
}

bool is_function_or_class(const Piece& piece) {
  return piece.kind == Piece::Kind::kFunction || piece.kind == Piece::Kind::kClass;
}

}  // namespace

NamedCode::NamedCode(const std::vector<const Outline*>& outlines) {
  for (const Outline* outline : outlines) {
    for (const Piece& piece : outline->pieces()) {
      for (const Piece::Declarator& declarator : piece.declared)
        definitions_.emplace(outline->token(declarator.name).text, Part{outline, &piece});
      if (piece.kind == Piece::Kind::kFunction && !piece.owner.empty())
        definitions_.emplace(piece.owner, Part{outline, &piece});
      // A variable that is given a function's address leads to that function.
      if (piece.kind == Piece::Kind::kSimple && piece.is_statement && outline->token(piece.begin + 1).text == "=")
        definitions_.emplace(outline->token(piece.begin).text, Part{outline, &piece});
    }
  }
}

std::vector<NamedCode::Part> NamedCode::definitions_of(const Outline& outline, std::size_t token) const {
  const Piece* function = outline.around(outline.piece_at(token), Piece::Kind::kFunction);
  const std::string_view name = outline.token(token).text;
  std::vector<Part> locals;
  std::vector<Part> others;
  if (const auto type = parameter_type(outline, function, name); type && *type < token && outline.is_free_name(token))
    return definitions_of(outline, *type);
  bool is_local = false;
  for (auto [entry, end] = definitions_.equal_range(name); entry != end; ++entry) {
    const auto [text, piece] = entry->second;
    const bool is_here = piece->is_statement && text->around(*piece, Piece::Kind::kFunction) == function;
    const bool is_others_member = !piece->owner.empty() && piece->owner != name && outline.is_free_name(token) &&
                                  outline.token(token - 1).text != "::" &&
                                  (function == nullptr || function->owner != piece->owner);
    is_local = is_local || (is_here && !piece->declared.empty());
    if (is_here) locals.push_back(entry->second);
    if (!is_others_member && (!piece->is_statement || piece->declared.empty())) others.push_back(entry->second);
  }
  if (is_local && outline.is_free_name(token)) return locals;
  // Assignments count only for a variable that is declared outside a function.
  const bool is_declared = std::ranges::any_of(others, [](const Part& part) { return !part.piece->is_statement; });
  return is_declared ? others : std::vector<Part>{};
}

std::vector<NamedCode::Part> NamedCode::members_at(const Outline& outline, std::size_t member) const {
  const std::size_t object = member - 2;
  const Piece* function = outline.around(outline.piece_at(member), Piece::Kind::kFunction);
  std::set<std::string_view> types;
  if (outline.token(object).text == "this" && function != nullptr) types.insert(function->owner);
  for (const auto& [text, piece] : definitions_of(outline, object)) {
    for (std::size_t at = piece->begin; !piece->declared.empty() && at < piece->declared.front().name; ++at)
      types.insert(text->token(at).text);
    if (piece->kind == Piece::Kind::kClass) types.insert(text->name_of(*piece));
  }
  std::vector<Part> members = definitions_of(outline, member);
  std::erase_if(members, [&](const Part& part) { return !types.contains(part.piece->owner); });
  return members;
}

std::string NamedCode::value_of(const Outline& outline, std::size_t token) const {
  for (const auto& [own, piece] : definitions_of(outline, token)) {
    for (const auto& [name, value, value_end] : piece->declared) {
      if (own->token(name).text == outline.token(token).text && value_end == value + 1 &&
          own->token(piece->begin).is_one_of("const constexpr static"))
        return std::string(own->token(value).text);
    }
  }
  return std::string(outline.token(token).text);
}

void NamedCode::add_to(LeftOut::Code& code, const Outline& outline, std::size_t begin, std::size_t end) const {
  for (std::size_t at = begin; at < end; ++at) {
    if (outline.token(at - 1).is_one_of("( , { <") && outline.token(at + 1).is_one_of(", ) } >"))
      code.arguments.insert(value_of(outline, at));
  }
  std::set<Part> seen;
  std::vector<Part> waiting;
  const auto follow = [&](const Outline& text, std::size_t first, std::size_t last, bool runs) {
    for (std::size_t at = first; at < last; ++at) {
      if (runs && writes_pin(text, at)) {
        const bool names_pin =
            text.token(at).is_one_of("digitalWrite gpio_set_level") && text.token(at + 3).text == ",";
        code.writes.emplace_back(line_of_token(text.token(at)), names_pin ? value_of(text, at + 2) : "");
      }
      if (!text.token(at).is_name()) continue;
      // Where a member is found, the rest of its object's class does not count.
      if (text.token(at + 1).is_one_of(". ->") && !members_at(text, at + 2).empty()) continue;
      const Piece& own = text.piece_at(at);
      if (own.kind == Piece::Kind::kSimple && !own.declared.empty() && own.declared.front().name == at) continue;
      for (const Part& part : text.is_free_name(at) ? definitions_of(text, at) : members_at(text, at)) {
        // A variable's first value was computed where it was declared, and is not computed again.
        const bool is_earlier_call = !runs && text.token(at + 1).text == "(" &&
                                     part.piece->kind == Piece::Kind::kFunction &&
                                     part.piece->owner != text.token(at).text;
        if (!is_earlier_call && seen.insert(part).second) waiting.push_back(part);
      }
    }
    if (runs) code.may_run.push_back(lines_of_tokens(text, first, last));
  };
  follow(outline, begin, end, true);
  code.may_run.pop_back();  // the dropped lines themselves are not among those that they call
  while (!waiting.empty()) {
    const auto [text, piece] = waiting.back();
    waiting.pop_back();
    follow(*text, piece->begin, piece->end, is_function_or_class(*piece));
  }
}

}  // namespace vfdsim
