#include "sim/mcu/built_program_x.h"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "sim/base/text.h"

namespace vfdsim {
namespace {

namespace fs = std::filesystem;

/// Line ends are counted as compilers count them: LF, CR LF or CR.
std::string read_line(const fs::path& file, int wanted) {
  constexpr std::size_t kLongest = 300;
  std::error_code ignored;
  if (!fs::is_regular_file(file, ignored)) return "";
  std::ifstream stream(file, std::ios::binary);
  std::string text;
  int line = 1;
  for (char byte = 0; line <= wanted && stream.get(byte);) {
    if (byte == '\n' || (byte == '\r' && stream.peek() != '\n')) {
      ++line;
    } else if (line == wanted && text.size() < kLongest) {
      text += byte == '\t' ? ' ' : byte;
    }
  }
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  return with_stray_bytes_escaped(trim(text));
}

}  // namespace

SourceLine as_shown(const Origin& origin, SourceLine source) {
  if (source.text.empty()) source.text = read_line(source.file, source.line);
  std::error_code ignored;
  const fs::path path = fs::path(origin.as_named(source.file)).lexically_normal();
  const fs::path within = path.lexically_relative(fs::current_path(ignored));
  source.file = within.empty() || *within.begin() == ".." ? path : within;
  return source;
}

std::optional<SourceLine> find_source(McuProgram& program, Site site) {
  const std::optional<SourceLine> source = program.locate(site);
  return source ? std::optional(as_shown(program.origin, *source)) : std::nullopt;
}

std::vector<SourceLine> find_stack(McuProgram& program, Site site) {
  std::vector<SourceLine> stack = site == kNoSite ? std::vector<SourceLine>{} : program.stack_of(site);
  for (SourceLine& line : stack) line = as_shown(program.origin, line);
  return stack;
}

std::vector<std::string> files_from_here(const McuProgram& program) {
  std::vector<std::string> files = program.files();
  for (std::string& file : files) file = as_shown(program.origin, {file}).file;
  return files;
}

}  // namespace vfdsim
