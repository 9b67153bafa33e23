#include "tools/builder/prune/diagnostics.h"

#include <algorithm>
#include <charconv>
#include <optional>

#include "sim/base/text.h"
#include "tools/builder/prune/pruned_text.h"

namespace vfdsim {
namespace {

bool says_any(std::string_view message, std::initializer_list<std::string_view> phrases) {
  return std::ranges::any_of(
      phrases, [message](std::string_view phrase) { return message.find(phrase) != std::string_view::npos; });
}

/// What stands in single quotes, in its order.
std::vector<std::string_view> quoted_in(std::string_view message) {
  const std::vector<std::string_view> parts = split(message, '\'');
  std::vector<std::string_view> quoted;
  for (std::size_t at = 1; at < parts.size(); at += 2) quoted.push_back(parts[at]);
  return quoted;
}

/// The names in "const class A::B<int>", but for those in brackets.
std::vector<std::string> outer_names(std::string_view text) {
  std::vector<std::string> names;
  int depth = 0;
  for (const Token& token : tokens_of_source(text)) {
    if (depth == 0 && token.is_one_of("( [ {")) break;
    depth += token.text == "<" ? 1 : token.text == ">" ? -1 : token.text == ">>" ? -2 : 0;
    if (depth == 0 && token.is_name()) names.emplace_back(token.text);
  }
  return names;
}

std::string last_name(std::string_view text) {
  const std::vector<std::string> names = outer_names(text);
  return names.empty() ? "" : names.back();
}

CompilerError classify(std::string_view message, std::size_t token) {
  using enum CompilerError::Kind;
  message = message.substr(0, message.find("; did you mean"));
  const std::vector<std::string_view> quoted = quoted_in(message);
  const bool has_two = quoted.size() >= 2;
  if (has_two && says_any(message, {"has no member named", "has no non-static data member named",
                                    "does not have any field named"}))
    return {kUnknownMember, token, last_name(quoted.back()), last_name(quoted.front())};
  if (has_two && says_any(message, {"is not a member of"}))
    return {kUnknownMember, token, last_name(quoted.front()), last_name(quoted[1])};
  if (!quoted.empty() && says_any(message, {"was not declared", "does not name a", "has not been declared",
                                            "undeclared", "unknown type name", "is not a namespace-name"}))
    return {kUnknownName, token, last_name(quoted.front())};
  if (says_any(message, {"incomplete", "storage size of", "undefined type"})) return {kIncompleteType, token};
  if (says_any(message, {"expected ';'", "expected ',' or ';'"})) return {kLacksSemicolon, token};
  return {message.starts_with("expected") ? kSyntax : kOther, token};
}

}  // namespace

std::vector<CompilerError> errors_of_probe(std::string_view messages) {
  constexpr std::string_view kError = " error: ";
  const std::string prefix = std::string(PrunedText::kProbeFile) + ':';
  std::vector<CompilerError> errors;
  std::optional<std::size_t> user;  // of the templates that are being instantiated
  for (const std::string_view line : split(messages, '\n')) {
    std::size_t number = 0;
    if (line.starts_with(prefix)) std::from_chars(line.data() + prefix.size(), line.end(), number);
    if (number > 0 && line.ends_with("required from here")) user = number - 1;
    const std::size_t at = line.find(kError);
    if (at == std::string_view::npos) continue;
    if (number > 0) {
      errors.push_back(classify(line.substr(at + kError.size()), number - 1));
    } else if (user) {
      errors.push_back({.token = *user});
    }
  }
  return errors;
}

std::vector<UndefinedSymbol> undefined_symbols(std::string_view messages) {
  constexpr std::string_view kBefore = "undefined reference to `";
  std::vector<UndefinedSymbol> symbols;
  for (const std::string_view line : split(messages, '\n')) {
    const std::size_t at = line.find(kBefore);
    if (at == std::string_view::npos) continue;
    const std::string_view symbol = line.substr(at + kBefore.size(), line.size() - at - kBefore.size() - 1);
    const std::vector<std::string> names = outer_names(symbol);
    if (names.empty()) continue;
    if (symbol.starts_with("vtable for") || symbol.starts_with("typeinfo for")) {
      symbols.push_back({names.back(), ""});
    } else {
      symbols.push_back({names.size() > 1 ? names[names.size() - 2] : "", names.back()});
    }
  }
  return symbols;
}

}  // namespace vfdsim
