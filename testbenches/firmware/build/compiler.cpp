#include "testbenches/firmware/build/compiler.h"

#include <algorithm>
#include <deque>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/thread.h"

namespace vfdsim {
namespace {

// __DATE__ and __TIME__ are noon on 1 January 2025, as Python's clock is.
constexpr const char* kFixedDate = "SOURCE_DATE_EPOCH=1735732800";

struct Job {
  Job(const Compiler::Command& command, const fs::path& scratch)
      : process({.arguments = command,
                 .folder = scratch,
                 .settings = {"LC_ALL=C", kFixedDate, "TMPDIR=" + scratch.string()},
                 .output = output.descriptor(),
                 .errors = errors.descriptor()}) {}

  ProcessResult finish() {
    const int exit_code = process.wait();
    return {exit_code, output.text(), errors.text()};
  }

  Capture output, errors;
  Subprocess process;
};

void extend(Compiler::Command& command, const Toolchain::Flags& flags) {
  command.insert(command.end(), flags.begin(), flags.end());
}

bool is_preprocessed(const fs::path& file) { return file.extension() == ".i" || file.extension() == ".ii"; }

}  // namespace

Toolchain::Flags flags_in(std::string_view words) {
  const std::vector<std::string_view> flags = split_words(words);
  return {flags.begin(), flags.end()};
}

Compiler::Compiler(const Toolchain& toolchain, const Project& project, const ScratchFolder& scratch)
    : toolchain_(toolchain), project_(project), scratch_(scratch) {}

bool Compiler::is_cpp(const fs::path& source) {
  return kind_of(source) == FileKind::kCpp || source.extension() == ".ii";
}

bool Compiler::is_users(const fs::path& file) const {
  return file.is_absolute() && !lies_in(file, scratch_.path()) &&
         std::ranges::none_of(toolchain_.system_folders, [&](const fs::path& folder) { return lies_in(file, folder); });
}

Compiler::Command Compiler::start(const fs::path& source) const {
  const bool is_assembly = kind_of(source) == FileKind::kAssembly;
  Command command{toolchain_.prefix + (is_cpp(source) ? "g++" : "gcc"), "-w", "-pipe", "-fdiagnostics-color=never"};
  extend(command, toolchain_.flags);
  if (!is_assembly) extend(command, is_cpp(source) ? toolchain_.cpp_flags : toolchain_.c_flags);
  if (is_cpp(source) && !project_.cpp_standard.empty() && !toolchain_.is_stand_in)
    command.push_back(project_.cpp_standard);
  if (is_preprocessed(source)) {
    extend(command, toolchain_.users_flags);
  } else {
    for (const std::string& macro : project_.macros) extend(command, {"-D", macro});
    extend(command, {"-x", is_assembly ? "assembler-with-cpp" : is_cpp(source) ? "c++" : "c"});
  }
  command.push_back(source);
  return command;
}

Compiler::Command Compiler::preprocess(const fs::path& source, const Toolchain::Flags& search) const {
  Command command = start(source);
  if (is_cpp(source) && !precompiled_.empty()) extend(command, {"-fpch-preprocess", "-include", precompiled_});
  // The joined tabs lie in the scratch folder, but their quoted includes mean the sketch's own.
  if (!project_.tabs.empty() && !is_users(source)) extend(command, {"-iquote", project_.tabs.front().parent_path()});
  for (const Toolchain::Flags& flags : {toolchain_.users_flags, project_.flags, search, {"-E"}}) extend(command, flags);
  return command;
}

Compiler::Command Compiler::compile(const fs::path& source, const fs::path& object,
                                    const Toolchain::Flags& search) const {
  Command command = start(source);
  extend(command, search);
  extend(command, {"-fmax-errors=5", "-c", "-o", object});
  return command;
}

Compiler::Command Compiler::check(const fs::path& preprocessed) const {
  Command command = start(preprocessed);
  extend(command, {"-fsyntax-only", "-g0", "-fno-diagnostics-show-caret"});
  return command;
}

Compiler::Command Compiler::archive(const std::vector<fs::path>& objects, const fs::path& archive) const {
  Command command{toolchain_.prefix + "gcc-ar", "rcs", archive};
  command.insert(command.end(), objects.begin(), objects.end());
  return command;
}

Compiler::Command Compiler::link(const std::vector<fs::path>& objects, const fs::path& program, bool has_cpp) const {
  // Dropping unused functions also drops their calls of what has no stand-in.
  Command command{toolchain_.prefix + (has_cpp && toolchain_.is_stand_in ? "g++" : "gcc"), "-Wl,--gc-sections", "-o",
                  program};
  extend(command, toolchain_.link_flags);
  command.insert(command.end(), objects.begin(), objects.end());
  command.emplace_back("-lm");
  return command;
}

bool Compiler::precompile() {
  if (toolchain_.slow_includes.empty()) return false;
  const fs::path header = scratch_.write("slow_includes.cpp", toolchain_.slow_includes);
  Command command = start(header);
  std::ranges::replace(command, std::string("c++"), std::string("c++-header"));
  extend(command, toolchain_.users_flags);
  extend(command, {"-o", header.string() + ".gch"});
  if (run({command}).front().exit_code == 0) precompiled_ = header;
  return !precompiled_.empty();
}

std::vector<ProcessResult> Compiler::run(const std::vector<Command>& commands) const {
  std::vector<ProcessResult> results;
  std::deque<Job> jobs;
  const auto finish_one = [&] {
    results.push_back(jobs.front().finish());
    jobs.pop_front();
  };
  for (const Command& command : commands) {
    if (!is_installed(command.front()))
      refuse("this program is compiled with {0}, which is missing; install the package {0}", command.front());
    if (jobs.size() > processor_count()) finish_one();
    jobs.emplace_back(command, scratch_.path());
  }
  while (!jobs.empty()) finish_one();
  return results;
}

}  // namespace vfdsim
