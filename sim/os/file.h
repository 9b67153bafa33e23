// What the standard library lacks for files and pipes.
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
  /// The file's size, if it is a regular file and nothing has been read from it.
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
/// Moves `file` back to its start, and returns a duplicate that shares its position.
Descriptor rewound(int file, const std::string& name);

/// Returns nothing unless `path` is a regular file that can be read.
std::optional<std::string> bytes_of_file(const std::filesystem::path& path);
/// Under Node on Windows, turns a path's backslashes into slashes, the only separator that std::filesystem knows there.
std::string with_forward_slashes(std::string path);
std::string temporary_folder();
/// The files that a shell's pattern names in `folder`, in the same order in every locale.
std::vector<std::string> files_matching(const std::string& pattern, const std::filesystem::path& folder);

}  // namespace vfdsim
