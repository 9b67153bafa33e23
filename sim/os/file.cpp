#include "sim/os/file.h"

#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "sim/base/error.h"
#include "sim/base/text.h"

namespace vfdsim {

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

bool Descriptor::is_ready(int milliseconds) const {
  pollfd request{number_, POLLIN, 0};
  const int ready = poll(&request, 1, milliseconds);
  return ready > 0 || (ready < 0 && errno != EINTR);
}

std::optional<std::size_t> Descriptor::read(std::span<char> bytes) const {
  while (true) {
    const ssize_t count = ::read(number_, bytes.data(), bytes.size());
    if (count >= 0) return count;
    if (errno == EAGAIN) is_ready(-1);
    if (errno != EAGAIN && errno != EINTR) return std::nullopt;
  }
}

bool Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(number_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
  return true;
}

std::optional<std::uint64_t> Descriptor::unread_size() const {
  struct stat status {};
  if (fstat(number_, &status) != 0 || !S_ISREG(status.st_mode) || lseek(number_, 0, SEEK_CUR) != 0) return std::nullopt;
  return status.st_size;
}

std::string last_system_error() { return std::generic_category().message(errno); }

Descriptor open_to_read(const std::string& path) {
  Descriptor file(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.get() < 0) refuse("{}: cannot be opened: {}", input_name(path), last_system_error());
  return file;
}

Descriptor nameless_file(const std::string& name) {
  std::string path = temporary_folder() + "/vfdsim-XXXXXX";
  Descriptor file(mkostemp(path.data(), O_CLOEXEC));
  if (file.get() < 0) refuse("{}: cannot make a temporary copy: {}; set TMPDIR", name, last_system_error());
  unlink(path.c_str());
  return file;
}

Descriptor rewound(int file, const std::string& name) {
  Descriptor copy(fcntl(file, F_DUPFD_CLOEXEC, 0));
  if (lseek(copy.get(), 0, SEEK_SET) != 0) refuse("{}: cannot be read: {}", name, last_system_error());
  return copy;
}

std::optional<std::string> bytes_of_file(const std::filesystem::path& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  const std::optional<std::uint64_t> size = file.unread_size();
  if (!size) return {};
  std::string bytes(*size, '\0');
  for (std::span<char> rest(bytes); !rest.empty();) {
    const std::size_t count = file.read(rest).value_or(0);
    if (count == 0) return {};
    rest = rest.subspan(count);
  }
  return bytes;
}

std::string temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

std::vector<std::string> files_matching(const std::string& pattern, const std::filesystem::path& folder) {
  const std::string prefix = pattern.starts_with('/') ? "" : (folder / "").string();
  std::string literal_prefix;
  for (const char letter : prefix) {
    if (std::string_view("*?[\\").find(letter) != std::string_view::npos) literal_prefix += '\\';
    literal_prefix += letter;
  }
  glob_t found{};
  std::vector<std::string> files;
  if (glob((literal_prefix + pattern).c_str(), 0, nullptr, &found) == 0) {
    for (const char* file : std::span(found.gl_pathv, found.gl_pathc)) files.emplace_back(file + prefix.size());
  }
  globfree(&found);
  std::ranges::sort(files);
  return files;
}

}  // namespace vfdsim
