// One C, C++ or Python file as the user wrote it.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace vfdsim {

/// Its places are offsets in the text.
struct SourceStatement {
  enum class Kind { kSimple, kBlock, kLoop, kBranch, kDefinition };

  Kind kind = Kind::kSimple;
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t body = 0;               // where the heading of a loop or branch ends
  std::size_t follows = 0;            // where the text before it ends, comments aside
  std::optional<std::size_t> parent;  // its place in the list, which has each parent before its children
};

/// What a language's reader finds in a file.
struct SourceSyntax {
  using Span = std::pair<std::size_t, std::size_t>;

  bool is_python = false;
  std::vector<SourceStatement> statements;
  std::vector<Span> comments;
  std::vector<Span> strings;  // with their quotes
};

class SourceText {
 public:
  SourceText(std::string text, SourceSyntax syntax);

  const std::string& text() const { return text_; }
  /// The text with spaces in place of its comments and strings, so that nothing is concluded from those.
  const std::string& code() const { return code_; }
  /// The runs of printable ASCII in its strings.
  std::vector<std::string> strings() const;
  bool is_python() const { return syntax_.is_python; }
  const SourceStatement& statement(std::size_t number) const { return syntax_.statements[number]; }
  std::string_view text_of(std::size_t begin, std::size_t end) const {
    return std::string_view(text_).substr(begin, end - begin);
  }

  std::string_view code_of(std::size_t begin, std::size_t end) const {
    return std::string_view(code_).substr(begin, end - begin);
  }
  /// Ready to print, and cut off if it is very long. Empty if there is no such line.
  std::string line_text(int line) const;

  /// The innermost simple statements that touch a line; or else the loop or branch whose heading does.
  std::vector<std::size_t> statements_on(int line) const;
  /// The innermost around a statement, within its function.
  std::optional<std::size_t> loop_around(std::size_t number) const;

  bool begins_line(const SourceStatement& statement) const;
  /// Whether at most a comment follows.
  bool ends_line(std::size_t offset) const;
  /// Whether it is the whole body of a loop or a branch of C, so that another beside it needs braces.
  bool lacks_braces(const SourceStatement& statement) const;

  /// From 1.
  int line_at(std::size_t offset) const;
  std::size_t start_of_line_at(std::size_t offset) const;
  /// Before the CR or LF.
  std::size_t end_of_line_at(std::size_t offset) const;
  std::string_view indent_at(std::size_t offset) const;
  std::string_view line_end() const;

 private:
  std::string text_;
  std::string code_;
  SourceSyntax syntax_;
  std::vector<std::size_t> line_starts_;
};

}  // namespace vfdsim
