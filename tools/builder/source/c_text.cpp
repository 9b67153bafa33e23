#include "sim/mcu/source/source_text.h"
#include "tools/builder/source/tokens.h"

namespace vfdsim::mend {
namespace {

class CParser {
 public:
  explicit CParser(std::string_view text) : text_(text), tokens_(tokens_of_source(text)) {
    std::erase_if(tokens_, [](const Token& token) { return token.text.starts_with('#'); });
  }

  std::vector<Statement> parse() {
    for (advance(); !token_.empty();) parse_statement({}, 0);
    return std::move(statements_);
  }

 private:
  using Kind = Statement::Kind;

  void advance() {
    taken_ = begin_ + token_.size();
    token_ = next_ < tokens_.size() ? tokens_[next_++].text : text_.substr(text_.size());
    begin_ = token_.data() - text_.data();
  }

  /// Takes a token, or a bracket with all that it holds.
  void skip_term() {
    int depth = 0;
    do {
      if (token_ == "(" || token_ == "[" || token_ == "{") ++depth;
      if (token_ == ")" || token_ == "]" || token_ == "}") --depth;
      advance();
    } while (depth > 0 && !token_.empty());
  }

  void parse_statement(std::optional<std::size_t> parent, int depth) {
    constexpr int kDeepest = 200;
    if (token_ == "case" || token_ == "default" || token_ == "public" || token_ == "private" || token_ == "protected") {
      while (!token_.empty() && token_ != ":" && token_ != ";") advance();
      return advance();
    }
    if (token_.empty() || depth == kDeepest) return advance();
    const std::size_t self = statements_.size();
    statements_.push_back({.begin = begin_, .follows = taken_, .parent = parent});
    const Kind kind = parse_parts(self, depth + 1);
    statements_[self].kind = kind;
    statements_[self].end = taken_;
  }

  Kind parse_parts(std::size_t self, int depth) {
    const std::string_view first = token_;
    if (first == "{") {
      for (advance(); !token_.empty() && token_ != "}";) parse_statement(self, depth);
      advance();
      return Kind::kBlock;
    }
    if (first != "do" && first != "for" && first != "while" && first != "if" && first != "switch")
      return parse_simple(self, depth);
    advance();
    if (token_ == "constexpr") advance();
    if (first != "do") skip_term();
    statements_[self].body = taken_;
    parse_statement(self, depth);
    if (first == "if" && token_ == "else") {
      advance();
      parse_statement(self, depth);
    }
    if (first == "do") skip_to_semicolon();
    return first == "if" || first == "switch" ? Kind::kBranch : Kind::kLoop;
  }

  void skip_to_semicolon() {
    while (!token_.empty() && token_ != ";" && token_ != "}") skip_term();
    if (token_ == ";") advance();
  }

  /// It proves to be a definition if a brace follows that gives no value.
  Kind parse_simple(std::size_t self, int depth) {
    if (token_ == "}") advance();  // one too many, as between #if and #else
    while (!token_.empty() && token_ != ";" && token_ != "}" && !token_.ends_with('=') && token_ != "return") {
      if (token_ == "{") {
        parse_statement(self, depth);
        return Kind::kDefinition;
      }
      skip_term();
    }
    skip_to_semicolon();
    return Kind::kSimple;
  }

  std::string_view text_;
  Tokens tokens_;
  std::size_t next_ = 0;
  std::string_view token_;
  std::size_t begin_ = 0;  // of the token
  std::size_t taken_ = 0;  // the end of the one before
  std::vector<Statement> statements_;
};

}  // namespace

std::vector<Statement> parse_c_statements(std::string_view text) { return CParser(text).parse(); }

}  // namespace vfdsim::mend
