#include "sim/os/subprocess.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <map>

#include "sim/base/error.h"
#include "sim/base/text.h"

namespace vfdsim {
namespace {

constexpr int kSignalledExit = 128;

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

std::vector<std::string> environment_with(std::vector<std::string> settings) {
  const std::size_t added = settings.size();
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view name(*entry, std::strcspn(*entry, "="));
    const auto replaces = [&](const std::string& setting) { return setting.substr(0, setting.find('=')) == name; };
    if (std::none_of(settings.begin(), settings.begin() + added, replaces)) settings.emplace_back(*entry);
  }
  return settings;
}

/// `group` is 0 for a new one.
pid_t spawn_in_group(Launch launch, pid_t group) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int target = 0;
  for (const int source : {launch.input, launch.output, launch.errors, launch.extra}) {
    if (source >= 0) posix_spawn_file_actions_adddup2(&actions, source, target);
    if (source < 0 && target <= STDERR_FILENO)
      posix_spawn_file_actions_addopen(&actions, target, "/dev/null", O_RDWR, 0);
    ++target;
  }
  posix_spawn_file_actions_addclosefrom_np(&actions, launch.extra >= 0 ? target : target - 1);
  if (!launch.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, launch.folder.c_str());
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setpgroup(&attributes, group);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);

  std::vector<std::string> environment = environment_with(launch.settings);
  pid_t pid = 0;
  const int error = posix_spawnp(&pid, launch.arguments.front().c_str(), &actions, &attributes,
                                 pointers_to(launch.arguments).data(), pointers_to(environment).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) refuse("cannot start {}: {}", launch.arguments.front(), std::strerror(error));
  return pid;
}

pid_t fork_in_group(const Launch& launch, pid_t group) {
  std::fflush(nullptr);
  const pid_t pid = fork();
  if (pid < 0) refuse("cannot start a run: {}", last_system_error());
  setpgid(pid, group);
  if (pid > 0) return pid;
  const int nothing = open("/dev/null", O_RDONLY);
  const bool is_set_up = dup2(nothing, STDIN_FILENO) >= 0 && dup2(launch.output, STDOUT_FILENO) >= 0 &&
                         dup2(launch.errors, STDERR_FILENO) >= 0 &&
                         (launch.folder.empty() || chdir(launch.folder.c_str()) == 0);
  // A CleanUpShell acts only once every copy of its pipe is closed, so this process must keep none.
  closefrom(STDERR_FILENO + 1);
  if (!is_set_up) _exit(EXIT_FAILURE);
  const std::string result = launch.work();
  // _exit runs no destructors, which would remove what belongs to the original process.
  _exit(std::fwrite(result.data(), 1, result.size(), stdout) == result.size() && std::fflush(stdout) == 0
            ? EXIT_SUCCESS
            : EXIT_FAILURE);
}

int wait_for_exit(pid_t pid) {
  int status = 0;
  while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : kSignalledExit + WTERMSIG(status);
}

Descriptor make_memory_file() {
  Descriptor file(memfd_create("output", MFD_CLOEXEC));
  if (file.get() < 0) refuse("cannot capture a program's output: {}", last_system_error());
  return file;
}

std::string text_in(const Descriptor& file) {
  std::string text;
  std::array<char, 16384> block{};
  while (true) {
    const ssize_t count = pread(file.get(), block.data(), block.size(), static_cast<off_t>(text.size()));
    if (count <= 0) return text;
    text.append(block.data(), count);
  }
}

Ends own_both(int failure, const std::array<int, 2>& ends) {
  if (failure != 0) refuse("cannot start a program: {}", last_system_error());
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

}  // namespace

Ends make_pipe(bool may_drop) {
  std::array<int, 2> ends{};
  return own_both(pipe2(ends.data(), O_CLOEXEC | (may_drop ? O_NONBLOCK : 0)), ends);
}

Ends make_two_way_link() {
  std::array<int, 2> ends{};
  return own_both(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()), ends);
}

void send_on(const Descriptor& link, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = send(link.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return;
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

CleanUpShell::CleanUpShell(const std::string& action, const std::string& argument) {
  auto [reading, writing] = make_pipe(false);
  pipe_ = std::move(writing);
  pid_ = spawn_in_group({.arguments = {"/bin/sh", "-c", "read -r nothing; " + action, "vfdsim-clean-up", argument},
                         .input = reading.get()},
                        0);
}

CleanUpShell::~CleanUpShell() {
  kill(pid_, SIGKILL);
  wait_for_exit(pid_);
}

Subprocess::Subprocess(const Launch& launch)
    : ending_signal_(launch.ends_by_sigterm ? SIGTERM : SIGKILL),
      clean_up_(R"(kill "-$1" 0)", std::to_string(ending_signal_)),
      pid_(launch.work ? fork_in_group(launch, clean_up_.group()) : spawn_in_group(launch, clean_up_.group())) {}

Subprocess::~Subprocess() {
  kill(-clean_up_.group(), ending_signal_);
  if (!exit_code_) kill(pid_, ending_signal_);  // it may have left the group
  wait();
}

bool Subprocess::has_ended() const {
  siginfo_t ended{};
  return exit_code_ || (waitid(P_PID, pid_, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && ended.si_pid != 0);
}

int Subprocess::wait() {
  if (!exit_code_) exit_code_ = wait_for_exit(pid_);
  return *exit_code_;
}

void Subprocess::nudge() const { kill(pid_, SIGUSR1); }

CapturedProcess::CapturedProcess(Launch launch) : output_(make_memory_file()), errors_(make_memory_file()) {
  launch.output = output_.get();
  launch.errors = errors_.get();
  process_.emplace(launch);
}

ProcessResult CapturedProcess::finish() { return {process_->wait(), text_in(output_), text_in(errors_)}; }

std::vector<ProcessResult> run_in_parallel(std::size_t count, const std::string& folder, int jobs,
                                           const std::function<std::string(std::size_t)>& work) {
  std::vector<ProcessResult> results(count);
  std::map<std::size_t, CapturedProcess> running;
  for (std::size_t next = 0; next < count || !running.empty();) {
    for (; next < count && std::ssize(running) < jobs; ++next)
      running.try_emplace(next, Launch{.folder = folder, .ends_by_sigterm = true, .work = std::bind_front(work, next)});
    siginfo_t ended{};
    if (waitid(P_ALL, 0, &ended, WEXITED | WNOWAIT) != 0) {
      if (errno != EINTR) refuse("cannot wait for a run: {}", last_system_error());
      continue;
    }
    const auto found = std::ranges::find(running, ended.si_pid, [](const auto& entry) { return entry.second.pid(); });
    if (found == running.end()) {
      waitpid(ended.si_pid, nullptr, 0);
      continue;
    }
    results[found->first] = found->second.finish();
    running.erase(found);
  }
  return results;
}

std::optional<std::string> signal_behind(int exit_code) {
  if (exit_code <= kSignalledExit) return std::nullopt;
  return strsignal(exit_code - kSignalledExit);
}

bool can_start_programs() { return true; }

std::filesystem::path path_of_program(const std::string& program) {
  const char* path = std::getenv("PATH");
  for (const std::string_view folder : split(path != nullptr ? path : "/usr/bin:/bin", ':')) {
    std::filesystem::path file = std::filesystem::path(folder) / program;
    if (access(file.c_str(), X_OK) == 0) return file;
  }
  return {};
}

}  // namespace vfdsim
