#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vfdsim {

/// 96 bits of hash and the length, as a file's name. It tells apart texts that differ by chance, not by design.
std::string digest_of(std::string_view bytes);

/// What is kept between runs, in the user's cache folder. Any number of processes may share it, and be killed at any
/// time: an entry appears whole, and one that is damaged counts as absent. No failure is an error.
class CacheFolder {
 public:
  static constexpr std::uintmax_t kMostBytes = 256 << 20;

  /// $XDG_CACHE_HOME/vfdsim, or ~/.cache/vfdsim; nothing unless this user owns it and can write there.
  static std::optional<CacheFolder> open();

  /// `name` is a digest.
  std::optional<std::vector<std::string>> find(const std::string& name) const;
  void store(const std::string& name, const std::vector<std::string>& texts) const;
  /// Returns the name under which `place_file` finds it; empty on failure.
  std::string store_file(const std::filesystem::path& file) const;
  /// `place` must not exist. It may become a link to the entry, and so may be removed but not written.
  bool place_file(const std::string& name, const std::filesystem::path& place) const;
  /// Removes the entries that have gone unused longest, until the rest fit kMostBytes.
  void trim() const;

 private:
  explicit CacheFolder(std::filesystem::path path) : path_(std::move(path)) {}

  std::filesystem::path file_of(const std::string& name) const;
  bool write(const std::string& name, std::string_view bytes) const;

  std::filesystem::path path_;
};

}  // namespace vfdsim
