#pragma once

#include <map>

#include "sim/os/cache_folder.h"
#include "sim/os/subprocess.h"
#include "tools/builder/compile/command.h"

namespace vfdsim {

/// The results of a compiler's runs, kept between builds. A result is found by the compiler, its words and the content
/// of all that it read. The user's own headers never count, since their files are preprocessed anew each time.
class BuildCache {
 public:
  BuildCache(CacheFolder folder, const ScratchFolder& scratch) : folder_(std::move(folder)), scratch_(scratch) {}
  ~BuildCache();
  BuildCache(const BuildCache&) = delete;
  BuildCache& operator=(const BuildCache&) = delete;

  /// Empty for a command that is not to be kept.
  std::string key_of(const CompilerCommand& command);
  /// Also puts its product in place.
  std::optional<ProcessResult> find(const std::string& key, const CompilerCommand& command);
  /// The words with which it must run to be stored.
  std::vector<std::string> words_of(const std::string& key, const CompilerCommand& command) const;
  void store(const std::string& key, const CompilerCommand& command, const ProcessResult& result);

 private:
  /// Replaces the scratch folder's path, which differs in every build, with a placeholder. `localised` puts it back.
  std::string portable(std::string text) const;
  std::string localised(std::string text) const;
  const std::string& identity_of(const std::string& compiler);
  /// A digest of a header, or the time at which a folder changed. It is read once, since no build changes either.
  const std::string& state_of(const std::filesystem::path& path);
  std::optional<std::string> list_headers(const std::string& key, const CompilerCommand& command);
  bool are_unchanged(std::string_view headers);

  CacheFolder folder_;
  const ScratchFolder& scratch_;
  std::map<std::string, std::string> identities_;
  std::map<std::filesystem::path, std::string> states_;
  std::map<std::filesystem::path, std::string> origins_;  // a digest of what each product was made from
  bool has_grown_ = false;
};

}  // namespace vfdsim
