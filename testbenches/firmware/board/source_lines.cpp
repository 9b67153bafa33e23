#include "testbenches/firmware/board/source_lines.h"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <set>

#include "sim/base/text.h"
#include "sim/base/units.h"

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

std::optional<SourceLine> find_source(McuProgram& program, Site site) {
  std::optional<SourceLine> source = site == kNoSite ? std::nullopt : program.locate(site);
  if (!source) return {};
  if (source->text.empty()) source->text = read_line(source->file, source->line);
  std::error_code ignored;
  const fs::path path = fs::path(source->file).lexically_normal();
  const fs::path within = path.lexically_relative(fs::current_path(ignored));
  source->file = within.empty() || *within.begin() == ".." ? path : within;
  return source;
}

std::string format_place(const SourceLine& source) { return fmt::format("{}:{}", source.file, source.line); }

std::string format_last_words(McuProgram& program, const std::vector<Remark>& remarks, const Console& console) {
  constexpr std::size_t kLinesShown = 12;
  std::string text;
  const std::deque<PrintedLine>& lines = console.lines();
  for (std::size_t at = lines.size() - std::min(lines.size(), kLinesShown); at < lines.size(); ++at)
    text += fmt::format("\n  at {} it printed: {}", format_time(lines[at].time), lines[at].text);
  std::set<std::string_view> told;
  for (const Remark& remark : remarks) {
    if (!told.insert(remark.rule).second) continue;
    text += fmt::format("\n  after {}, {}", format_time(remark.time), printable(remark.message));
    if (const auto source = find_source(program, remark.site))
      text += fmt::format("\n    {}: {}", printable(format_place(*source)), source->text);
    if (remark.severity == Severity::kError && !remark.fix.empty()) text += "\n    " + printable(remark.fix);
  }
  return text;
}

}  // namespace vfdsim
