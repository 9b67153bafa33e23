#include "sim/mcu/built_program.h"

#include "sim/base/text.h"

namespace vfdsim {

std::string BuiltProgram::with_archive_name(const std::string& text) const {
  return archive.empty() ? text : replaced(text, unpacked_in, archive);
}

std::string BuiltProgram::shown_path(const std::string& path) const {
  std::error_code ignored;
  const std::filesystem::path named = std::filesystem::path(with_archive_name(path)).lexically_normal();
  const std::filesystem::path within = named.lexically_relative(std::filesystem::current_path(ignored));
  return within.empty() || *within.begin() == ".." ? named : within;
}

SourceLine BuiltProgram::shown(SourceLine line) const {
  line.text = source->file(line.file).line_text(line.line);
  line.file = shown_path(line.file);
  return line;
}

std::optional<SourceLine> BuiltProgram::line_of(Site site) const {
  const std::vector<SourceLine> stack = site == kNoSite ? std::vector<SourceLine>{} : mcu->stack_of(site);
  return stack.empty() ? std::nullopt : std::optional(stack.front());
}

std::optional<SourceLine> BuiltProgram::shown_line_of(Site site) const {
  const std::optional<SourceLine> line = line_of(site);
  return line ? std::optional(shown(*line)) : std::nullopt;
}

}  // namespace vfdsim
