// Small string helpers.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace vfdsim {

std::string_view trim(std::string_view text);
/// As `trim`, for the characters in `unwanted` in place of white space.
std::string_view strip(std::string_view text, std::string_view unwanted);
bool is_among(std::string_view word, std::initializer_list<std::string_view> words);
/// Text pasted from a web page has no-break spaces where it means plain ones.
std::string with_plain_spaces(std::string_view text);
/// Replaces every `from`, which must not be empty, with `to`.
std::string replaced(std::string text, const std::string& from, const std::string& to);
std::string to_lower(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

/// The trimmed pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);

/// The runs of characters between white space.
std::vector<std::string_view> split_words(std::string_view text);

/// An input's path as messages name it: "-" is standard input.
std::string input_name(const std::string& path);

/// In single quotes, if a shell would otherwise split or expand it.
std::string quoted_for_shell(const std::string& word);

std::string to_utf8(char32_t character);
std::string to_utf8(std::u32string_view characters);

/// Each byte that is not part of valid UTF-8 becomes U+FFFD.
std::u32string from_utf8(std::string_view text);

/// Valid UTF-8, with the bytes of any other encoding spelled out (\xc4), since nothing says which it is.
std::string with_stray_bytes_escaped(std::string_view text);

/// Likewise, and control characters too (\x1b), so that neither a terminal nor a CI's runner obeys the text.
std::string printable(std::string_view text);

}  // namespace vfdsim
