// Other programs and their scratch files. Neither outlives this process, however it ends.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/os/file.h"

namespace vfdsim {

/// The two ends of a pipe or socket between this process and a child.
struct Ends {
  Descriptor ours;
  Descriptor theirs;
};

/// A pipe for a child's output. With `may_drop`, what does not fit is lost, so that the child never waits.
Ends make_pipe(bool may_drop);
/// A socket pair, which carries bytes in both directions.
Ends make_two_way_link();
/// Writes on a two-way link. If the child has ended, that is no error here; the next read shows it.
void send_on(const Descriptor& link, std::string_view bytes);

struct Launch {
  std::vector<std::string> arguments;  // the first is looked up in PATH
  std::string folder;                  // empty for ours
  std::vector<std::string> settings;   // NAME=VALUE, added to the environment
  int input = -1;                      // descriptors; -1 for /dev/null
  int output = -1;
  int errors = -1;
  int extra = -1;                     // becomes its descriptor 3
  bool ends_by_sigterm = false;       // and not by SIGKILL, so that it can clean up
  std::function<std::string()> work;  // in place of `arguments`: a copy of this process writes its result to `output`
};

/// A shell, leading a new process group, that runs `action` if this process ends without destroying it.
class CleanUpShell {
 public:
  CleanUpShell(const std::string& action, const std::string& argument);
  ~CleanUpShell();
  CleanUpShell(const CleanUpShell&) = delete;
  CleanUpShell& operator=(const CleanUpShell&) = delete;

  int group() const { return pid_; }

 private:
  Descriptor pipe_;  // the shell waits for this to be closed
  int pid_ = 0;
};

/// A program in a process group of its own, which is ended with this object. Throws InputError.
class Subprocess {
 public:
  explicit Subprocess(const Launch& launch);
  ~Subprocess();
  Subprocess(const Subprocess&) = delete;
  Subprocess& operator=(const Subprocess&) = delete;

  int pid() const { return pid_; }
  bool has_ended() const;
  /// Its exit code; 128 and above for a signal.
  int wait();
  /// Sends SIGUSR1.
  void nudge() const;

 private:
  [[maybe_unused]] int ending_signal_ = 0;
  CleanUpShell clean_up_;
  int pid_ = 0;
  std::optional<int> exit_code_;
};

struct ProcessResult {
  int exit_code = 0;  // 128 and above for a signal
  std::string output;
  std::string errors;
};

/// A Subprocess whose output and errors are kept in memory. Unlike a pipe, that needs no reader while it runs.
class CapturedProcess {
 public:
  explicit CapturedProcess(Launch launch);

  int pid() const { return process_->pid(); }
  /// Waits for it to end.
  ProcessResult finish();

 private:
  Descriptor output_;
  Descriptor errors_;
  std::optional<Subprocess> process_;
};

inline ProcessResult run_to_end(Launch launch) { return CapturedProcess(std::move(launch)).finish(); }

/// Calls `work` for each number below `count` in a copy of this process, in `folder`, `jobs` at a time. What it returns
/// is that copy's output. No second thread may be running. Throws InputError.
std::vector<ProcessResult> run_in_parallel(std::size_t count, const std::string& folder, int jobs,
                                           const std::function<std::string(std::size_t)>& work);

/// The name of the signal that an exit code stands for, if it does.
std::optional<std::string> signal_behind(int exit_code);

/// Returns false in WebAssembly, where only `run_in_parallel` and ScratchFolder work.
bool can_start_programs();
/// For a message that says what cannot be done there.
inline constexpr std::string_view kWithoutPrograms = "the web page and the npm package cannot start other programs";

/// The program's place in PATH, or empty if it has none.
std::filesystem::path path_of_program(const std::string& program);
inline bool is_installed(const std::string& program) { return !path_of_program(program).empty(); }

/// A private temporary folder. Throws InputError.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  /// Writes a file in it, with the folders that its name needs, and returns its path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view text) const;

 private:
  std::filesystem::path path_;
  CleanUpShell clean_up_;
};

}  // namespace vfdsim
