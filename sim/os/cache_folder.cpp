#include "sim/os/cache_folder.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <charconv>
#include <fstream>

#include "sim/os/file.h"

namespace vfdsim {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kEntrySuffix = ".kept";

fs::path users_cache_home() {
  for (const auto& [variable, below] : {std::pair{"XDG_CACHE_HOME", ""}, {"HOME", ".cache"}}) {
    if (const char* folder = std::getenv(variable); folder != nullptr && *folder == '/')
      return fs::path(folder) / below;
  }
  return {};
}

/// Under sudo, HOME may still be the user's, who could then no longer write in a folder that root has made.
bool is_ours_or_yet_to_be_made(fs::path folder) {
  struct stat status {};
  while (stat(folder.c_str(), &status) != 0 && folder.has_relative_path()) folder = folder.parent_path();
  return status.st_uid == geteuid() || (status.st_mode & S_ISVTX) != 0;
}

std::string checksum_of(std::string_view bytes) {
  return fmt::format("{:016x}", static_cast<std::uint64_t>(std::hash<std::string_view>{}(bytes)));
}

constexpr std::size_t kPiece = 128 << 10;

std::string checksums_by_piece(std::string_view bytes) {
  std::string checksums;
  for (std::size_t at = 0; at < bytes.size(); at += kPiece)
    checksums += fmt::format("{} {} ", checksum_of(bytes.substr(at, kPiece)), std::min(kPiece, bytes.size() - at));
  return checksums;
}

/// Reads a piece at a time, since a precompiled header is large.
std::string name_by_content(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::string piece(kPiece, '\0');
  std::string checksums;
  while (file.read(piece.data(), kPiece).gcount() > 0)
    checksums += checksums_by_piece({piece.data(), static_cast<std::size_t>(file.gcount())});
  return digest_of(checksums);
}

void note_use(const fs::path& file) {
  std::error_code ignored;
  fs::last_write_time(file, fs::file_time_type::clock::now(), ignored);
}

}  // namespace

std::string digest_of(std::string_view bytes) {
  return fmt::format("{}{:08x}{:x}", checksum_of(bytes),
                     crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()), bytes.size());
}

std::optional<CacheFolder> CacheFolder::open() {
  const fs::path home = users_cache_home();
  const fs::path path = home / "vfdsim";
  if (home.empty() || !is_ours_or_yet_to_be_made(path)) return {};
  std::error_code ignored;
  fs::create_directories(home, ignored);
  mkdir(path.c_str(), S_IRWXU);
  // What is kept there gets run, so nobody else may have written it.
  struct stat status {};
  const bool is_private = stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
                          (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
  return is_private && access(path.c_str(), W_OK) == 0 ? std::optional(CacheFolder(path)) : std::nullopt;
}

fs::path CacheFolder::file_of(const std::string& name) const { return (path_ / name) += kEntrySuffix; }

bool CacheFolder::write(const std::string& name, std::string_view bytes) const {
  // The temporary name has the suffix of an entry, so that `trim` removes it if this process is killed.
  std::string temporary = file_of("unfinished-XXXXXX");
  const Descriptor file(mkstemps(temporary.data(), kEntrySuffix.size()));
  if (file.get() < 0) return false;
  if (file.write(bytes) && std::rename(temporary.c_str(), file_of(name).c_str()) == 0) return true;
  unlink(temporary.c_str());
  return false;
}

// An entry is its checksum, and then each text after its length and a line end.
void CacheFolder::store(const std::string& name, const std::vector<std::string>& texts) const {
  std::string bytes;
  for (const std::string& text : texts) bytes.append(fmt::format("{}\n", text.size())).append(text);
  write(name, checksum_of(bytes) + bytes);
}

std::optional<std::vector<std::string>> CacheFolder::find(const std::string& name) const {
  const std::string bytes = bytes_of_file(file_of(name)).value_or("");
  std::string_view rest = std::string_view(bytes).substr(std::min(bytes.size(), checksum_of("").size()));
  if (!bytes.starts_with(checksum_of(rest))) return {};
  std::vector<std::string> texts;
  while (!rest.empty()) {
    std::size_t size = 0;
    const std::size_t start = std::from_chars(rest.data(), rest.data() + rest.size(), size).ptr - rest.data() + 1;
    if (start > rest.size() || size > rest.size() - start) return {};
    texts.emplace_back(rest.substr(start, size));
    rest.remove_prefix(start + size);
  }
  note_use(file_of(name));
  return texts;
}

std::string CacheFolder::store_file(const fs::path& file) const {
  const std::optional<std::string> bytes = bytes_of_file(file);
  if (!bytes) return "";
  const std::string name = digest_of(checksums_by_piece(*bytes));
  return write(name, *bytes) ? name : "";
}

bool CacheFolder::place_file(const std::string& name, const fs::path& place) const {
  std::error_code error;
  fs::create_hard_link(file_of(name), place, error);
  if (error) fs::copy_file(file_of(name), place, error);
  if (!error && name_by_content(place) == name) {
    note_use(file_of(name));
    return true;
  }
  fs::remove(place, error);
  return false;
}

void CacheFolder::trim() const {
  constexpr std::uintmax_t kLeastCounted = 64 << 10;  // which also bounds their number
  struct Entry {
    fs::file_time_type used;
    std::uintmax_t size;
    fs::path path;
  };
  std::vector<Entry> entries;
  std::error_code error;
  for (fs::directory_iterator next(path_, error), end; !error && next != end; next.increment(error)) {
    std::error_code gone;
    const Entry entry{next->last_write_time(gone), std::max(next->file_size(gone), kLeastCounted), next->path()};
    if (!gone && entry.path.extension() == kEntrySuffix) entries.push_back(entry);
  }
  std::ranges::sort(entries, std::greater{}, &Entry::used);
  std::uintmax_t total = 0;
  for (const Entry& entry : entries) {
    total += entry.size;
    if (total > kMostBytes) fs::remove(entry.path, error);
  }
}

}  // namespace vfdsim
