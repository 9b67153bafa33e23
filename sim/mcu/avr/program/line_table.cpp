#include "sim/mcu/avr/program/line_table.h"

#include <algorithm>
#include <cstring>
#include <filesystem>

namespace vfdsim::avr {

std::string LineTable::path_from(std::string_view folder, std::string_view file) {
  return (std::filesystem::path(folder) / file).lexically_normal();
}

/// What plain -g means to Debian 12's avr-gcc. It says nothing of inlining, so the user's line before stands for it.
void LineTable::read_stabs(std::string_view entries, std::string_view strings, const FileOwner& owner) {
  enum : std::uint8_t { kFunction = 0x24, kLine = 0x44, kMainFile = 0x64, kIncludedFile = 0x84 };
  struct Stab {
    std::uint32_t name;
    std::uint8_t type, unused;
    std::uint16_t line;
    std::uint32_t value;
  };
  std::string folder;
  std::string file;
  std::uint32_t function = 0;
  std::vector<std::pair<std::uint32_t, SourceLine>> rows;  // of that function, by offset
  for (std::size_t at = 0; at + sizeof(Stab) <= entries.size(); at += sizeof(Stab)) {
    Stab stab{};
    std::memcpy(&stab, entries.data() + at, sizeof stab);
    std::string_view name = strings.substr(std::min<std::size_t>(stab.name, strings.size()));
    name = name.substr(0, name.find('\0'));
    if (stab.type == kMainFile && name.ends_with('/')) {
      folder = name;
    } else if (stab.type == kMainFile || stab.type == kIncludedFile) {
      file = name.empty() ? "" : owner(path_from(folder, name));
    } else if (stab.type == kLine && !file.empty()) {
      rows.push_back({stab.value, {file, stab.line}});
    } else if (stab.type == kFunction) {
      // One with no name ends the function, and gives its size.
      for (std::size_t row = 0; name.empty() && function != 0 && row < rows.size(); ++row) {
        const auto& [offset, source] = rows[row];
        assign(function + offset, function + (row + 1 < rows.size() ? rows[row + 1].first : stab.value), source.file,
               source.line);
      }
      function = stab.value;
      rows.clear();
    }
  }
}

void LineTable::add(const std::vector<CodeRange>& code) {
  for (const CodeRange& range : code) {
    assign(range.start, range.end, range.line.file, range.line.line);
    if (range.inlined == "loop") inlined_loop_.push_back(range);
  }
}

bool LineTable::is_in_inlined_loop(std::uint32_t word) const {
  return std::ranges::any_of(
      inlined_loop_, [word](const CodeRange& range) { return range.start <= 2 * word && 2 * word < range.end; });
}

void LineTable::assign(std::uint64_t start, std::uint64_t end, const std::string& file, int line) {
  constexpr std::uint64_t kLargestFlash = 256 * 1024;
  if (file.empty() || line <= 0 || start >= end || end > kLargestFlash) return;
  numbers_.resize(std::max<std::size_t>(numbers_.size(), end / 2));
  for (std::uint64_t word = start / 2; word < end / 2;) {
    const std::uint32_t outer = numbers_[word];
    const auto [known, is_new] =
        known_.try_emplace({file, line, outer}, static_cast<std::uint32_t>(entries_.size() + 1));
    if (is_new) entries_.push_back({{file, line}, outer});
    for (; word < end / 2 && numbers_[word] == outer; ++word) numbers_[word] = known->second;
  }
}

std::vector<SourceLine> LineTable::lines(std::uint32_t number) const {
  std::vector<SourceLine> found;
  for (; number != 0; number = entries_[number - 1].outer) {
    const SourceLine& line = entries_[number - 1].line;
    // A call's arguments may be counted into its inlined body.
    if (found.empty() || found.back().line != line.line || found.back().file != line.file) found.push_back(line);
  }
  return found;
}

std::string unless_system_file(const std::string& path) {
  const std::string whole = "/" + path;
  for (const std::string_view part :
       {"//usr/lib/", "//usr/share/", "//usr/include/", "/avr/include/", "/libgcc/", "/avr-libc", "/cores/arduino/",
        "/hardware/arduino/", "/packages/arduino/", "/framework-arduino", "/<"}) {
    if (whole.find(part) != std::string::npos) return "";
  }
  return path;
}

}  // namespace vfdsim::avr
