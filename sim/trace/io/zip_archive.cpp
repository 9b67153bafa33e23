#include "sim/trace/io/zip_archive.h"

#include <zip.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/trace/io/encoding.h"
#include "sim/trace/io/exact_time.h"

namespace vfdsim {
namespace {

// GLib's key files spell some characters with a backslash.
std::string unescape_setting(std::string_view value) {
  std::string plain;
  for (std::size_t at = 0; at < value.size(); ++at) {
    const std::string_view pair = value.substr(at, 2);
    plain += pair == "\\s" ? ' ' : value[at];
    if (pair == "\\s" || pair == "\\\\") ++at;
  }
  return plain;
}

}  // namespace

class ZipArchive::MemberSource final : public ByteSource {
 public:
  MemberSource(std::shared_ptr<ZipArchive> owner, std::vector<std::string> members)
      : owner_(std::move(owner)), members_(std::move(members)) {}

  std::size_t read(std::span<char> bytes) override {
    for (; current_ < members_.size(); ++current_, file_.reset()) {
      zip* const archive = owner_->archive_.get();
      if (!file_) file_.reset(zip_fopen_index(archive, owner_->members_.at(members_[current_]), 0));
      const zip_int64_t count = file_ ? zip_fread(file_.get(), bytes.data(), bytes.size()) : -1;
      if (count < 0) {
        refuse("{}: its member {} cannot be unpacked: {}", owner_->name_, excerpt(members_[current_]),
               file_ ? zip_file_strerror(file_.get()) : zip_strerror(archive));
      }
      owner_->count_unpacked(static_cast<std::uint64_t>(count));
      if (count > 0) return static_cast<std::size_t>(count);
    }
    return 0;
  }

 private:
  std::shared_ptr<ZipArchive> owner_;
  std::vector<std::string> members_;
  std::size_t current_ = 0;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_{nullptr, zip_fclose};
};

ZipArchive::ZipArchive(Input& input, ProgressCallback on_progress)
    : name_(input.name()), on_progress_(std::move(on_progress)), archive_(nullptr, zip_discard) {
  Descriptor file = seekable_file(input, name_);
  most_unpacked_ = file.unread_size().value_or(0) * limits::kZipExpansion;
  archive_.reset(zip_fdopen(file.get(), 0, nullptr));
  if (!archive_)
    refuse("{}: this ZIP archive is damaged or cut off, so nothing in it can be read; save it again", name_);
  file.release();  // libzip has closed it
  const zip_int64_t count = zip_get_num_entries(archive_.get(), 0);
  for (zip_int64_t place = 0; place < count; ++place) {
    const char* member = zip_get_name(archive_.get(), place, 0);
    if (member != nullptr && !std::string_view(member).ends_with('/')) members_.emplace(member, place);
  }
}

std::vector<std::string> ZipArchive::numbered(const std::string& prefix, unsigned first) const {
  std::vector<std::string> found;
  for (unsigned number = first; has(prefix + std::to_string(number)); ++number) {
    found.push_back(prefix + std::to_string(number));
  }
  return found;
}

std::uint64_t ZipArchive::size_of(const std::vector<std::string>& members) const {
  std::uint64_t size = 0;
  for (const std::string& member : members) {
    zip_stat_t status{};
    zip_stat_index(archive_.get(), members_.at(member), 0, &status);
    size = std::min(size + std::min(status.size, most_unpacked_ + 1), most_unpacked_ + 1);
  }
  return size;
}

std::unique_ptr<Input> ZipArchive::open(std::vector<std::string> members) {
  expected_ += size_of(members);
  count_unpacked(0);
  return std::make_unique<Input>(std::make_unique<MemberSource>(shared_from_this(), std::move(members)), name_);
}

void ZipArchive::count_unpacked(std::uint64_t bytes) {
  unpacked_ += bytes;
  if (std::max(unpacked_, expected_) > most_unpacked_) {
    refuse("{}: it unpacks to over {} times its size, which no capture does", name_, limits::kZipExpansion);
  }
  // The settings are read whole before the samples are opened, and must not count as the end.
  if (on_progress_ && bytes > 0 && unpacked_ < expected_) {
    on_progress_(static_cast<double>(unpacked_) / static_cast<double>(expected_));
  }
}

std::map<std::string, std::string> ZipArchive::read_settings(const std::string& member) {
  const std::string text = read_whole_text(*as_text(open({member})));
  std::map<std::string, std::string> settings;
  for (const std::string_view line : split(text, '\n')) {
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos) continue;
    settings.emplace(to_lower(trim(line.substr(0, equals))), unescape_setting(trim(line.substr(equals + 1))));
  }
  return settings;
}

std::map<std::uint64_t, std::string> named_probes(const std::map<std::string, std::string>& settings) {
  constexpr std::string_view kPrefix = "probe";
  std::map<std::uint64_t, std::string> probes;
  for (const auto& [key, value] : settings) {
    const auto number = key.starts_with(kPrefix) ? parse_unsigned(key.substr(kPrefix.size())) : std::nullopt;
    if (number) probes[*number] = value.empty() ? key : value;
  }
  return probes;
}

}  // namespace vfdsim
