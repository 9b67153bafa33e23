#include "tools/builder/project/search/unzip.h"

#include <zip.h>

#include <algorithm>
#include <memory>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "tools/builder/source/source_file.h"

namespace vfdsim {
namespace {

constexpr zip_uint64_t kMebibyte = 1 << 20;
constexpr zip_int64_t kMostMembers = 50'000;
constexpr zip_uint64_t kLargestMember = kLargestSource;
constexpr zip_uint64_t kMostBytes = 512 * kMebibyte;

std::unique_ptr<zip_t, void (*)(zip_t*)> open_zip(const fs::path& archive) {
  return {zip_open(archive.c_str(), ZIP_RDONLY, nullptr), zip_discard};
}

/// Windows' own tools have parted folders with backslashes.
fs::path path_of_member(const std::string& name, const std::string& archive) {
  fs::path path = replaced(name, "\\", "/");
  if (path.is_absolute() || std::ranges::count(path, fs::path("..")) > 0)
    refuse("{}: its member {} would lie outside it", archive, printable(name));
  return path;
}

std::string read_member(zip_t* opened, const zip_stat_t& member, const std::string& archive) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(opened, member.index, 0), zip_fclose);
  std::string bytes(member.size + 1, '\0');  // one more, to see that it ends where it says
  const zip_int64_t count = file ? zip_fread(file.get(), bytes.data(), bytes.size()) : -1;
  char beyond = 0;
  if (!std::cmp_equal(count, member.size) || zip_fread(file.get(), &beyond, 1) != 0) {
    refuse("{}: its member {} cannot be unpacked: {}", archive, printable(member.name),
           file ? "it is damaged" : zip_strerror(opened));
  }
  bytes.pop_back();
  return bytes;
}

}  // namespace

fs::path zip_in_name(const fs::path& name) {
  fs::path path = name;
  while (path.has_relative_path() && !is_file(path)) path = path.parent_path();
  return is_file(path) && kind_of(path) == FileKind::kZip ? path : fs::path();
}

bool zip_holds_source(const fs::path& archive) {
  const auto opened = open_zip(archive);
  for (zip_int64_t index = 0; opened && index < zip_get_num_entries(opened.get(), 0); ++index) {
    const char* name = zip_get_name(opened.get(), index, 0);
    if (name != nullptr &&
        (is_compiled(name) || kind_of(name) == FileKind::kSketch || kind_of(name) == FileKind::kPython))
      return true;
  }
  return false;
}

void unzip(const fs::path& archive, const ScratchFolder& scratch) {
  const std::string name = archive.string();
  const auto opened = open_zip(archive);
  if (!opened) refuse("{}: this ZIP archive is damaged or cut off, or cannot be read; download it again", name);
  const zip_int64_t count = zip_get_num_entries(opened.get(), 0);
  if (count > kMostMembers) refuse("{}: it has over {} files; unpack it, and name the folder", name, kMostMembers);
  std::vector<std::pair<fs::path, zip_stat_t>> members;
  zip_uint64_t total = 0;
  for (zip_int64_t index = 0; index < count; ++index) {
    zip_stat_t member{};
    if (zip_stat_index(opened.get(), index, 0, &member) != 0) refuse("{}: {}", name, zip_strerror(opened.get()));
    const fs::path path = path_of_member(member.name, name);
    // Films and drawings are not needed.
    const bool is_needless =
        member.size > kLargestMember && (kind_of(path) == FileKind::kOther || kind_of(path) == FileKind::kZip);
    if (!path.has_filename() || is_needless) continue;
    total += std::min(member.size, kMostBytes);
    if (member.size > kLargestMember || total > kMostBytes) {
      refuse("{}: it holds over {} MiB, or a source of over {} MiB; unpack it, and name the folder", name,
             kMostBytes / kMebibyte, kLargestMember / kMebibyte);
    }
    members.emplace_back(path, member);
  }
  fs::create_directory(scratch.path() / kUnzipped);
  for (const auto& [path, member] : members) scratch.write(kUnzipped / path, read_member(opened.get(), member, name));
}

}  // namespace vfdsim
