// C and C++ text as words, so that nothing is ever concluded from a comment or a string.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace vfdsim {

/// It views the text that it was read from.
struct Token {
  std::string_view text;
  std::string_view file;  // as a line marker spells it
  int line = 0;

  bool is_name() const;
  /// `words` are parted by spaces.
  bool is_one_of(std::string_view words) const;
};

using Tokens = std::vector<Token>;

/// Of a file as it was written. A directive is one token.
Tokens tokens_of_source(std::string_view text);
/// Of a preprocessor's output: only those from the files that are wanted.
Tokens tokens_of_preprocessed(std::string_view text, const std::function<bool(const std::string& file)>& is_wanted);

/// Every file that a preprocessor's output was made from.
std::vector<std::string> files_in_preprocessed(std::string_view text);
/// A file's name as `#line` takes it, and back again from a token's `file`.
std::string quoted_for_c(std::string_view name);
std::string unescaped_file(std::string_view file);

}  // namespace vfdsim
