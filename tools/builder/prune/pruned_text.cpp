#include "tools/builder/prune/pruned_text.h"

#include <fmt/format.h>

#include <algorithm>

namespace vfdsim {
namespace {

constexpr std::string_view kMark = "vfdsim_left_out();";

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
  if (!dropped_.contains(piece) && make_up_value(token)) return nullptr;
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

bool PrunedText::make_up_value(std::size_t token) {
  if (!is_changed(token)) {
    const auto value =
        foreign_value_at(outline_, token, is_cpp(), language_.first_id + 2 * static_cast<std::int64_t>(token));
    if (!value) return false;
    made_up_.erase(made_up_.lower_bound(value->begin), made_up_.lower_bound(value->end));
    token = made_up_.emplace(value->begin, *value).first->first;
  }
  const auto found = made_up_.find(token);
  if (found == made_up_.end() || found->second.replacements.empty()) return false;
  ForeignValue& value = found->second;
  replace(value.begin, value.end, value.replacements.front());
  value.replacements.erase(value.replacements.begin());
  return true;
}

std::optional<std::size_t> PrunedText::replace_parameter_type(std::size_t token) {
  const Piece& piece = outline_.piece_at(token);
  const bool is_in_head = !piece.is_statement && !piece.declared.empty() && token > piece.declared.front().name &&
                          piece.declared.front().value == 0;
  if (!is_cpp() || !is_in_head || is_changed(token) || !outline_.token(token - 1).is_one_of("( , const")) return {};
  std::size_t name = token + 1;
  while (outline_.token(name).text == "::") name += 2;
  if (outline_.token(name).is_one_of("& *")) ++name;
  if (!outline_.token(name).is_name() || !outline_.token(name + 1).is_one_of(", )")) return {};
  replace(token, name, std::string(kAnyType));
  return name;
}

bool PrunedText::has_made_up_value(const Piece& piece) const {
  return !dropped_.contains(&piece) &&
         std::any_of(made_up_.lower_bound(piece.begin), made_up_.lower_bound(piece.end), [&](const auto& value) {
           return &outline_.piece_at(value.first) == &piece && is_there(value.first);
         });
}

std::optional<std::size_t> PrunedText::made_up_value_in(const Piece& piece, std::size_t near) const {
  std::optional<std::size_t> nearest;
  for (auto value = made_up_.lower_bound(piece.begin); value != made_up_.lower_bound(piece.end); ++value) {
    if (&outline_.piece_at(value->first) == &piece && !value->second.replacements.empty() &&
        (!nearest || value->first <= near))
      nearest = value->first;
  }
  return dropped_.contains(&piece) ? std::nullopt : nearest;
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
  if (!returns || function == nullptr) return std::string(kMark);
  const char* value = is_in_lambda || !returns_value(outline_, *function) ? "" : language_.is_cpp ? "{}" : "0";
  return fmt::format("{{ {} return {}; }}", kMark, value);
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

std::vector<PrunedText::Change> PrunedText::changes() const {
  std::vector<Change> all;
  all.reserve(dropped_.size() + made_up_.size());
  for (const Piece* piece : dropped_) all.push_back({piece->begin, piece->end});
  for (const auto& [begin, value] : made_up_) all.push_back({begin, value.end, value.name});
  std::ranges::stable_sort(
      all, [](const Change& a, const Change& b) { return std::pair(a.begin, b.end) < std::pair(b.begin, a.end); });
  std::vector<Change> outermost;
  for (const Change& change : all) {
    if (outermost.empty() || change.begin >= outermost.back().end) outermost.push_back(change);
  }
  return outermost;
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
    // The declarations get a file of their own, so that their code is never taken for the user's.
    if (at == 0 && std::ranges::any_of(replacements_, [](const auto& replacement) { return replacement.has_value(); }))
      text +=
          fmt::format("\n# 1 \"<vfdsim>\"\n{}\n# {} \"{}\"\n", language_.declarations, tokens[0].line, tokens[0].file);
    needs_marker =
        needs_marker || has_more_than_space || (at > 0 && tokens[at - 1].text.find('\n') != std::string_view::npos);
    if (is_probe)
      text += std::exchange(needs_marker, false) ? fmt::format("\n# {} \"{}\"\n", at + 1, kProbeFile) : "\n";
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

std::size_t PrunedText::end_of_loss(const Change& change) const {
  const Piece& piece = outline().piece_at(change.begin);
  std::size_t end = change.end;
  while (piece.kind == Piece::Kind::kLabel && end < outline().parent_of(piece).end &&
         outline().token(end).text != "break")
    end = outline().closing(end) + 1;
  return end;
}

}  // namespace vfdsim
