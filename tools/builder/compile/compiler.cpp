#include "tools/builder/compile/compiler.h"

#include <algorithm>
#include <deque>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/thread.h"

namespace vfdsim {
namespace {

// __DATE__ and __TIME__ are noon on 1 January 2025, as Python's clock is.
constexpr const char* kFixedDate = "SOURCE_DATE_EPOCH=1735732800";

Launch launch_in(const fs::path& scratch, const std::vector<std::string>& words) {
  return {.arguments = words, .folder = scratch, .settings = {"LC_ALL=C", kFixedDate, "TMPDIR=" + scratch.string()}};
}

void extend(Compiler::Command& command, const Toolchain::Flags& flags) {
  command.words.insert(command.words.end(), flags.begin(), flags.end());
}

fs::path compiled_form_of(fs::path header) { return header += ".gch"; }

bool is_preprocessed(const fs::path& file) { return file.extension() == ".i" || file.extension() == ".ii"; }

}  // namespace

Toolchain::Flags flags_in(std::string_view words) {
  const std::vector<std::string_view> flags = split_words(words);
  return {flags.begin(), flags.end()};
}

Compiler::Compiler(const Toolchain& toolchain, const Project& project, const ScratchFolder& scratch)
    : toolchain_(toolchain), project_(project), scratch_(scratch) {
  if (std::optional<CacheFolder> folder = CacheFolder::open())
    cache_ = std::make_unique<BuildCache>(std::move(*folder), scratch);
}

bool Compiler::is_cpp(const fs::path& source) {
  return kind_of(source) == FileKind::kCpp || source.extension() == ".ii";
}

bool Compiler::is_users(const fs::path& file) const {
  return file.is_absolute() && !lies_in(file, scratch_.path()) &&
         std::ranges::none_of(toolchain_.system_folders, [&](const fs::path& folder) { return lies_in(file, folder); });
}

Compiler::Command Compiler::start(const fs::path& source) const {
  const bool is_assembly = kind_of(source) == FileKind::kAssembly;
  Command command{{toolchain_.prefix + (is_cpp(source) ? "g++" : "gcc"), "-w", "-pipe", "-fdiagnostics-color=never"}};
  // The joined tabs lie in the scratch folder, and stand for the main tab.
  const fs::path& original =
      source.filename() == kJoinedTabs && !project_.tabs.empty() ? project_.tabs.front() : source;
  for (const fs::path& folder : is_users(original) ? project_.first_include_folders : std::vector<fs::path>{})
    extend(command, {"-I", folder});
  extend(command, toolchain_.flags);
  if (!is_assembly) extend(command, is_cpp(source) ? toolchain_.cpp_flags : toolchain_.c_flags);
  command.inputs = {source};
  if (is_preprocessed(source)) {
    extend(command, toolchain_.users_flags);
    command.reuse = Command::Reuse::kByInputs;
    if (!precompiled_.empty()) command.inputs.push_back(compiled_form_of(precompiled_));
  } else {
    for (const std::string& macro : project_.macros) extend(command, {"-D", macro});
    for (const auto& [folder, flags] : project_.local_flags) {
      if (lies_in(original, folder)) extend(command, flags);
    }
    extend(command, {"-x", is_assembly ? "assembler-with-cpp" : is_cpp(source) ? "c++" : "c"});
  }
  extend(command, {source});
  return command;
}

bool Compiler::uses_precompiled(const fs::path& source) const {
  if (precompiled_.empty() || !is_cpp(source)) return false;
  if (is_precompiled_for_all_) return true;
  const std::vector<std::string> includes = survey_source(source).includes;
  return !includes.empty() && includes.front() == "Arduino.h";
}

Compiler::Command Compiler::preprocess(const fs::path& source, const Toolchain::Flags& search) const {
  Command command = start(source);
  if (uses_precompiled(source)) extend(command, {"-fpch-preprocess", "-include", precompiled_});
  // The joined tabs lie in the scratch folder, but their quoted includes mean the sketch's own.
  if (!project_.tabs.empty() && !is_users(source)) extend(command, {"-iquote", project_.tabs.front().parent_path()});
  for (const Toolchain::Flags& flags : {toolchain_.users_flags, project_.preprocessor_flags, search, {"-E"}})
    extend(command, flags);
  return command;
}

Compiler::Command Compiler::compile(const fs::path& source, const fs::path& object,
                                    const Toolchain::Flags& search) const {
  Command command = start(source);
  extend(command, search);
  extend(command, {"-fmax-errors=5", "-c", "-o", object});
  command.product = object;
  return command;
}

Compiler::Command Compiler::compile_platform(const fs::path& source, const fs::path& object) const {
  // A header of the user's must not stand in for one of the platform's own.
  Command command = compile(source, object, {"-I", source.parent_path()});
  command.reuse = Command::Reuse::kByHeaders;
  return command;
}

Compiler::Command Compiler::check(const fs::path& preprocessed) const {
  Command command = start(preprocessed);
  extend(command, {"-fsyntax-only", "-g0", "-fno-diagnostics-show-caret"});
  return command;
}

Compiler::Command Compiler::archive(const std::vector<fs::path>& objects, const fs::path& archive) const {
  Command command{{toolchain_.prefix + "gcc-ar", "rcs", archive}};
  extend(command, {objects.begin(), objects.end()});
  return command;
}

Compiler::Command Compiler::link(const std::vector<fs::path>& objects, const fs::path& program, bool has_cpp) const {
  // Dropping unused functions also drops their calls of what has no stand-in.
  Command command{
      {toolchain_.prefix + (has_cpp && toolchain_.is_stand_in ? "g++" : "gcc"), "-Wl,--gc-sections", "-o", program}};
  extend(command, toolchain_.link_flags);
  extend(command, {objects.begin(), objects.end()});
  extend(command, toolchain_.link_libraries);
  extend(command, {"-lm"});
  return command;
}

/// It leaves out the project's macros, so that projects share the result. Where such a macro matters, GCC reads the
/// plain header instead.
Compiler::Command Compiler::read_slow_includes() const {
  const fs::path header = scratch_.write("slow_includes.h", toolchain_.slow_includes);
  Command command{{toolchain_.prefix + "g++", "-w"}, Command::Reuse::kByHeaders, {header}};
  for (const Toolchain::Flags& flags :
       {toolchain_.flags, toolchain_.cpp_flags, toolchain_.users_flags, {"-x", "c++-header", header}})
    extend(command, flags);
  return command;
}

bool Compiler::precompile(bool for_all) {
  if (toolchain_.slow_includes.empty()) return false;
  is_precompiled_for_all_ = for_all;
  if (!precompiled_.empty()) return true;
  std::vector<Command> commands{read_slow_includes()};
  const fs::path header = commands.front().inputs.front();
  commands.front().product = compiled_form_of(header);
  extend(commands.front(), {"-o", commands.front().product});
  // The platform's sources are needed later in any case, and other cores are idle now.
  for (const fs::path& source : has_cache() ? toolchain_.sources : std::vector<fs::path>{})
    commands.push_back(compile_platform(source, scratch_.path() / (source.filename() += ".o")));
  if (run(commands).front().exit_code == 0) precompiled_ = header;
  return !precompiled_.empty();
}

std::string Compiler::precompiled_text() const {
  if (precompiled_.empty()) return "";
  Command command = read_slow_includes();
  extend(command, {"-E", "-P"});
  return run({command}).front().output;
}

std::vector<ProcessResult> Compiler::run(const std::vector<Command>& commands) const {
  std::vector<ProcessResult> results(commands.size());
  std::vector<std::string> keys(commands.size());
  std::deque<std::pair<std::size_t, CapturedProcess>> jobs;
  const auto finish_one = [&] {
    const std::size_t index = jobs.front().first;
    results[index] = jobs.front().second.finish();
    jobs.pop_front();
    if (cache_) cache_->store(keys[index], commands[index], results[index]);
  };
  for (std::size_t index = 0; index < commands.size(); ++index) {
    const Command& command = commands[index];
    if (!is_installed(command.words.front()))
      refuse("this program is compiled with {0}, which is missing; install the package {0}", command.words.front());
    if (cache_) keys[index] = cache_->key_of(command);
    if (std::optional<ProcessResult> kept = cache_ ? cache_->find(keys[index], command) : std::nullopt) {
      results[index] = std::move(*kept);
      continue;
    }
    if (jobs.size() > processor_count()) finish_one();
    jobs.emplace_back(index,
                      launch_in(scratch_.path(), cache_ ? cache_->words_of(keys[index], command) : command.words));
  }
  while (!jobs.empty()) finish_one();
  return results;
}

}  // namespace vfdsim
