#include "tools/vfdsim/terminal/terminal.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/console.h"

namespace vfdsim {

Terminal Terminal::of(std::FILE* stream) {
  const std::optional<ConsoleSize> size = console_size(stream);
  if (!size) return {};
  const char* kind = std::getenv("TERM");
  return {std::getenv("NO_COLOR") == nullptr && (kind == nullptr || std::string_view(kind) != "dumb"), size->columns};
}

std::string Terminal::paint(Ink ink, std::string_view text) const {
  return colour ? fmt::format("\x1b[{}m{}\x1b[0m", static_cast<int>(ink), text) : std::string(text);
}

std::string format_table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment,
                         std::string_view indent) {
  std::vector<std::size_t> widths(alignment.size());
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], from_utf8(row[column]).size());
  }
  std::string table;
  for (const auto& row : rows) {
    std::string line(indent);
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string padding(widths[column] - from_utf8(row[column]).size(), ' ');
      line += (alignment[column] == 'r' ? padding + row[column] : row[column] + padding) + "  ";
    }
    table += line.erase(line.find_last_not_of(' ') + 1) + '\n';
  }
  return table;
}

void print_output(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    refuse("cannot write standard output: {}", std::strerror(errno));
  }
}

void print_error(std::string_view program, std::string_view message) {
  std::string text = fmt::format("{}: {} ", program, Terminal::of(stderr).paint(Ink::kRed, "error:"));
  // Our own further lines are indented. Any other line end came with the user's text, as in a file's name.
  const auto is_our_line = [](std::string_view rest) {
    return rest.starts_with("\n  ") && !trim(rest).starts_with("::");  // which would be a command to GitHub Actions
  };
  for (std::size_t start = 0; start <= message.size();) {
    const std::size_t end = std::min(message.find('\n', start), message.size());
    text += printable(message.substr(start, end - start));
    text += end == message.size() || is_our_line(message.substr(end)) ? "\n" : printable("\n");
    start = end + 1;
  }
  std::fputs(text.c_str(), stderr);
}

}  // namespace vfdsim
