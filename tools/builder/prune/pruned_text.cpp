#include "tools/builder/prune/pruned_text.h"

#include <fmt/format.h>

#include <algorithm>

namespace vfdsim {
namespace {

bool holds_any(const Outline& outline, std::size_t begin, std::size_t end, std::string_view words) {
  for (std::size_t at = begin; at < end; ++at) {
    if (outline.token(at).is_one_of(words)) return true;
  }
  return false;
}

/// Constructors and destructors return nothing either.
bool returns_value(const Outline& outline, const Piece& function) {
  const std::size_t name = function.declared.front().name;
  if (outline.token(name).text == function.owner) return false;
  return !holds_any(outline, function.begin, name, "void") || holds_any(outline, function.begin, name, "*");
}

}  // namespace

PrunedText::PrunedText(std::string_view text, Tokens users_tokens, Language language)
    : text_(text),
      outline_(std::move(users_tokens)),
      language_(std::move(language)),
      replacements_(outline_.tokens().size()) {}

const Piece* PrunedText::drop_around(std::size_t token) {
  const Piece* piece = &outline_.piece_at(token);
  if (!is_changed(token) && drop_value(*piece, token)) return nullptr;
  // What stands for a dropped piece has failed too.
  if (dropped_.contains(piece)) {
    do {
      piece = &outline_.parent_of(*piece);
    } while (piece->kind == Piece::Kind::kBlock || piece->kind == Piece::Kind::kControl);
  }
  if (piece->kind == Piece::Kind::kBlock) piece = &outline_.parent_of(*piece);
  if (piece->kind == Piece::Kind::kScope) return nullptr;
  drop(*piece);
  return piece;
}

/// `int hour = ntp.getHours();` leaves the variable, as 0, so that the code which shows it still runs. A constant or a
/// pointer would be made up, and goes.
bool PrunedText::drop_value(const Piece& piece, std::size_t token) {
  if (piece.kind != Piece::Kind::kSimple || !piece.is_statement || piece.declared.empty()) return false;
  if (holds_any(outline_, piece.begin, piece.declared.front().name, "auto constexpr static")) return false;
  for (const auto& [name, value, value_end] : piece.declared) {
    if (token < value || token >= value_end) continue;
    const bool is_pointer = holds_any(outline_, name - 2, name, "* &");
    const bool lacks_size = outline_.token(name + 1).text == "[" && outline_.token(name + 2).text == "]";
    if (is_pointer || lacks_size || !holds_any(outline_, value, value_end, "( [ . ->")) return false;
    replace(value, value_end, language_.is_cpp ? "{}" : "{0}");
    replace(piece.end - 1, piece.end, "; " + language_.mark);
    emptied_.insert(&piece);
    return true;
  }
  return false;
}

void PrunedText::drop(const Piece& piece) {
  dropped_.insert(&piece);
  if (piece.kind == Piece::Kind::kInitializer) return drop_initializer(piece);
  replace(piece.begin, piece.end, stand_in_for(piece));
}

std::string PrunedText::stand_in_for(const Piece& piece) const {
  if (!piece.is_statement) return "";
  if (piece.kind == Piece::Kind::kLabel) return ";";
  const Piece& parent = outline_.parent_of(piece);
  const Piece* function = outline_.around(piece, Piece::Kind::kFunction);
  const bool is_in_lambda = outline_.around(parent, Piece::Kind::kSimple) != nullptr;
  const bool is_last = function != nullptr && piece.end + 1 == function->end;
  const bool returns = outline_.token(piece.begin).text == "return" ||
                       (is_last && holds_any(outline_, piece.begin, piece.end, "return"));
  if (!returns || function == nullptr) return language_.mark;
  const char* value = is_in_lambda || !returns_value(outline_, *function) ? "" : language_.is_cpp ? "{}" : "0";
  return fmt::format("{{ {} return {}; }}", language_.mark, value);
}

void PrunedText::drop_initializer(const Piece& piece) {
  replace(piece.begin, piece.end, "");
  for (const Piece* other = &outline_.parent_of(piece) + 1; other->kind == Piece::Kind::kInitializer; ++other) {
    if (dropped_.contains(other)) continue;
    replacements_[other->begin] = ":";
    return;
  }
}

void PrunedText::replace(std::size_t begin, std::size_t end, std::string text) {
  for (std::size_t at = begin; at < end; ++at) replacements_[at] = "";
  if (begin < end) replacements_[begin] = std::move(text);
}

std::vector<const Piece*> PrunedText::changed_pieces() const {
  std::vector<const Piece*> pieces;
  std::size_t covered = 0;
  for (const Piece& piece : outline_.pieces()) {
    if (piece.begin < covered || (!dropped_.contains(&piece) && !emptied_.contains(&piece))) continue;
    pieces.push_back(&piece);
    covered = piece.end;
  }
  return pieces;
}

/// White space, line markers, and the text of the platform's headers.
std::string_view PrunedText::gap_before(std::size_t token) const {
  const Tokens& tokens = outline_.tokens();
  return {token == 0 ? text_.data() : tokens[token - 1].text.end(),
          token == tokens.size() ? text_.end() : tokens[token].text.data()};
}

std::string PrunedText::render(bool is_probe) const {
  const Tokens& tokens = outline_.tokens();
  std::string text;
  bool needs_marker = true;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const std::string_view gap = gap_before(at);
    const bool has_more_than_space = gap.find('#') != std::string_view::npos;
    if (!is_probe || has_more_than_space) text += gap;
    needs_marker =
        needs_marker || has_more_than_space || (at > 0 && tokens[at - 1].text.find('\n') != std::string_view::npos);
    if (is_probe)
      text += std::exchange(needs_marker, false) ? fmt::format("\n# {} \"{}\"\n", at + 1, kProbeFile) : "\n";
    if (at == 0 && !changed_pieces().empty()) text += language_.mark_declaration;
    if (const std::optional<std::string>& replacement = replacements_[at]) {
      text += ' ' + *replacement;
      if (!is_probe) text.append(std::ranges::count(tokens[at].text, '\n'), '\n');
    } else {
      text += tokens[at].text;
    }
  }
  return text.append(gap_before(tokens.size()));
}

bool PrunedText::platform_knows(std::string_view word) const {
  if (platform_words_.empty()) {
    for (const Token& token : tokens_of_source(language_.precompiled)) platform_words_.insert(token.text);
    for (std::size_t at = 0; at <= outline_.tokens().size(); ++at) {
      for (const Token& token : tokens_of_source(gap_before(at))) platform_words_.insert(token.text);
    }
  }
  return platform_words_.contains(word) ||
         Token{word}.is_one_of(
             "break case class continue default delete do else for goto if new private protected public "
             "return sizeof static struct switch this virtual while");
}

}  // namespace vfdsim
