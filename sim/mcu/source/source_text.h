// Where the statements of a C, C++ or Python file begin and end: enough to put a line between them.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace vfdsim::mend {

struct Statement {
  enum class Kind { kSimple, kBlock, kLoop, kBranch, kDefinition };

  Kind kind = Kind::kSimple;
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t body = 0;               // where the heading of a loop or branch ends
  std::size_t follows = 0;            // where the text before it ends, comments aside
  std::optional<std::size_t> parent;  // its place in the list, which has each parent before its children
};

/// Text that is not well formed gives odd statements, and no error.
std::vector<Statement> parse_c_statements(std::string_view text);
std::vector<Statement> parse_python_statements(std::string_view text);

class SourceText {
 public:
  /// An unreadable file has no statements.
  explicit SourceText(const std::string& path);

  const std::string& text() const { return text_; }
  bool is_python() const { return is_python_; }
  const Statement& statement(std::size_t number) const { return statements_[number]; }
  std::string_view text_of(std::size_t begin, std::size_t end) const {
    return std::string_view(text_).substr(begin, end - begin);
  }

  /// The simple statements that touch a line; or else the loop or branch whose heading does.
  std::vector<std::size_t> statements_on(int line) const;
  /// The innermost around a statement, within its function.
  std::optional<std::size_t> loop_around(std::size_t number) const;

  bool begins_line(const Statement& statement) const;
  /// Whether at most a comment follows.
  bool ends_line(std::size_t offset) const;
  /// Whether it is the whole body of a loop or a branch of C, so that another beside it needs braces.
  bool lacks_braces(const Statement& statement) const;

  /// From 1.
  int line_at(std::size_t offset) const;
  std::size_t start_of_line_at(std::size_t offset) const;
  /// Before the CR or LF.
  std::size_t end_of_line_at(std::size_t offset) const;
  std::string_view indent_at(std::size_t offset) const;
  std::string_view line_end() const { return text_.find("\r\n") == std::string::npos ? "\n" : "\r\n"; }

 private:
  std::string text_;
  bool is_python_;
  std::vector<std::size_t> line_starts_;
  std::vector<Statement> statements_;
};

}  // namespace vfdsim::mend
