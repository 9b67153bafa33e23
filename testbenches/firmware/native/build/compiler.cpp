#include "testbenches/firmware/native/build/compiler.h"

#include <fmt/format.h>

#include <deque>
#include <regex>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/thread.h"

namespace vfdsim::native {
namespace {

// addr2line misreads the file names of DWARF 5. Without optimisation, every line keeps its own calls. Zeroed variables
// make a run repeat.
constexpr std::string_view kCommonFlags =
    "-gdwarf-4 -w -pipe -fno-pie -fno-omit-frame-pointer -fno-optimize-sibling-calls -funsigned-char -fwrapv "
    "-fno-strict-aliasing -ffunction-sections -fdata-sections -ftrivial-auto-var-init=zero -U_FORTIFY_SOURCE "
    "-fmax-errors=5 -fdiagnostics-color=never -Ulinux -Uunix";
// What GCC 14 made errors, and embedded compilers long accepted.
constexpr std::string_view kCFlags =
    "-x c -std=gnu11 -fcommon -Wno-implicit-function-declaration -Wno-incompatible-pointer-types -Wno-int-conversion "
    "-Wno-implicit-int";
constexpr std::string_view kCppFlags = "-std=gnu++17 -fpermissive";

// __DATE__ and __TIME__ are noon on 1 January 2025, as Python's clock is.
constexpr const char* kFixedDate = "SOURCE_DATE_EPOCH=1735732800";

struct Job {
  Job(std::vector<std::string> command, fs::path made, const fs::path& scratch)
      : output(std::move(made)),
        process({.arguments = std::move(command),
                 .settings = {"LC_ALL=C", kFixedDate, "TMPDIR=" + scratch.string()},
                 .output = messages.descriptor(),
                 .errors = messages.descriptor()}) {}

  fs::path output;
  Capture messages;
  Subprocess process;
};

std::string require_tool(const std::string& name) {
  if (!is_installed(name)) refuse("this program is compiled with {0}, which is missing; install the package {0}", name);
  return name;
}

std::string advice_on(const std::string& messages) {
  std::smatch found;
  if (std::regex_search(messages, found, std::regex("fatal error: (.{1,200}): No such file"))) {
    return fmt::format(
        "vfdsim has no stand-in for {}. If it is a library's, give its folder with --lib. If it is for something "
        "else than the display, such as WiFi, put that part under #ifndef VFDSIM. On Linux, a header's name "
        "must also match in upper and lower case.",
        found.str(1));
  }
  if (messages.find("undefined reference to `main'") != std::string::npos ||
      messages.find("undefined reference to `app_main'") != std::string::npos)
    return "A driver needs a few lines that call it: add a file with main() for an STM32, or app_main() for an ESP32.";
  if (messages.find("undefined reference") != std::string::npos)
    return "Name every source file, or give its library with --lib. If it is a call of the platform, vfdsim has no "
           "stand-in for it: put it under #ifndef VFDSIM.";
  return "If the code is right on its own platform, it uses something for which vfdsim has no stand-in: put that part "
         "under #ifndef VFDSIM.";
}

}  // namespace

Compiler::Compiler(const ScratchFolder& scratch, std::vector<std::string> flags, std::string program_name)
    : scratch_(scratch), flags_(std::move(flags)), program_name_(std::move(program_name)) {}

std::vector<std::string> Compiler::command_for(const fs::path& source, const fs::path& output) {
  const bool is_c = kind_of(source) == FileKind::kC;
  has_cpp_ = has_cpp_ || !is_c;
  std::vector<std::string> command{require_tool(is_c ? "gcc" : "g++")};
  for (const std::string_view flags : {kCommonFlags, is_c ? kCFlags : kCppFlags}) {
    for (const std::string_view flag : split_words(flags)) command.emplace_back(flag);
  }
  command.insert(command.end(), flags_.begin(), flags_.end());
  if (source.filename() == "runtime.c" && source.parent_path() == scratch_.path()) command.emplace_back("-g0");
  if (kind_of(source) == FileKind::kCpp) command.insert(command.end(), {"-x", "c++"});
  const std::string name = source.string();
  command.insert(command.end(), {"-MMD", "-MF", output.string() + ".d", "-o", output.string(),
                                 name.starts_with('-') || name.starts_with('@') ? "./" + name : name});
  return command;
}

/// They are a rule for make: "target: a.h b\ c.h \".
void Compiler::note_dependencies(const fs::path& output) {
  const fs::path list = output.string() + ".d";
  const std::string text = fs::exists(list) ? read_source(list) : "";
  std::string name;
  for (std::size_t at = std::min(text.find(": "), text.size()) + 1; at < text.size(); ++at) {
    const bool is_escape =
        (text[at] == '\\' && (text[at + 1] == ' ' || text[at + 1] == '#')) || text.substr(at, 2) == "$$";
    if (is_escape || (text[at] != ' ' && text[at] != '\n')) {
      name += text[at += is_escape ? 1 : 0];
      continue;
    }
    if (std::error_code ignored; fs::is_regular_file(name, ignored)) files_read_.insert(fs::canonical(name));
    name.clear();
  }
}

void Compiler::compile(const std::vector<fs::path>& sources) {
  std::deque<Job> jobs;
  const auto finish_one = [&] {
    if (jobs.front().process.wait() != 0) fail(jobs.front().messages.text());
    note_dependencies(jobs.front().output);
    jobs.pop_front();
  };
  for (const fs::path& source : sources) {
    if (jobs.size() > processor_count()) finish_one();
    const std::string& object = objects_.emplace_back(scratch_.path() / fmt::format("{}.o", objects_.size()));
    std::vector<std::string> command = command_for(source, object);
    command.emplace_back("-c");
    jobs.emplace_back(std::move(command), object, scratch_.path());
  }
  while (!jobs.empty()) finish_one();
}

std::string Compiler::preprocess(const fs::path& source) {
  const fs::path output = scratch_.path() / "preprocessed";
  std::vector<std::string> command = command_for(source, output);
  command.emplace_back("-E");
  if (Job job(command, output, scratch_.path()); job.process.wait() != 0) fail(job.messages.text());
  note_dependencies(output);
  return read_source(output);
}

fs::path Compiler::link() {
  fs::path program = scratch_.path() / "firmware";
  // Dropping unused functions, as cross linkers do, also drops their calls of what has no stand-in.
  std::vector<std::string> command{has_cpp_ ? "g++" : "gcc", "-no-pie", "-Wl,--gc-sections", "-o", program};
  command.insert(command.end(), objects_.begin(), objects_.end());
  command.emplace_back("-lm");
  if (Job job(command, program, scratch_.path()); job.process.wait() != 0) fail(job.messages.text());
  return program;
}

void Compiler::fail(std::string messages) const {
  constexpr std::size_t kLongest = 6000;
  if (messages.size() > kLongest) messages = messages.substr(0, messages.rfind('\n', kLongest)) + "\n...";
  messages = replaced(std::move(messages), scratch_.path(), "<vfdsim>");
  std::string indented;
  for (const char c : trim(messages))
    indented += c == '\n' ? "\n  " : c == '\t' ? " " : c == '\r' ? "" : std::string{c};
  refuse("{} does not compile:\n  {}\n  {}", program_name_, indented, advice_on(messages));
}

}  // namespace vfdsim::native
