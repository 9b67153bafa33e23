#include <algorithm>

#include "sim/base/text.h"
#include "sim/mcu/source/source_text.h"
#include "tools/builder/source/tokens.h"

namespace vfdsim::mend {
namespace {

/// A line, with those that brackets, quotes or backslashes join to it.
struct LogicalLine {
  std::size_t begin = 0;
  std::size_t end = 0;  // comments aside
  std::size_t indent = 0;
  std::vector<std::size_t> colons;  // outside brackets, as are these:
  std::vector<std::size_t> semicolons;
};

std::size_t end_of_string(std::string_view text, std::size_t at) {
  const std::string triple(3, text[at]);
  const std::string_view quote = text.substr(at, text.substr(at).starts_with(triple) ? 3 : 1);
  for (at += quote.size(); at < text.size() && !text.substr(at).starts_with(quote);) at += text[at] == '\\' ? 2 : 1;
  return std::min(at + quote.size(), text.size());
}

std::vector<LogicalLine> logical_lines(std::string_view text) {
  std::vector<LogicalLine> lines;
  bool is_open = false;
  int depth = 0;
  std::size_t line_start = 0;
  for (std::size_t at = 0; at < text.size();) {
    const char c = text[at];
    std::size_t next = at + 1;
    if (c == '#' || c == '\\') {
      next = std::min(text.find('\n', at), text.size()) + (c == '\\' ? 1 : 0);
    } else if (c == '\n') {
      is_open = is_open && depth > 0;
      line_start = next;
    } else if (c != ' ' && c != '\t' && c != '\r') {
      if (!is_open) lines.push_back({.begin = at, .indent = at - line_start});
      is_open = true;
      if (c == '"' || c == '\'') next = end_of_string(text, at);
      if (c == '(' || c == '[' || c == '{') ++depth;
      if (c == ')' || c == ']' || c == '}') --depth;
      if (depth == 0 && (c == ':' || c == ';'))
        (c == ':' ? lines.back().colons : lines.back().semicolons).push_back(at);
      lines.back().end = next;
    }
    at = next;
  }
  return lines;
}

Statement::Kind kind_of_line(std::string_view line) {
  if (line.starts_with("async ")) line.remove_prefix(line.find(' ') + 1);
  const std::string_view word = line.substr(0, line.find_first_of(" \t(:"));
  const auto is_among = [&](std::string_view words) { return Token{word}.is_one_of(words); };
  return is_among("for while")                              ? Statement::Kind::kLoop
         : is_among("def class")                            ? Statement::Kind::kDefinition
         : is_among("if elif else try except finally with") ? Statement::Kind::kBranch
                                                            : Statement::Kind::kSimple;
}

}  // namespace

std::vector<Statement> parse_python_statements(std::string_view text) {
  std::vector<Statement> statements;
  std::vector<std::pair<std::size_t, std::size_t>> open;  // each compound statement's indent and place
  const auto innermost = [&] { return open.empty() ? std::nullopt : std::optional(open.back().second); };
  for (LogicalLine& line : logical_lines(text)) {
    while (!open.empty() && open.back().first >= line.indent) open.pop_back();
    std::size_t begin = line.begin;
    const Statement::Kind kind = kind_of_line(text.substr(begin, line.end - begin));
    if (kind != Statement::Kind::kSimple && !line.colons.empty()) {
      statements.push_back({.kind = kind, .begin = begin, .body = line.colons.front() + 1, .parent = innermost()});
      open.emplace_back(line.indent, statements.size() - 1);
      begin = line.colons.front() + 1;
    }
    line.semicolons.push_back(line.end);
    for (const std::size_t end : line.semicolons) {
      begin = text.find_first_not_of(" \t", begin);
      if (begin < end) statements.push_back({.begin = begin, .end = end, .parent = innermost()});
      begin = end + 1;
    }
    for (const auto& [indent, place] : open) statements[place].end = line.end;
  }
  return statements;
}

}  // namespace vfdsim::mend
