#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "sim/trace/io/input.h"

struct zip;

namespace vfdsim {

class ZipArchive : public std::enable_shared_from_this<ZipArchive> {
 public:
  /// Throws InputError.
  ZipArchive(Input& input, ProgressCallback on_progress);

  const std::string& name() const { return name_; }
  /// Each file's name and its place in the archive.
  const std::map<std::string, std::uint64_t>& members() const { return members_; }
  bool has(const std::string& member) const { return members_.contains(member); }

  /// `prefix` followed by `first`, `first` + 1 and so on, for as long as there is such a member.
  std::vector<std::string> numbered(const std::string& prefix, unsigned first) const;
  /// The unpacked size of these members together.
  std::uint64_t size_of(const std::vector<std::string>& members) const;
  /// These members' bytes, one after another. It keeps the archive alive.
  std::unique_ptr<Input> open(std::vector<std::string> members);
  /// The keys (in lower case) and values of an INI member; where sections repeat a key, the first.
  std::map<std::string, std::string> read_settings(const std::string& member);

 private:
  class MemberSource;

  void count_unpacked(std::uint64_t bytes);

  std::string name_;
  ProgressCallback on_progress_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::map<std::string, std::uint64_t> members_;
  std::uint64_t most_unpacked_ = 0;
  std::uint64_t expected_ = 0;  // of the members opened so far
  std::uint64_t unpacked_ = 0;
};

/// The channels that `probeN` settings name, by N.
std::map<std::uint64_t, std::string> named_probes(const std::map<std::string, std::string>& settings);

}  // namespace vfdsim
