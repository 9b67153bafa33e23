#include "tools/builder/prune/reach.h"

#include <algorithm>

#include "sim/base/text.h"

namespace vfdsim {
namespace {

/// The platforms' own ways to a pin. An AVR's PORTB is a cast to volatile by now.
bool moves_pin(const Outline& outline, std::size_t at) {
  const Token& token = outline.token(at);
  if (token.text == "volatile") return outline.token(at - 1).text == "(" && outline.token(at - 2).text == "*";
  if (token.is_one_of("BSRR BRR ODR GPOS GPOC out_w1ts out_w1tc SPIClass")) return true;
  if (!token.is_name() || !outline.token(at + 1).is_one_of("( . ->")) return false;
  const std::string name = to_lower(token.text);
  if (name.starts_with("digitalwrite") || name == "shiftout") return true;
  const std::vector<std::string_view> parts = split(name, '_');
  return name.find("read") == std::string::npos &&
         std::ranges::any_of(parts, [](std::string_view part) { return Token{part}.is_one_of("spi spi1 gpio"); });
}

bool is_assigned(const Outline& outline, std::size_t at) {
  if (outline.token(at - 1).text == "&" && outline.token(at - 2).is_one_of("( ,")) return true;
  if (outline.token(at - 1).text == "(" &&
      outline.token(at - 2).is_one_of("sprintf snprintf strftime strcpy strncpy strcat strncat memcpy memset"))
    return true;
  std::size_t next = at + 1;
  while (outline.token(next).is_one_of("[ . ->"))
    next = outline.token(next).text == "[" ? outline.closing(next) + 1 : next + 2;
  return outline.token(next).is_one_of("= += -= |= &= ++ --");
}

}  // namespace

Reach::Reach(const std::vector<const Outline*>& outlines) {
  std::size_t before = 0;
  do {
    before = names_.size() + methods_.size();
    for (const Outline* outline : outlines) spread(*outline);
  } while (before != names_.size() + methods_.size());
  for (const Outline* outline : outlines) note_what_is_read(*outline);
}

bool Reach::includes(const Outline& outline, const Piece& piece) const {
  const Piece* function = outline.around(piece, Piece::Kind::kFunction);
  const std::string_view owner = function != nullptr ? function->owner : "";
  // That a method belongs to a class which can, says nothing of the method.
  for (std::size_t at = piece.kind == Piece::Kind::kFunction ? piece.declared.front().name + 1 : piece.begin;
       at < piece.end; ++at) {
    const std::string_view word = outline.token(at).text;
    if (moves_pin(outline, at) ||
        (outline.is_free_name(at) && (names_.contains(word) || methods_.contains({owner, word}))))
      return true;
  }
  return false;
}

void Reach::spread(const Outline& outline) {
  for (const Piece& piece : outline.pieces()) {
    const bool is_function = piece.kind == Piece::Kind::kFunction;
    if ((!is_function && piece.kind != Piece::Kind::kClass) || piece.declared.empty() || !includes(outline, piece))
      continue;
    const std::string_view name = outline.name_of(piece);
    if (is_function && piece.owner.empty()) {
      names_.insert(name);
      continue;
    }
    if (is_function) methods_.emplace(piece.owner, name);
    names_.insert(is_function ? piece.owner : name);
    classes_.insert(is_function ? piece.owner : name);
  }
  // `Panel& panel`, be it a variable, a member or a parameter.
  for (std::size_t at = 0; at < outline.tokens().size(); ++at) {
    if (!classes_.contains(outline.token(at).text) && outline.token(at).text != "SPIClass") continue;
    std::size_t name = at + 1;
    if (outline.token(name).text == "<") {
      while (name < outline.tokens().size() && !outline.token(name - 1).is_one_of("> ;")) ++name;
    }
    while (outline.token(name).is_one_of("* & const")) ++name;
    if (outline.token(name).is_name()) names_.insert(outline.token(name).text);
  }
}

void Reach::note_what_is_read(const Outline& outline) {
  for (const Piece& piece : outline.pieces()) {
    if (piece.kind != Piece::Kind::kFunction || !includes(outline, piece)) continue;
    for (std::size_t at = piece.body; at < piece.end; ++at) {
      if (outline.is_free_name(at) && !is_assigned(outline, at)) read_.insert(outline.token(at).text);
    }
  }
}

LeftOut::Effect Reach::effect_of(const Outline& outline, const Piece& piece) const {
  if (includes(outline, piece)) return LeftOut::Effect::kCallsDisplay;
  for (std::size_t at = piece.begin; piece.is_statement && at < piece.end; ++at) {
    if (outline.is_free_name(at) && is_assigned(outline, at) && read_.contains(outline.token(at).text))
      return LeftOut::Effect::kGivesValue;
  }
  return LeftOut::Effect::kNoneSeen;
}

}  // namespace vfdsim
