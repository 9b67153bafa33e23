#include "tools/builder/source/tokens.h"

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>

namespace vfdsim {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_space(char c) { return std::isspace(static_cast<unsigned char>(c)) != 0; }
bool is_name_character(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return std::isalnum(byte) != 0 || c == '_' || c == '$' || byte > 0x7F;
}

std::size_t after(std::string_view text, std::string_view closing, std::size_t from) {
  const std::size_t at = text.find(closing, from);
  return at == std::string_view::npos ? text.size() : at + closing.size();
}

std::size_t end_of_name(std::string_view text, std::size_t at) {
  // The preprocessor spells letters beyond ASCII as \U000000E9.
  while (at < text.size() && (is_name_character(text[at]) || text.substr(at, 2) == "\\U")) ++at;
  return at;
}

std::size_t end_of_literal(std::string_view text, std::size_t quote) {
  std::size_t at = quote + 1;
  while (at < text.size() && text[at] != text[quote] && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
  if (at >= text.size() || text[at] == '\n') return std::min(at, text.size());
  return text.substr(at + 1, 1) == "_" ? end_of_name(text, at + 1) : at + 1;
}

std::size_t end_of_number(std::string_view text, std::size_t at) {
  for (++at; at < text.size(); ++at) {
    const bool is_sign =
        (text[at] == '+' || text[at] == '-') && std::string_view("eEpP").find(text[at - 1]) != std::string_view::npos;
    if (!is_name_character(text[at]) && text[at] != '.' && text[at] != '\'' && !is_sign) break;
  }
  return at;
}

std::size_t end_of_token(std::string_view text, std::size_t start) {
  const char first = text[start];
  if (first == '"' || first == '\'') return end_of_literal(text, start);
  if (is_digit(first) || (first == '.' && start + 1 < text.size() && is_digit(text[start + 1])))
    return end_of_number(text, start);
  if (const std::size_t end = end_of_name(text, start); end > start) {
    const Token prefix{text.substr(start, end - start)};
    if (end == text.size() || (text[end] != '"' && text[end] != '\'')) return end;
    if (prefix.is_one_of("L u U u8")) return end_of_literal(text, end);
    if (!prefix.is_one_of("R LR uR UR u8R")) return end;
    return after(text, ')' + std::string(text.substr(end + 1, text.find('(', end) - end - 1)) + '"', end);
  }
  if (Token{text.substr(start, 3)}.is_one_of("<<= >>= ... ->* <=>")) return start + 3;
  const bool is_pair =
      Token{text.substr(start, 2)}.is_one_of(":: -> ++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^= .*");
  return start + (is_pair ? 2 : 1);
}

/// Lines that end in a backslash go on, and so do those within a comment.
std::size_t end_of_directive(std::string_view text, std::size_t at) {
  while (at < text.size() && text[at] != '\n') {
    const std::string_view pair = text.substr(at, 2);
    if (pair == "//") return std::min(text.find('\n', at), text.size());
    if (pair == "/*") {
      at = after(text, "*/", at + 2);
    } else if (pair == "\\\n" || pair == "\\\r") {
      at = after(text, "\n", at);
    } else {
      at = text[at] == '"' ? end_of_literal(text, at) : at + 1;
    }
  }
  return at;
}

/// `# 12 "main.c" 1`, as a token with no text.
std::optional<Token> line_marker(std::string_view line) {
  const std::size_t opening = line.find('"');
  const std::size_t closing = line.rfind('"');
  if (!line.starts_with("# ") || opening >= closing) return {};
  Token marker{.file = line.substr(opening + 1, closing - opening - 1)};
  std::from_chars(line.data() + 2, line.data() + opening, marker.line);
  return marker;
}

std::string_view line_from(std::string_view text, std::size_t at) { return text.substr(at, text.find('\n', at) - at); }

}  // namespace

bool Token::is_name() const {
  return !text.empty() && is_name_character(text.front()) && !is_digit(text.front()) &&
         text.find_first_of("\"'") == std::string_view::npos;
}

bool Token::is_one_of(std::string_view words) const {
  for (std::size_t at = 0; at < words.size();) {
    const std::size_t end = std::min(words.find(' ', at), words.size());
    if (words.substr(at, end - at) == text) return true;
    at = end + 1;
  }
  return false;
}

Tokens tokens_of_source(std::string_view text) {
  Tokens tokens;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view pair = text.substr(at, 2);
    if (pair == "//" || pair == "/*") {
      at = after(text, pair == "//" ? "\n" : "*/", at + 2);
    } else if (is_space(text[at])) {
      ++at;
    } else {
      const std::size_t end = text[at] == '#' ? end_of_directive(text, at) : end_of_token(text, at);
      tokens.push_back({text.substr(at, end - at)});
      at = end;
    }
  }
  return tokens;
}

Tokens tokens_of_preprocessed(std::string_view text, const std::function<bool(const std::string& file)>& is_wanted) {
  Tokens tokens;
  Token place;
  std::map<std::string_view, bool> wanted;
  bool is_in_wanted_file = false;
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] == '#' || !is_in_wanted_file) {
      const std::string_view line = line_from(text, at);
      at += line.size() + 1;
      ++place.line;
      if (const std::optional<Token> marker = line_marker(line)) {
        place = *marker;
        if (!wanted.contains(place.file)) wanted[place.file] = is_wanted(unescaped_file(place.file));
        is_in_wanted_file = wanted[place.file];
      }
    } else {
      const std::size_t end = is_space(text[at]) ? at + 1 : end_of_token(text, at);
      place.text = text.substr(at, end - at);
      if (!is_space(text[at])) tokens.push_back(place);
      place.line += static_cast<int>(std::ranges::count(place.text, '\n'));
      at = end;
    }
  }
  return tokens;
}

std::vector<std::string> files_in_preprocessed(std::string_view text) {
  std::vector<std::string> files;
  tokens_of_preprocessed(text, [&files](const std::string& file) {
    if (!file.starts_with('<') && !file.ends_with('/')) files.push_back(file);
    return false;
  });
  return files;
}

std::string quoted_for_c(std::string_view name) {
  std::string quoted = "\"";
  for (const char c : name) quoted += c == '"' || c == '\\' ? std::string{'\\', c} : c == '\n' ? "\\n" : std::string{c};
  return quoted + '"';
}

std::string unescaped_file(std::string_view file) {
  constexpr std::size_t kOctalDigits = 3;  // in which older compilers spell each byte beyond ASCII
  constexpr int kOctal = 8;
  std::string name;
  for (std::size_t at = 0; at < file.size(); ++at) {
    if (file[at] != '\\' || at + 1 == file.size()) {
      name += file[at];
    } else if (is_digit(file[at + 1]) && at + kOctalDigits < file.size()) {
      int byte = 0;
      std::from_chars(&file[at + 1], &file[at + 1] + kOctalDigits, byte, kOctal);
      name += static_cast<char>(byte);
      at += kOctalDigits;
    } else {
      ++at;
      name += file[at] == 'n' ? '\n' : file[at];
    }
  }
  return name;
}

}  // namespace vfdsim
