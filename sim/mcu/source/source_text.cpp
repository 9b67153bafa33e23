#include "sim/mcu/source/source_text.h"

#include <algorithm>
#include <fstream>
#include <iterator>

#include "sim/base/text.h"
#include "tools/builder/source/source_file.h"

namespace vfdsim::mend {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

std::string read_whole(const std::string& path) {
  if (!is_file(path)) return "";
  std::ifstream stream(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(stream), {}};
}

}  // namespace

SourceText::SourceText(const std::string& path)
    : text_(read_whole(path)), is_python_(kind_of(path) == FileKind::kPython) {
  line_starts_ = {text_.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0};
  for (std::size_t at = 0; at < text_.size(); ++at) {
    if (text_[at] == '\n') line_starts_.push_back(at + 1);
  }
  const std::size_t start = line_starts_.front();
  const std::string_view code = std::string_view(text_).substr(start);
  statements_ = is_python_ ? parse_python_statements(code) : parse_c_statements(code);
  for (Statement& statement : statements_) {
    for (std::size_t* offset : {&statement.begin, &statement.end, &statement.body, &statement.follows})
      *offset += start;
  }
}

std::vector<std::size_t> SourceText::statements_on(int line) const {
  std::vector<std::size_t> simple;
  std::vector<std::size_t> headed;
  for (std::size_t number = 0; number < statements_.size(); ++number) {
    const Statement& one = statements_[number];
    const bool is_simple = one.kind == Statement::Kind::kSimple;
    if (!is_simple && one.kind != Statement::Kind::kLoop && one.kind != Statement::Kind::kBranch) continue;
    if (line_at(one.begin) <= line && line <= line_at((is_simple ? one.end : one.body) - 1))
      (is_simple ? simple : headed).push_back(number);
  }
  return simple.empty() && !headed.empty() ? std::vector{headed.front()} : simple;
}

std::optional<std::size_t> SourceText::loop_around(std::size_t number) const {
  for (auto at = statements_[number].parent; at; at = statements_[*at].parent) {
    if (statements_[*at].kind == Statement::Kind::kDefinition) break;
    if (statements_[*at].kind == Statement::Kind::kLoop) return at;
  }
  return {};
}

bool SourceText::begins_line(const Statement& statement) const {
  return start_of_line_at(statement.begin) + indent_at(statement.begin).size() == statement.begin;
}

bool SourceText::ends_line(std::size_t offset) const {
  const std::string_view rest = trim(text_of(offset, end_of_line_at(offset)));
  if (rest.empty() || rest.starts_with(is_python_ ? "#" : "//")) return true;
  return rest.starts_with("/*") && rest.find("*/") + 2 == rest.size();
}

bool SourceText::lacks_braces(const Statement& statement) const {
  return !is_python_ && statement.parent && statements_[*statement.parent].kind != Statement::Kind::kBlock;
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

}  // namespace vfdsim::mend
