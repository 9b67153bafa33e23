#include "sim/os/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <utility>

#include "sim/base/error.h"

namespace vfdsim {
namespace {

namespace fs = std::filesystem;

// A signal handler may not allocate or lock, so the names stand in fixed slots.
std::array<std::atomic<const char*>, 16> unfinished_outputs;

void replace_unfinished(const char* old_name, const char* new_name) {
  for (std::atomic<const char*>& slot : unfinished_outputs) {
    if (const char* expected = old_name; slot.compare_exchange_strong(expected, new_name)) return;
  }
}

extern "C" void remove_unfinished_and_die(int signal) {
  for (const std::atomic<const char*>& slot : unfinished_outputs) {
    if (const char* name = slot.load()) unlink(name);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

[[noreturn]] void cannot_write(const std::string& path, int error) {
  refuse("cannot write {}: {}", path == "-" ? "standard output" : path, std::strerror(error));
}

/// Follows symbolic links, also one whose target does not exist yet.
fs::path final_name(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return fs::weakly_canonical(fs::absolute(path, error), error);
}

bool is_same_file(const std::string& a, const std::string& b) {
  std::error_code error;
  if (fs::exists(a, error) && !fs::is_regular_file(a, error)) return false;
  return fs::equivalent(a, b, error) || final_name(a) == final_name(b);
}

bool is_standard_output(const std::string& path) { return path == "-" || path == "/dev/stdout"; }

mode_t mode_of_new_files() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : path_(path) {
  struct stat existing {};
  const bool exists = stat(path.c_str(), &existing) == 0;
  if (is_standard_output(path)) {
    stream_ = stdout;
  } else if (exists && (!S_ISREG(existing.st_mode) || path == "/dev/stderr" || path.starts_with("/dev/fd/"))) {
    stream_ = std::fopen(path.c_str(), "ab");
  } else {
    if (exists && access(path.c_str(), W_OK) != 0) cannot_write(path, errno);
    if (path.ends_with('/')) cannot_write(path, EISDIR);
    target_ = final_name(path);
#ifdef __linux__
    // A file with no name vanishes even after SIGKILL. Not every file system has such files.
    const bool can_name_it = access("/proc/self/fd", X_OK) == 0;
    int descriptor = can_name_it ? ::open(fs::path(target_).parent_path().c_str(), O_TMPFILE | O_WRONLY, 0600) : -1;
#else
    int descriptor = -1;
#endif
    is_nameless_ = descriptor >= 0;
    if (!is_nameless_) descriptor = open_temporary();
    if (descriptor < 0) cannot_write(path, errno);
    fchmod(descriptor, exists ? existing.st_mode & 0777 : mode_of_new_files());
    stream_ = fdopen(descriptor, "wb");
  }
  if (stream_ == nullptr) cannot_write(path, errno);
}

OutputFile::~OutputFile() {
  if (stream_ != nullptr && stream_ != stdout) std::fclose(stream_);
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  replace_unfinished(temporary_.c_str(), nullptr);
}

int OutputFile::open_temporary() {
  temporary_ = fs::path(target_).replace_filename(".vfdsim-XXXXXX");
  const int descriptor = mkstemp(temporary_.data());
  if (descriptor >= 0) replace_unfinished(nullptr, temporary_.c_str());
  return descriptor;
}

/// A link cannot replace a file, so a nameless file gets a temporary name first.
void OutputFile::name_temporary() {
  if (!is_nameless_ || error_ != 0) return;
  const std::string source = "/proc/self/fd/" + std::to_string(fileno(stream_));
  const int placeholder = open_temporary();
  is_nameless_ = placeholder < 0 || ::close(placeholder) != 0 || unlink(temporary_.c_str()) != 0 ||
                 linkat(AT_FDCWD, source.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) != 0;
  if (is_nameless_) error_ = errno;
}

void OutputFile::write(std::string_view bytes) {
  if (error_ == 0 && std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) error_ = errno;
}

void OutputFile::show_so_far() {
  if (error_ == 0 && std::fflush(stream_) != 0) error_ = errno;
  if (error_ == 0) shown_size_ = std::ftell(stream_);
  name_temporary();
  if (error_ != 0 || temporary_.empty() || std::rename(temporary_.c_str(), target_.c_str()) != 0) return;
  replace_unfinished(temporary_.c_str(), nullptr);
  temporary_.clear();
}

void OutputFile::close() {
  name_temporary();
  std::FILE* stream = std::exchange(stream_, nullptr);
  if ((stream == stdout ? std::fflush(stream) : std::fclose(stream)) != 0 && error_ == 0) error_ = errno;
  if (error_ == 0) return;
  // Those who follow the file keep what they were shown, without a piece of what failed.
  if (std::error_code ignored; is_regular() && !is_nameless_ && temporary_.empty())
    fs::resize_file(target_, shown_size_, ignored);
  cannot_write(path_, error_);
}

void OutputFile::publish() {
  if (temporary_.empty()) return;
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) cannot_write(path_, errno);
  replace_unfinished(temporary_.c_str(), nullptr);
  temporary_.clear();
}

void OutputFiles::protect(const std::string& input) {
  if (input.empty()) return;
  inputs_.push_back(input == "-" ? "/dev/stdin" : input);
  std::error_code error;
  for (const fs::directory_entry& member : fs::directory_iterator(input, error)) {
    if (member.path().extension() == ".bin") inputs_.push_back(member.path());
  }
}

OutputFiles OutputFiles::protecting_the_same() const {
  OutputFiles other;
  other.inputs_ = inputs_;
  for (const auto& file : files_) other.inputs_.push_back(file->path());
  return other;
}

void OutputFiles::check_is_free(const std::string& path) const {
  for (const std::string& input : inputs_) {
    if (is_same_file(path, input))
      refuse("{} is in use by this command, and would be overwritten; choose another name", path);
  }
  for (const auto& file : files_) {
    if (is_same_file(path, file->path()))
      refuse("two outputs would be written to {}; choose another name for one", path);
  }
}

void OutputFiles::reserve(const std::string& path) {
  check_is_free(path);
  inputs_.push_back(path);
}

OutputFile* OutputFiles::open(const std::string& path) {
  if (path.empty()) return nullptr;
  if (is_standard_output(path)) {
    if (uses_standard_output()) refuse("only one output can go to standard output; give the other a file name");
  } else {
    check_is_free(path);
  }
  return files_.emplace_back(std::make_unique<OutputFile>(path)).get();
}

bool OutputFiles::uses_standard_output() const {
  return std::ranges::any_of(files_, [](const auto& file) { return is_standard_output(file->path()); });
}

void OutputFiles::commit() {
  for (const auto& file : files_) file->close();
  for (const auto& file : files_) file->publish();
}

void remove_unfinished_outputs_on_signal() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE}) {
    // Under nohup, or in a shell's background, a signal is meant to stay ignored.
    if (std::signal(signal, remove_unfinished_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // so that a file size limit is an error like a full disk
}

}  // namespace vfdsim
