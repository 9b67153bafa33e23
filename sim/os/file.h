// Files and pipes, where the standard library does not reach.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace vfdsim {

/// Owns a file descriptor. After a failure, `last_system_error` gives the cause.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  int get() const { return number_; }
  int release() { return std::exchange(number_, -1); }

  /// Whether `read` would return at once, now or within this time.
  bool is_ready(int milliseconds) const;
  /// Fills the start of `bytes` and returns how many: 0 at the end, and nothing on failure.
  std::optional<std::size_t> read(std::span<char> bytes) const;
  bool write(std::string_view bytes) const;
  /// The size of a regular file that stands at its start.
  std::optional<std::uint64_t> unread_size() const;

 private:
  int number_;
};

std::string last_system_error();

// These throw InputError, which names the file.

/// "-" is standard input.
Descriptor open_to_read(const std::string& path);
/// A temporary file for a copy of the input `name`.
Descriptor nameless_file(const std::string& name);
/// Another descriptor of `file`, which both then read from its start.
Descriptor rewound(int file, const std::string& name);

/// Nothing unless it is a regular file that can be read.
std::optional<std::string> bytes_of_file(const std::filesystem::path& path);
/// A path as the user typed it, for std::filesystem, which never takes Windows' backslash for a separator here.
std::string with_forward_slashes(std::string path);
std::string temporary_folder();
/// The files that a shell's pattern names in `folder`, in the same order in every locale.
std::vector<std::string> files_matching(const std::string& pattern, const std::filesystem::path& folder);

}  // namespace vfdsim
