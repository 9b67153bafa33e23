// WebAssembly has no processes. Callers ask `can_start_programs` first, and say what to do instead.
#include <cstdio>

#include "sim/base/error.h"
#include "sim/os/file_shield.h"
#include "sim/os/rights.h"
#include "sim/os/subprocess.h"
#include "sim/os/wasm/javascript.h"

namespace vfdsim {
namespace {

[[noreturn]] void refuse_to_start() { refuse("{}", kWithoutPrograms); }

}  // namespace

bool can_start_programs() { return false; }

std::filesystem::path path_of_program(const std::string& /*program*/) { return {}; }

/// One at a time. Rewinding memory leaves this process as untouched as a fork would.
std::vector<ProcessResult> run_in_parallel(std::size_t count, const std::string& folder, int /*jobs*/,
                                           const std::function<std::string(std::size_t)>& work) {
  std::fflush(nullptr);
  std::vector<ProcessResult> results(count);
  for (std::size_t at = 0; at < count; ++at) {
    const auto run = [&] {
      const std::string output = work(at);
      js_keep(output.data(), output.size());
    };
    const auto call = [](const void* closure) { (*static_cast<decltype(&run)>(closure))(); };
    results[at].exit_code = js_run_and_rewind(call, &run, folder.c_str());
    results[at].output.resize(js_kept_count());
    js_take_kept(results[at].output.data());
  }
  return results;
}

// tools/web/node/launch.js removes what is left after Ctrl-C.
CleanUpShell::CleanUpShell(const std::string& /*action*/, const std::string& /*argument*/) {}
CleanUpShell::~CleanUpShell() = default;

Subprocess::Subprocess(const Launch& /*launch*/) : clean_up_("", "") { refuse_to_start(); }
Subprocess::~Subprocess() = default;
bool Subprocess::has_ended() const { refuse_to_start(); }
int Subprocess::wait() { refuse_to_start(); }
void Subprocess::nudge() const { refuse_to_start(); }
Ends make_pipe(bool /*may_drop*/) { refuse_to_start(); }
Ends make_two_way_link() { refuse_to_start(); }
void send_on(const Descriptor& /*link*/, std::string_view /*bytes*/) { refuse_to_start(); }
// NOLINTNEXTLINE(performance-unnecessary-value-param): the real one changes its copy
CapturedProcess::CapturedProcess(Launch /*launch*/) { refuse_to_start(); }
ProcessResult CapturedProcess::finish() { refuse_to_start(); }
std::optional<std::string> signal_behind(int /*exit_code*/) { refuse_to_start(); }
class FileShield::Supervisor {};
FileShield::FileShield() { refuse_to_start(); }
FileShield::~FileShield() = default;
void FileShield::raise() { refuse_to_start(); }

void start_without_rights(const std::function<void()>& /*start*/) { refuse_to_start(); }

}  // namespace vfdsim
