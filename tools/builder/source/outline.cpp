#include "tools/builder/source/outline.h"

#include <algorithm>
#include <numeric>

namespace vfdsim {
namespace {

constexpr std::string_view kTakesBrackets =
    "__attribute__ __attribute alignas _Alignas decltype typeof __typeof__ asm __asm __asm__ noexcept throw";
constexpr std::string_view kTypeWords =
    "void bool char short int long float double signed unsigned const volatile struct class union enum auto final";

/// A bracket that is never closed reaches to the end.
std::vector<std::size_t> find_closings(const Tokens& tokens) {
  std::vector<std::size_t> closings(tokens.size());
  std::iota(closings.begin(), closings.end(), 0);
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (tokens[at].is_one_of("( [ {")) {
      open.push_back(at);
      closings[at] = tokens.size() - 1;
    } else if (tokens[at].is_one_of(") ] }") && !open.empty()) {
      closings[open.back()] = at;
      open.pop_back();
    }
  }
  return closings;
}

}  // namespace

/// Each `read_` function adds one piece that begins at `at`, and returns its end, which is at most `limit`.
class Outline::Parser {
 public:
  explicit Parser(Outline& outline) : outline_(outline), pieces_(outline.pieces_) {}

  void read_file() {
    const std::size_t size = outline_.tokens_.size();
    pieces_.push_back({Piece::Kind::kScope, 0, size, 0});
    read_declarations(0, size, 0);
  }

 private:
  using enum Piece::Kind;

  /// What precedes a declaration's body or semicolon.
  struct Head {
    std::size_t end = 0;
    std::size_t parameters = 0;    // the opening bracket
    std::size_t initializers = 0;  // the colon
    std::size_t class_name = 0;
    bool has_class_key = false;
    bool has_value = false;
  };

  const Token& token(std::size_t at) const { return outline_.token(at); }
  bool is(std::size_t at, std::string_view text) const { return token(at).text == text; }
  /// Beyond the token, or the brackets that it opens.
  std::size_t skip(std::size_t at) const { return at < outline_.tokens_.size() ? outline_.closing(at) + 1 : at + 1; }

  std::size_t skip_to(std::size_t at, std::size_t limit, std::string_view words) const {
    while (at < limit && !token(at).is_one_of(words)) at = skip(at);
    return std::min(at, limit);
  }

  std::size_t skip_angles(std::size_t at, std::size_t limit) const {
    int depth = 0;
    do {
      depth += is(at, "<") ? 1 : is(at, ">") ? -1 : is(at, ">>") ? -2 : 0;
      at = skip(at);
    } while (depth > 0 && at < limit && !is(at, ";"));
    return at;
  }

  std::size_t add(Piece::Kind kind, std::size_t at, std::size_t parent, bool is_statement) {
    const std::string_view owner = pieces_[parent].kind == kClass ? outline_.name_of(pieces_[parent]) : "";
    pieces_.push_back({.kind = kind, .begin = at, .parent = parent, .is_statement = is_statement, .owner = owner});
    return pieces_.size() - 1;
  }

  std::size_t close(std::size_t piece, std::size_t end, std::size_t limit) {
    pieces_[piece].end = std::min(end, limit);
    return pieces_[piece].end;
  }

  bool is_too_deep(std::size_t piece) const {
    constexpr int kDeepest = 500;
    int depth = 0;
    for (; piece != 0; piece = pieces_[piece].parent) ++depth;
    return depth > kDeepest;
  }

  void read_declarations(std::size_t at, std::size_t limit, std::size_t parent) {
    while (at < limit && !is_too_deep(parent)) {
      const std::size_t brace = skip_to(at, limit, "{ ; =");
      if (token(at).is_one_of("; : public private protected")) {
        ++at;
      } else if (is(brace, "{") && brace < limit &&
                 (is(at, "namespace") || is(at + 1, "namespace") || (is(at, "extern") && brace == at + 2))) {
        const std::size_t scope = add(kScope, at, parent, false);
        read_declarations(brace + 1, outline_.closing(brace), scope);
        at = close(scope, skip(brace), limit);
      } else {
        at = read_item(at, limit, parent, false);
      }
    }
  }

  Head read_head(std::size_t at, std::size_t limit) const {
    Head head;
    while (is(at, "template") && at < limit) at = skip_angles(at + 1, limit);
    for (bool has_bases = false; at < limit && !is(at, ";"); at = skip(at)) {
      const bool ends_initializer = head.initializers != 0 && !token(at - 1).is_one_of(") }");
      if (is(at, "{") && !head.has_value && !ends_initializer) break;
      if (is(at, "=") && !is(at - 1, "operator")) head.has_value = true;
      if (is(at, "(") && head.parameters == 0 && !token(at - 1).is_one_of(kTakesBrackets)) head.parameters = at;
      if (is(at, ":") && head.parameters != 0) head.initializers = at;
      has_bases = has_bases || token(at).is_one_of(": <");
      if (head.has_class_key && !has_bases && token(at).is_name() && !is(at, "final") && !is(at + 1, "("))
        head.class_name = at;
      if (token(at).is_one_of("struct class union") && !is(at - 1, "enum")) head.has_class_key = true;
    }
    head.end = std::min(at, limit);
    return head;
  }

  std::size_t read_item(std::size_t at, std::size_t limit, std::size_t parent, bool is_statement) {
    const Head head = read_head(at, limit);
    const bool has_body = head.end < limit && is(head.end, "{");
    if (has_body && head.parameters != 0 && !is_statement) return read_function(at, limit, parent, head);
    // `struct tm now {}` names a variable.
    const bool is_class = has_body && head.has_class_key && head.parameters == 0 &&
                          (head.class_name == 0 || token(head.class_name - 1).is_one_of("struct class union ) :: ]"));
    const std::size_t piece = add(is_class ? kClass : kSimple, at, parent, is_statement);
    const std::size_t end = close(piece, skip_to(head.end, limit, ";") + 1, limit);
    if (is_class) {
      pieces_[piece].body = head.end;
      if (head.class_name != 0) pieces_[piece].declared.push_back({head.class_name});
      read_declarators(piece, skip(head.end), true);
      read_declarations(head.end + 1, outline_.closing(head.end), piece);
    } else {
      read_declarators(piece, at, false);
      read_lambdas(piece);
    }
    return end;
  }

  void name_owner(std::size_t piece, std::size_t name) {
    std::size_t before = name - (is(name - 1, "~") ? 2 : 1);
    if (!is(before, "::")) return;
    if (is(--before, ">")) {
      while (before > pieces_[piece].begin && !is(before + 1, "<")) --before;
    }
    pieces_[piece].owner = token(before).text;
  }

  std::size_t read_function(std::size_t at, std::size_t limit, std::size_t parent, const Head& head) {
    const std::size_t piece = add(kFunction, at, parent, false);
    const std::size_t name = std::min(skip_to(at, head.parameters, "operator"), head.parameters - 1);
    pieces_[piece].declared.push_back({name});
    pieces_[piece].body = head.end;
    name_owner(piece, name);
    for (std::size_t mark = head.initializers; mark != 0 && mark < head.end;) {
      const std::size_t initializer = add(kInitializer, mark, piece, false);
      mark = close(initializer, skip(skip_to(mark, head.end, "( {")), head.end);
    }
    return close(piece, read_block(head.end, limit, piece), limit);
  }

  void read_enumerators(std::size_t piece, std::size_t brace) {
    const std::size_t end = outline_.closing(brace);
    for (std::size_t at = brace + 1; at < end; at = skip_to(at, end, ",") + 1) pieces_[piece].declared.push_back({at});
  }

  /// Stops at the first token that shows the piece to be no declaration.
  void read_declarators(std::size_t piece, std::size_t at, bool has_type) {
    const std::size_t end = pieces_[piece].end;
    if (!has_type && (!token(at).is_name() || token(at).is_one_of("return goto delete throw new else friend"))) return;
    if (is(at, "using") && !is(at + 2, "=")) return;
    while (at < end) {
      const bool points_to_function =
          is(at, "(") && is(at + 1, "*") && is(at + 3, ")") && token(at + 4).is_one_of("( [");
      const std::size_t name = points_to_function ? at + 2 : at;
      if (token(at).is_one_of(kTakesBrackets)) {
        at = skip(at + 1);
      } else if (is(at, "<")) {
        at = skip_angles(at, end);
      } else if (is(at, "enum") && is(skip_to(at, end, "{ ; ="), "{")) {
        const std::size_t brace = skip_to(at, end, "{");
        if (const std::size_t tag = skip_to(at, brace, ":") - 1; tag > at) pieces_[piece].declared.push_back({tag});
        read_enumerators(piece, brace);
        has_type = true;
        at = skip(brace);
      } else if (has_type && token(name).is_name() && !token(name).is_one_of(kTypeWords) &&
                 (points_to_function || token(at + 1).is_one_of("; , = [ ( { : __attribute__"))) {
        at = read_declarator(piece, at, name) + 1;
      } else if (token(at).is_name() || token(at).is_one_of(":: * & &&") || is(at - 1, "extern")) {
        has_type = has_type || (token(at).is_name() && !is(at + 1, "::"));
        ++at;
      } else {
        return;
      }
    }
  }

  /// Returns the place of its comma or semicolon.
  std::size_t read_declarator(std::size_t piece, std::size_t at, std::size_t name) {
    const std::size_t end = skip_to(at, pieces_[piece].end, ", ;");
    const std::size_t sign = skip_to(at, end, "=");
    pieces_[piece].declared.push_back({name, sign < end ? sign + 1 : 0, sign < end ? end : 0});
    name_owner(piece, name);
    return end;
  }

  void read_lambdas(std::size_t piece) {
    for (std::size_t at = pieces_[piece].begin; at < pieces_[piece].end;) {
      const bool is_body =
          is(at, "{") && token(at - 1).is_one_of("] ) ( mutable") &&
          std::any_of(&token(at), &token(outline_.closing(at)), [](const Token& inner) { return inner.text == ";"; });
      at = is_body ? read_block(at, pieces_[piece].end, piece) : at + 1;
    }
  }

  std::size_t read_block(std::size_t at, std::size_t limit, std::size_t parent) {
    const std::size_t block = add(kBlock, at, parent, true);
    const std::size_t end = std::min(outline_.closing(at), limit);
    for (std::size_t next = at + 1; next < end;) next = read_statement(next, end, block);
    return close(block, end + 1, limit);
  }

  std::size_t read_statement(std::size_t at, std::size_t limit, std::size_t parent) {
    if (at >= limit || is_too_deep(parent)) return limit;
    if (is(at, "{")) return read_block(at, limit, parent);
    if (is(at, "case") || (token(at).is_name() && is(at + 1, ":")))
      return close(add(kLabel, at, parent, true), skip_to(at, limit, ":") + 1, limit);
    // A missing header's macro may govern a block, as FastLED's EVERY_N_SECONDS(1) does.
    const bool is_macro = token(at).is_name() && is(at + 1, "(") && is(skip(at + 1), "{") && !is(at, "return");
    if (!is_macro && !token(at).is_one_of("if while for switch do try")) return read_item(at, limit, parent, true);
    const std::size_t control = add(kControl, at, parent, true);
    const auto after_condition = [&](std::size_t keyword) { return skip(skip_to(keyword, limit, "(")); };
    std::size_t end = read_statement(token(at).is_one_of("do try") ? at + 1 : after_condition(at), limit, control);
    if (is(at, "do")) end = skip_to(end, limit, ";") + 1;
    if (is(at, "if") && is(end, "else")) end = read_statement(end + 1, limit, control);
    while (is(at, "try") && is(end, "catch") && end < limit) end = read_statement(after_condition(end), limit, control);
    return close(control, end, limit);
  }

  Outline& outline_;
  std::vector<Piece>& pieces_;
};

Outline::Outline(Tokens tokens)
    : tokens_(std::move(tokens)), closings_(find_closings(tokens_)), piece_of_token_(tokens_.size()) {
  Parser(*this).read_file();
  for (std::size_t index = 0; index < pieces_.size(); ++index) {
    for (std::size_t at = pieces_[index].begin; at < pieces_[index].end; ++at) piece_of_token_[at] = index;
  }
}

const Token& Outline::token(std::size_t at) const {
  static constexpr Token kNone;
  return at < tokens_.size() ? tokens_[at] : kNone;
}

const Piece* Outline::around(const Piece& piece, Piece::Kind kind) const {
  if (piece.kind == kind) return &piece;
  return &piece == pieces_.data() ? nullptr : around(parent_of(piece), kind);
}

std::string_view Outline::name_of(const Piece& piece) const {
  return piece.declared.empty() ? "" : token(piece.declared.front().name).text;
}

}  // namespace vfdsim
