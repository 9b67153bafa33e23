#include "tools/builder/index/compiled_source.h"

#include <algorithm>
#include <filesystem>

namespace vfdsim {
namespace {

bool is_loop(const Outline& outline, const Piece& piece) {
  return piece.kind == Piece::Kind::kControl && outline.token(piece.begin).is_one_of("for while do");
}

/// The declaration that a name in `function` means: the function's own, or else any outside a function.
std::pair<std::size_t, std::size_t> declaration_of(const Outline& outline, const Piece& function,
                                                   std::string_view name) {
  for (std::size_t at = function.begin; at < function.end; ++at) {
    if (outline.token(at).text != name || !outline.token(at + 1).is_one_of("= ; , ) [ {")) continue;
    std::size_t begin = at;
    while (outline.token(begin - 1).is_name() || outline.token(begin - 1).is_one_of("* & ::")) --begin;
    const bool has_type =
        begin < at && outline.token(begin).is_name() && !outline.token(begin).is_one_of("return else do");
    if (has_type) return {begin, at};
  }
  for (const Piece& piece : outline.pieces()) {
    const bool is_outside = piece.kind == Piece::Kind::kSimple &&
                            (!piece.is_statement || (function.begin < piece.begin && piece.end < function.end));
    for (const Piece::Declarator& declarator : piece.declared) {
      if (is_outside && outline.token(declarator.name).text == name) return {piece.begin, piece.declared.front().name};
    }
  }
  return {};
}

/// `depth` bounds how far a type's name, or a function's, is followed.
bool has_effect(const Outline& outline, const Piece& function, std::size_t begin, std::size_t end, int depth) {
  for (std::size_t at = begin; at < end; ++at) {
    const Token& token = outline.token(at);
    if (token.is_one_of("volatile __volatile __volatile__ asm __asm __asm__")) return true;
    if (depth == 0 || !token.is_name()) continue;
    const auto [type, name] = declaration_of(outline, function, token.text);
    if (has_effect(outline, function, type, name, depth - 1)) return true;
    for (const Piece& called : outline.pieces()) {
      if (called.kind == Piece::Kind::kFunction && outline.name_of(called) == token.text &&
          has_effect(outline, called, called.body, called.end, depth - 1))
        return true;
    }
  }
  return false;
}

/// Whether its condition is missing or a constant that holds, and nothing in it jumps out.
bool is_endless(const Outline& outline, const Piece& loop) {
  const bool is_do = outline.token(loop.begin).text == "do";
  const std::size_t closing = is_do ? loop.end - 2 : outline.closing(loop.begin + 1);
  const bool always_holds =
      outline.token(loop.begin).text == "for"
          ? std::adjacent_find(&outline.token(loop.begin), &outline.token(closing),
                               [](const Token& a, const Token& b) { return a.text == ";" && b.text == ";"; }) !=
                &outline.token(closing)
          : outline.token(closing - 1).is_one_of("1 1U 1u true") && outline.token(closing - 2).text == "(";
  for (std::size_t at = loop.begin; always_holds && at < loop.end; ++at) {
    if (outline.token(at).is_one_of("return goto")) return false;
    if (outline.token(at).text != "break") continue;
    const Piece* left = &outline.piece_at(at);
    while (left != &loop && !is_loop(outline, *left) && outline.token(left->begin).text != "switch")
      left = &outline.parent_of(*left);
    if (left == &loop) return false;
  }
  return always_holds;
}

std::string joined_tokens(const Outline& outline, std::size_t begin, std::size_t end) {
  std::string text;
  for (std::size_t at = begin; at < end; ++at) text.append(at == begin ? "" : " ").append(outline.token(at).text);
  return text;
}

}  // namespace

SourceLine line_of_token(const Token& token) {
  return {std::filesystem::path(unescaped_file(token.file)).lexically_normal(), token.line};
}

LineRange lines_of_tokens(const Outline& outline, std::size_t begin, std::size_t end) {
  const SourceLine first = line_of_token(outline.token(begin));
  return {first.file, first.line, outline.token(end - 1).line};
}

void CompiledSource::add(std::string preprocessed, const std::function<bool(const std::string& file)>& is_users) {
  const Outline& outline =
      outlines_.emplace_back(tokens_of_preprocessed(texts_.emplace_back(std::move(preprocessed)), is_users));
  std::string file;
  for (std::size_t at = 0; at < outline.tokens().size(); ++at) {
    const Token& token = outline.token(at);
    const bool is_new_file = token.file != outline.token(at - 1).file;
    if (is_new_file) file = line_of_token(token).file;
    if (is_new_file || token.line != outline.token(at - 1).line)
      lines_.try_emplace({file, token.line}, Position{&outline, at});
  }
}

const CompiledSource::Position* CompiledSource::find(const SourceLine& place) const {
  const auto found = lines_.find({place.file, place.line});
  return found == lines_.end() ? nullptr : &found->second;
}

/// Only the line is known, so every loop that touches it must have an effect.
bool CompiledSource::loop_has_effect(const SourceLine& place) const {
  constexpr int kDepth = 3;
  const Position* position = find(place);
  if (position == nullptr) return false;
  const Outline& outline = *position->outline;
  std::vector<const Piece*> loops;
  const Piece* function = nullptr;
  for (std::size_t at = position->token; outline.token(at).line == place.line; ++at) {
    const Piece* loop = &outline.piece_at(at);
    while (loop->is_statement && !is_loop(outline, *loop)) loop = &outline.parent_of(*loop);
    if (loop->is_statement) loops.push_back(loop);
    if (loop->kind == Piece::Kind::kFunction) function = loop;
  }
  // With no loop there, the line lies in a function that a loop calls.
  if (loops.empty() && function != nullptr) loops = {function};
  return !loops.empty() && std::ranges::all_of(loops, [&](const Piece* loop) {
    const Piece* around = outline.around(*loop, Piece::Kind::kFunction);
    return has_effect(outline, around != nullptr ? *around : *loop, loop->begin, loop->end, kDepth);
  });
}

std::vector<LineRange> CompiledSource::endless_loops() const {
  std::vector<LineRange> loops;
  for (const Outline& outline : outlines_) {
    for (const Piece& piece : outline.pieces()) {
      if (is_loop(outline, piece) && is_endless(outline, piece))
        loops.push_back(lines_of_tokens(outline, piece.begin, piece.end));
    }
  }
  return loops;
}

/// For a method that is its object. For a function it is the name with the pin, which comes before the level.
std::string CompiledSource::subject_of_call(const SourceLine& place, std::string_view callee, int earlier) const {
  constexpr std::size_t kMostArgumentsOfAPinCall = 3;
  const Position* position = find(place);
  if (position == nullptr) return "";
  const Outline& outline = *position->outline;
  for (std::size_t at = position->token; outline.token(at).line == place.line; ++at) {
    if (outline.token(at).text != callee || outline.token(at + 1).text != "(" || earlier-- > 0) continue;
    if (!outline.is_free_name(at)) return std::string(outline.token(at - 2).text);
    std::vector<std::size_t> ends;
    for (std::size_t next = at + 2; next < outline.closing(at + 1); next = outline.closing(next) + 1) {
      if (outline.token(next).text == ",") ends.push_back(next);
    }
    if (ends.empty()) return joined_tokens(outline, at, outline.closing(at + 1));
    return joined_tokens(outline, at, ends.size() < kMostArgumentsOfAPinCall ? ends.back() : ends.front());
  }
  return "";
}

}  // namespace vfdsim
