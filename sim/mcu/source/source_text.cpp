#include "sim/mcu/source/source_text.h"

#include <algorithm>

#include "sim/base/text.h"

namespace vfdsim {

SourceText::SourceText(std::string text, SourceSyntax syntax)
    : text_(std::move(text)), code_(text_), syntax_(std::move(syntax)) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  line_starts_ = {text_.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0};
  // Compilers end a line at LF, at CR LF, and at a lone CR.
  for (std::size_t at = 0; at < text_.size(); ++at) {
    if (text_[at] == '\n' || (text_[at] == '\r' && text_[at + 1] != '\n')) line_starts_.push_back(at + 1);
  }
  for (const auto* spans : {&syntax_.comments, &syntax_.strings}) {
    for (const auto& [begin, end] : *spans) {
      for (std::size_t at = begin; at < std::min(end, code_.size()); ++at)
        code_[at] = code_[at] == '\n' || code_[at] == '\r' ? code_[at] : ' ';
    }
  }
}

std::vector<std::string> SourceText::strings() const {
  std::vector<std::string> runs;
  for (const auto& [begin, end] : syntax_.strings) {
    const std::size_t opening = std::min(text_.find_first_of("\"'", begin), end);
    runs.emplace_back();
    for (std::size_t at = opening + 1; at < std::min(end, text_.size()); ++at) {
      const char c = text_[at];
      if (c == '\\') ++at;
      if (c == '\\' || c == text_[opening] || c < ' ' || c > '~') {
        runs.emplace_back();
      } else {
        runs.back() += c;
      }
    }
  }
  for (std::string& run : runs) run = std::string(trim(run));
  std::erase(runs, "");
  return runs;
}

std::string SourceText::line_text(int line) const {
  constexpr std::size_t kLongest = 300;
  if (line < 1 || line > std::ssize(line_starts_)) return "";
  const std::size_t start = line_starts_[line - 1];
  const std::string text(text_of(start, std::min(end_of_line_at(start), start + kLongest)));
  return with_stray_bytes_escaped(trim(replaced(text, "\t", " ")));
}

std::vector<std::size_t> SourceText::statements_on(int line) const {
  using Kind = SourceStatement::Kind;
  std::vector<std::size_t> simple;
  std::vector<std::size_t> headed;
  for (std::size_t number = 0; number < syntax_.statements.size(); ++number) {
    const SourceStatement& one = statement(number);
    const bool is_simple = one.kind == Kind::kSimple;
    if (!is_simple && one.kind != Kind::kLoop && one.kind != Kind::kBranch) continue;
    if (line < line_at(one.begin) || line > line_at((is_simple ? one.end : one.body) - 1)) continue;
    // A statement that holds a lambda gives way to the lambda's own statements.
    std::erase_if(simple, [&](std::size_t outer) { return statement(outer).end > one.begin; });
    (is_simple ? simple : headed).push_back(number);
  }
  return simple.empty() && !headed.empty() ? std::vector{headed.front()} : simple;
}

std::string_view SourceText::line_end() const {
  if (text_.find("\r\n") != std::string::npos) return "\r\n";
  return text_.find('\n') == std::string::npos && text_.find('\r') != std::string::npos ? "\r" : "\n";
}

std::optional<std::size_t> SourceText::loop_around(std::size_t number) const {
  for (auto at = syntax_.statements[number].parent; at; at = syntax_.statements[*at].parent) {
    if (syntax_.statements[*at].kind == SourceStatement::Kind::kDefinition) break;
    if (syntax_.statements[*at].kind == SourceStatement::Kind::kLoop) return at;
  }
  return {};
}

bool SourceText::begins_line(const SourceStatement& statement) const {
  return start_of_line_at(statement.begin) + indent_at(statement.begin).size() == statement.begin;
}

bool SourceText::ends_line(std::size_t offset) const {
  const std::size_t end = end_of_line_at(offset);
  const auto goes_on = [&](const SourceSyntax::Span& comment) { return comment.first < end && comment.second > end; };
  return trim(code_of(offset, end)).empty() && std::ranges::none_of(syntax_.comments, goes_on);
}

bool SourceText::lacks_braces(const SourceStatement& statement) const {
  return !is_python() && statement.parent &&
         syntax_.statements[*statement.parent].kind != SourceStatement::Kind::kBlock;
}

int SourceText::line_at(std::size_t offset) const {
  return std::max(static_cast<int>(std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin()), 1);
}

std::size_t SourceText::start_of_line_at(std::size_t offset) const { return line_starts_[line_at(offset) - 1]; }

std::size_t SourceText::end_of_line_at(std::size_t offset) const {
  return std::min(text_.find_first_of("\r\n", offset), text_.size());
}

std::string_view SourceText::indent_at(std::size_t offset) const {
  const std::size_t start = start_of_line_at(offset);
  return text_of(start, std::min(text_.find_first_not_of(" \t", start), text_.size()));
}

}  // namespace vfdsim
