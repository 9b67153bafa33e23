#include <algorithm>
#include <fstream>

#include "sim/base/text.h"
#include "tools/builder/source/source_file.h"
#include "tools/vfdsim/deduce/deduction.h"

namespace vfdsim::deduce {
namespace {

/// Takes a literal off the start of `rest`, just past its quote. What is not printable ASCII divides it.
void take_literal(std::string_view& rest, char quote, std::vector<std::string>& strings) {
  std::string text;
  while (!rest.empty() && rest[0] != quote && rest[0] != '\n') {
    const std::size_t length = rest[0] == '\\' && rest.size() > 1 ? 2 : 1;
    text += length == 1 && rest[0] >= ' ' && rest[0] <= '~' ? rest[0] : '\n';
    rest.remove_prefix(length);
  }
  rest.remove_prefix(std::min<std::size_t>(1, rest.size()));
  for (const std::string_view piece : split(text, '\n')) {
    if (piece.size() > 1 && std::ranges::find(strings, piece) == strings.end()) strings.emplace_back(piece);
  }
}

}  // namespace

std::vector<std::string> string_literals_in(const std::vector<std::string>& files) {
  constexpr std::size_t kMostBytesOfAFile = 1 << 18;
  constexpr std::size_t kMostCharacters = 4000;
  std::vector<std::string> strings;
  for (const std::string& file : files) {
    const FileKind kind = kind_of(file);
    if (kind == FileKind::kOther || kind == FileKind::kBinary || kind == FileKind::kZip) continue;
    std::string source(kMostBytesOfAFile, '\0');
    source.resize(std::ifstream(file, std::ios::binary).read(source.data(), std::ssize(source)).gcount());
    const bool is_python = kind == FileKind::kPython;
    for (std::string_view rest = source; !rest.empty();) {
      const auto pass = [&](std::string_view end) { rest.remove_prefix(std::min(rest.find(end, 1), rest.size())); };
      if (is_python ? rest[0] == '#' : rest.starts_with("//") || rest.starts_with("#include")) {
        pass("\n");
      } else if (!is_python && rest.starts_with("/*")) {
        pass("*/");
      } else {
        const char mark = rest[0];
        rest.remove_prefix(1);
        if (mark == '"' || mark == '\'') take_literal(rest, mark, strings);
      }
    }
  }
  std::size_t characters = 0;
  std::erase_if(strings, [&](const std::string& text) {
    characters += text.size();
    return characters > kMostCharacters;
  });
  return strings;
}

}  // namespace vfdsim::deduce
