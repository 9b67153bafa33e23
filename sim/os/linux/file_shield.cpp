#include "sim/os/file_shield.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <future>
#include <map>
#include <utility>

#include "sim/base/error.h"
#include "sim/os/subprocess.h"

namespace vfdsim {
namespace {

namespace fs = std::filesystem;

/// A system call that can change a file.
struct FileCall {
  enum Kind { kOpen, kRemove, kRename, kOther };
  long number;
  Kind kind;
  bool takes_folders = true;  // a folder's descriptor comes before each path
};

constexpr auto kFileCalls = std::to_array<FileCall>({
    {SYS_openat, FileCall::kOpen},      {SYS_unlinkat, FileCall::kRemove},      {SYS_renameat2, FileCall::kRename},
    {SYS_mkdirat, FileCall::kOther},    {SYS_linkat, FileCall::kOther},         {SYS_symlinkat, FileCall::kOther},
    {SYS_mknodat, FileCall::kOther},    {SYS_fchmodat, FileCall::kOther},       {SYS_fchownat, FileCall::kOther},
    {SYS_utimensat, FileCall::kOther},  {SYS_truncate, FileCall::kOther},       {SYS_renameat, FileCall::kRename},
#ifdef SYS_open
    {SYS_open, FileCall::kOpen, false}, {SYS_unlink, FileCall::kRemove, false}, {SYS_rename, FileCall::kRename, false},
    {SYS_mkdir, FileCall::kOther},      {SYS_rmdir, FileCall::kOther},          {SYS_link, FileCall::kOther},
    {SYS_symlink, FileCall::kOther},    {SYS_chmod, FileCall::kOther},          {SYS_chown, FileCall::kOther},
    {SYS_creat, FileCall::kOther},
#endif
});

constexpr unsigned kWritingFlags = O_WRONLY | O_CREAT | O_TRUNC | O_APPEND;

/// Returns the listener's descriptor, 0 where there is to be none, or -1.
long install_filter(bool has_listener) {
  const unsigned caught = has_listener ? SECCOMP_RET_USER_NOTIF : SECCOMP_RET_ERRNO | EROFS;
  std::vector<sock_filter> steps{BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr))};
  for (const FileCall& call : kFileCalls) {
    const auto number = static_cast<unsigned>(call.number);
    const auto flags =
        static_cast<unsigned>(offsetof(seccomp_data, args) + sizeof(std::uint64_t) * (call.takes_folders ? 2 : 1));
    if (call.kind != FileCall::kOpen || has_listener) {
      steps.insert(steps.end(), {BPF_JUMP(BPF_JMP | BPF_JEQ, number, 0, 1), BPF_STMT(BPF_RET, caught)});
    } else {
      steps.insert(steps.end(), {BPF_JUMP(BPF_JMP | BPF_JEQ, number, 0, 4), BPF_STMT(BPF_LD | BPF_W | BPF_ABS, flags),
                                 BPF_JUMP(BPF_JMP | BPF_JSET, kWritingFlags, 0, 1), BPF_STMT(BPF_RET, caught),
                                 BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW)});
    }
  }
  steps.push_back(BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW));
  const sock_fprog filter{static_cast<unsigned short>(steps.size()), steps.data()};
  return syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, has_listener ? SECCOMP_FILTER_FLAG_NEW_LISTENER : 0, &filter);
}

/// The whole path that a call names, from its argument number `at` on. Empty if that cannot be read.
fs::path path_in(const seccomp_notif& request, const FileCall& call, int at) {
  const Descriptor memory(open(fmt::format("/proc/{}/mem", request.pid).c_str(), O_RDONLY | O_CLOEXEC));
  std::array<char, PATH_MAX + 1> name{};
  if (pread(memory.get(), name.data(), PATH_MAX,
            static_cast<off_t>(request.data.args[at + (call.takes_folders ? 1 : 0)])) <= 0)
    return {};
  const int folder = call.takes_folders ? static_cast<int>(request.data.args[at]) : AT_FDCWD;
  const std::string link =
      fmt::format("/proc/{}/{}", request.pid, folder == AT_FDCWD ? "cwd" : "fd/" + std::to_string(folder));
  std::error_code ignored;
  const fs::path path = fs::read_symlink(link, ignored) / name.data();
  // What these lead to differs between the program and this process.
  const bool is_special = path.string().starts_with("/dev/") || path.string().starts_with("/proc/");
  return is_special && !path.string().starts_with("/dev/shm/") ? path : fs::weakly_canonical(path, ignored);
}

}  // namespace

/// Answers the shielded programs' calls on a thread of its own.
class FileShield::Supervisor {
 public:
  Supervisor() : done_(std::async(std::launch::async, [this] { serve(); })) {}
  ~Supervisor() {
    if (!has_listener_) listener_.set_value(Descriptor());
    stop_.theirs = Descriptor();
  }
  Supervisor(const Supervisor&) = delete;
  Supervisor& operator=(const Supervisor&) = delete;

  void listen_on(int descriptor) {
    listener_.set_value(Descriptor(descriptor));
    has_listener_ = true;
  }

 private:
  void serve() {
    const Descriptor listener = awaited_listener_.get();
    std::array<pollfd, 2> waits{{{listener.get(), POLLIN, 0}, {stop_.ours.get(), POLLIN, 0}}};
    while ((poll(waits.data(), waits.size(), -1) > 0 || errno == EINTR) && waits[1].revents == 0 &&
           (waits[0].revents & POLLHUP) == 0) {
      seccomp_notif request{};
      if ((waits[0].revents & POLLIN) == 0 || ioctl(listener.get(), SECCOMP_IOCTL_NOTIF_RECV, &request) != 0) continue;
      seccomp_notif_resp response{.id = request.id};
      const FileCall& call = *std::ranges::find(kFileCalls, long{request.data.nr}, &FileCall::number);
      if (call.kind == FileCall::kOpen) open_file(listener, request, call, response);
      if (call.kind == FileCall::kRemove) copies_[path_in(request, call, 0)] = Descriptor();
      if (call.kind == FileCall::kRename) {
        Descriptor moved = std::exchange(copy_of(path_in(request, call, 0)), Descriptor());
        copies_[path_in(request, call, call.takes_folders ? 2 : 1)] = std::move(moved);
      }
      ioctl(listener.get(), SECCOMP_IOCTL_NOTIF_SEND, &response);
    }
  }

  Descriptor& copy_of(const fs::path& path) {
    const auto [copy, is_new] = copies_.try_emplace(path);
    if (copy->second.get() < 0) copy->second = Descriptor(memfd_create("copy", MFD_CLOEXEC));
    if (is_new) copy->second.write(bytes_of_file(path).value_or(""));
    return copy->second;
  }

  void open_file(const Descriptor& listener, const seccomp_notif& request, const FileCall& call,
                 seccomp_notif_resp& response) {
    const int flags = static_cast<int>(request.data.args[call.takes_folders ? 2 : 1]);
    const fs::path path = path_in(request, call, 0);
    std::error_code ignored;
    const fs::file_status status = fs::symlink_status(path, ignored);
    const bool is_copied = copies_.contains(path);
    const bool writes = (flags & (kWritingFlags | O_RDWR)) != 0;
    if (!is_copied && (!writes || (fs::exists(status) && !fs::is_regular_file(status)))) {
      response.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
    } else if ((flags & O_CREAT) == 0 && (is_copied ? copies_.at(path).get() < 0 : !fs::exists(status))) {
      response.error = -ENOENT;
    } else {
      const std::string copy = fmt::format("/proc/self/fd/{}", copy_of(path).get());
      const Descriptor opened(open(copy.c_str(), (flags & (O_ACCMODE | O_TRUNC | O_APPEND)) | O_CLOEXEC));
      seccomp_notif_addfd given{.id = request.id,
                                .srcfd = static_cast<std::uint32_t>(opened.get()),
                                .newfd_flags = static_cast<std::uint32_t>(flags & O_CLOEXEC)};
      response.val = ioctl(listener.get(), SECCOMP_IOCTL_NOTIF_ADDFD, &given);
      if (response.val < 0) response.error = -EROFS;
    }
  }

  std::map<fs::path, Descriptor> copies_;  // one with no descriptor has been removed
  Ends stop_ = make_pipe(false);
  std::promise<Descriptor> listener_;
  std::future<Descriptor> awaited_listener_ = listener_.get_future();
  bool has_listener_ = false;
  std::future<void> done_;  // last, so that the thread ends before the rest does
};

FileShield::FileShield() : supervisor_(std::make_unique<Supervisor>()) {}
FileShield::~FileShield() = default;

void FileShield::raise() {
  if (const long listener = install_filter(true); listener >= 0)
    return supervisor_->listen_on(static_cast<int>(listener));
  if (install_filter(false) < 0) refuse("cannot keep a trial run from changing files: {}", last_system_error());
}

}  // namespace vfdsim
