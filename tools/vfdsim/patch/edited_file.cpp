#include "tools/vfdsim/patch/edited_file.h"

#include <fmt/format.h>

#include "tools/vfdsim/patch/insertions.h"

namespace vfdsim::mend {
namespace {

std::vector<std::string> lines_with_ends(std::string_view text) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find('\n'), text.size() - 1) + 1;
    lines.emplace_back(text.substr(0, length));
    text.remove_prefix(length);
  }
  return lines;
}

std::string diff_line(char mark, const std::string& line) {
  return mark + line + (line.ends_with('\n') ? "" : "\n\\ No newline at end of file\n");
}

/// The old line stays as context if it is among the new.
std::string diff_of_line(const std::string& old_line, const std::vector<std::string>& new_lines) {
  const auto kept = std::ranges::find(new_lines, old_line);
  std::string text = kept == new_lines.end() ? diff_line('-', old_line) : "";
  for (auto line = new_lines.begin(); line != new_lines.end(); ++line)
    text += diff_line(line == kept ? ' ' : '+', *line);
  return text;
}

}  // namespace

EditedFile::EditedFile(const std::string& path, const Repairs& repairs, Sources& sources)
    : old_lines_(lines_with_ends(sources.text_of(path).text())) {
  const std::vector<Edit> edits = edits_in(path, repairs, sources);
  auto edit = edits.begin();
  std::size_t start = 0;
  for (const std::string& line : old_lines_) {
    std::string changed;
    std::size_t copied = 0;
    const std::size_t last_offset = start + line.size() - (line.ends_with('\n') ? 1 : 0);
    for (; edit != edits.end() && edit->begin <= last_offset; ++edit) {
      changed += line.substr(copied, edit->begin - start - copied) + edit->text;
      copied = edit->end - start;
    }
    new_lines_.push_back(lines_with_ends(changed + line.substr(copied)));
    start += line.size();
  }
}

std::string EditedFile::text() const {
  std::string text;
  for (const std::vector<std::string>& lines : new_lines_) text += fmt::format("{}", fmt::join(lines, ""));
  return text;
}

int EditedFile::original_line(int line) const {
  int original = 0;
  for (std::int64_t left = line; left > 0 && original < std::ssize(new_lines_); ++original)
    left -= std::ssize(new_lines_[original]);
  return original;
}

std::string EditedFile::diff(const std::string& name) const {
  constexpr std::size_t kContext = 3;
  std::vector<bool> is_shown(old_lines_.size());
  for (std::size_t at = 0; at < old_lines_.size(); ++at) {
    if (new_lines_[at] == std::vector{old_lines_[at]}) continue;
    std::fill(is_shown.begin() + (at - std::min(at, kContext)),
              is_shown.begin() + std::min(at + kContext + 1, is_shown.size()), true);
  }
  // A tab ends a name that has spaces.
  std::string text = fmt::format("--- a/{0}{1}\n+++ b/{0}{1}\n", name, name.find(' ') == std::string::npos ? "" : "\t");
  std::size_t added = 0;
  for (std::size_t at = 0; at < old_lines_.size(); ++at) {
    if (!is_shown[at]) continue;
    const std::size_t first = at;
    std::size_t new_count = 0;
    std::string hunk;
    for (; at < old_lines_.size() && is_shown[at]; ++at) {
      hunk += diff_of_line(old_lines_[at], new_lines_[at]);
      new_count += new_lines_[at].size();
    }
    text += fmt::format("@@ -{},{} +{},{} @@\n{}", first + 1, at - first, first + 1 + added, new_count, hunk);
    added += new_count - (at - first);
  }
  return text;
}

std::map<std::string, EditedFile> edit_files(const Repairs& repairs, Sources& sources) {
  std::map<std::string, EditedFile> files;
  for (const auto& [place, wait] : repairs.waits) files.try_emplace(place.file, place.file, repairs, sources);
  if (repairs.rate && repairs.rate->setting)
    files.try_emplace(repairs.rate->setting->file, repairs.rate->setting->file, repairs, sources);
  return files;
}

}  // namespace vfdsim::mend
