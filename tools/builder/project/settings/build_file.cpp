#include "tools/builder/project/settings/build_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/base/text.h"
#include "sim/mcu/host/platform.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/target.h"
#include "tools/builder/source/tokens.h"

namespace vfdsim {
namespace {

/// These change only messages, listings, or which unused code is kept.
constexpr std::string_view kHarmlessFlags =
    "-w -g* -pedantic* -pipe -c -S -E -v --version -o* -x* -M* -L* -lm -lc -lgcc -save-temps* -fverbose-asm "
    "-fdiagnostics-* -fmessage-length=* -fmax-errors=* -fstack-usage -fcyclomatic-complexity -ffile-prefix-map=* "
    "-fmacro-prefix-map=* -ffunction-sections -fdata-sections -fcommon -fno-common -fpermissive -fexceptions "
    "-fno-exceptions -frtti -fno-rtti -fno-threadsafe-statics -fno-use-cxa-atexit -fuse-linker-plugin "
    "-fno-fat-lto-objects -static -Wa,-a* -Wa,-g* -Wa,--g* -Wp,-M* -Wl,-Map* -Wl,--cref -Wl,--gc-sections "
    "-Wl,-gc-sections -Wl,--print-* -Wl,--start-group -Wl,--end-group -Wl,-lm -Wl,--no-warn-* -std=*";
/// These change how fast the code is. avr-gcc gets them. Off the AVR, a call's cost is a range that covers them.
constexpr std::string_view kSpeedFlags =
    "-O -O0 -O1 -O2 -O3 -Os -Og -Ofast -flto -fno-lto -fno-inline -finline-functions -fno-inline-functions "
    "-fno-inline-small-functions -funroll-loops -fno-unroll-loops -fno-split-wide-types -fno-tree-scev-cprop "
    "-fno-move-loop-invariants -fno-jump-tables -fomit-frame-pointer -fno-omit-frame-pointer -ffreestanding "
    "-fno-builtin -fno-strict-aliasing -fwrapv -ffast-math -funsigned-char -mcall-prologues -mrelax -mstrict-X";
/// Only avr-gcc gets these. It builds a later standard as the latest that it knows.
constexpr std::string_view kAvrCodeFlags =
    "-fsigned-char -funsigned-bitfields -fpack-struct -fshort-enums -mint8 -mtiny-stack -fgnu89-inline -std=c89 "
    "-std=gnu89 -std=c99 -std=gnu99 -std=c11 -std=gnu11 -std=c++98 -std=gnu++98 -std=c++11 -std=gnu++11 -std=c++14 "
    "-std=gnu++14 -std=c++17 -std=gnu++17 -std=c++1z -std=gnu++1z";
constexpr std::string_view kAvrLinkFlags =
    "-Wl,-u,vfprintf -Wl,-u,vfscanf -uvfprintf -uvfscanf -lprintf_flt -lprintf_min -lscanf_flt -lscanf_min -Wl,--relax";
/// These choose the processor, its memory and its C library, all of which the stand-ins replace.
constexpr std::string_view kHarmlessOffTheAvr =
    "-mcpu=* -mthumb* -mfpu=* -mfloat-abi=* -mlongcalls -mtext-section-literals -mfix-esp32-psram-cache-* -specs=n* "
    "--specs=n* -T* -Wl,-T* -lnosys -lstdc++ -lsupc++ -u_printf_float -u_scanf_float -Wl,-u,_printf_float "
    "-Wl,-u,_scanf_float -Wl,-u_printf_float";

std::string macro_name(const std::string& macro) { return macro.substr(0, macro.find_first_of("=(")); }

/// GCC would read more flags from a "macro" such as @file.
bool is_macro(const std::string& macro) {
  const std::string name = macro_name(macro);
  const auto is_letter = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return Token{name}.is_name() && std::ranges::all_of(name, is_letter);
}

/// Returns whether the flag needs no more thought.
bool take_preprocessor_flag(Project& project, const std::string& option, const std::string& argument,
                            const fs::path& base, const fs::path& scope) {
  // What is left of a variable or a command stands for a value that only the real build knows.
  const bool is_known = argument.find_first_of("$`") == std::string::npos;
  Words& flags = scope.empty() ? project.preprocessor_flags : project.local_flags[scope];
  if ((option == "-D" || option == "-U") && is_macro(argument)) {
    if (option == "-D" && scope.empty()) {
      project.macros.push_back(argument);
    } else {
      flags.push_back(option + argument);
    }
    return is_known;
  }
  if (!is_listed(option, "-I -isystem -iquote -include")) return false;
  const fs::path path = find_as_windows_does(argument.starts_with('/') ? "/" : base, argument);
  if (option == "-include") {
    if (is_file(path)) flags.insert(flags.end(), {option, path});
    return is_file(path);
  }
  if (is_folder(path) && !lies_in_foreign_folder(path, project.folder)) project.include_folders.push_back(path);
  return is_known;
}

}  // namespace

bool is_listed(std::string_view word, std::string_view patterns) {
  return std::ranges::any_of(split_words(patterns), [word](std::string_view pattern) {
    return pattern.ends_with('*') ? word.starts_with(pattern.substr(0, pattern.size() - 1)) : word == pattern;
  });
}

Words split_as_shell(std::string_view text) {
  Words words{""};
  char quote = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    // Before a letter, a backslash is part of a Windows path.
    if (c == '\\' && quote != '\'' && at + 1 < text.size() && std::isalnum(text[at + 1] & 0x7F) == 0) {
      words.back() += text[++at];
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else if (c == '\n' || (quote == 0 && (c == ' ' || c == '\t'))) {
      words.emplace_back();
      quote = 0;
    } else {
      words.back() += c;
    }
  }
  std::erase(words, "");
  return words;
}

void doubt_setting(Project& project, const SourceLine& place, const std::string& setting, const std::string& remedy) {
  constexpr std::size_t kLongest = 200;
  const std::string cause = fmt::format("vfdsim does not follow {} in {}", printable(setting.substr(0, kLongest)),
                                        printable(fs::path(place.file).filename().string()));
  if (std::ranges::count(project.doubts, cause, &Doubt::cause) > 0) return;
  const char* usual = "give what it changes with --define or --lib (on an AVR, run the ELF file of your own build)";
  project.doubts.push_back({kBuildSetting.name, cause, place, remedy.empty() ? usual : remedy});
}

SourceLine line_with(std::string_view text, const SourceLine& near) {
  const std::string whole = read_text(near.file);
  SourceLine found = near;
  int number = 0;
  for (const std::string_view line : split(whole, '\n')) {
    ++number;
    if (line.starts_with('#') || line.starts_with(';') || line.find(text) == std::string_view::npos) continue;
    found.line = number;
    if (number >= near.line) break;
  }
  return found;
}

void import_flags(Project& project, const Words& words, const SourceLine& place, const fs::path& base,
                  const fs::path& scope) {
  for (std::size_t at = 0; at < words.size(); ++at) {
    std::string flag = words[at];
    std::string option;
    for (const std::string_view each : split_words(kFlagsWithArgument)) {
      if (flag.starts_with(each)) option = each;
    }
    if (flag == option && at + 1 < words.size()) flag += words[++at];
    if (!take_preprocessor_flag(project, option, flag.substr(option.size()), base, scope))
      project.unsorted_flags.push_back({flag, place, !scope.empty()});
  }
}

bool is_harmless_flag(const std::string& flag, bool is_avr) {
  if (is_listed(flag, "-Wl,* -Wa,* -Wp,*")) {
    // One word may hand several options to the linker, and each must be harmless.
    const std::size_t next = flag.find(",-", 4);
    if (next != std::string::npos && !is_harmless_flag(flag.substr(0, 3) + flag.substr(next), is_avr)) return false;
  } else if (flag.starts_with("-W")) {
    // Quotes or a no-break space may have joined other flags to it.
    return with_plain_spaces(flag).find(' ') == std::string::npos;
  }
  return is_listed(flag, kHarmlessFlags) ||
         (!is_avr && (is_listed(flag, kSpeedFlags) || is_listed(flag, kHarmlessOffTheAvr)));
}

void classify_flags(Project& project, const Words& defines) {
  const bool is_avr = !host::is_host_mcu(project.mcu);
  for (auto& [flag, place, is_local] : std::exchange(project.unsorted_flags, {})) {
    if (is_listed(flag, "-std=c++2* -std=gnu++2*")) flag = "-std=gnu++17";
    const bool changes_code = is_listed(flag, kSpeedFlags) || is_listed(flag, kAvrCodeFlags);
    if (is_avr && changes_code && (!is_local || flag.starts_with("-std="))) {
      project.code_flags.push_back(flag);
    } else if (is_avr && is_listed(flag, kAvrLinkFlags)) {
      project.link_flags.push_back(flag);
    } else if (flag.starts_with("-D") && is_macro(flag.substr(2))) {
      const std::string name = macro_name(flag.substr(2));
      if (std::ranges::count(defines, name, macro_name) == 0)
        doubt_setting(project, line_with(name, place), "the value of " + name,
                      "give it with --define " + name + "=VALUE");
    } else if (!is_harmless_flag(flag, is_avr)) {
      doubt_setting(project, line_with(flag.substr(0, flag.find_first_of("=)")), place),
                    flag + (is_local && changes_code ? " for only some of the sources" : ""));
    }
  }
}

std::int64_t extract_cpu_clock(Project& project) {
  std::int64_t hertz = 0;
  std::erase_if(project.macros, [&hertz](const std::string& macro) {
    if (macro.starts_with("F_CPU=")) hertz = hertz_in(macro.substr(macro.find('=') + 1));
    return macro.starts_with("F_CPU=") && hertz != 0;
  });
  return hertz;
}

}  // namespace vfdsim
