// What the readers of a project's build files share. Each setting is applied, or is listed as harmless, or else
// becomes a doubt. Nothing in a build file is ever run.
#pragma once

#include "tools/builder/project/project.h"

namespace vfdsim {

using Words = std::vector<std::string>;

inline constexpr std::string_view kFlagsWithArgument =
    "-D -U -I -isystem -iquote -include -o -x -u -l -L -T -MF -MT -MQ";

/// Whether `word` is among `patterns`, which spaces separate. A pattern that ends in * stands for all that begin so.
bool is_listed(std::string_view word, std::string_view patterns);
/// Splits text into words as a shell does.
Words split_as_shell(std::string_view text);

/// Adds a doubt, which says that `setting` is not applied.
void doubt_setting(Project& project, const SourceLine& place, const std::string& setting,
                   const std::string& remedy = "");
/// The line of that file on which `text` stands, preferably at or after `near`; or else `near` itself.
SourceLine line_with(std::string_view text, const SourceLine& near);

/// Takes the macros and include folders among a compiler's flags, and keeps the other flags for `classify_flags`. Paths
/// start from `base`. With a `scope`, the flags are only for the sources in that folder.
void import_flags(Project& project, const Words& words, const SourceLine& place, const fs::path& base,
                  const fs::path& scope = {});
/// Once the MCU is known, applies each of the kept flags, or drops it as harmless, or doubts it. Only flags from a
/// fixed list ever reach the compiler. `defines` are the user's, which settle the doubts about those macros.
void classify_flags(Project& project, const Words& defines);
bool is_harmless_flag(const std::string& flag, bool is_avr);

/// Removes the macro F_CPU, and returns its value; 0 if it has none that can be read.
std::int64_t extract_cpu_clock(Project& project);

}  // namespace vfdsim
