#include "tools/builder/compile/build_cache.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "sim/base/text.h"

namespace vfdsim {
namespace {

namespace fs = std::filesystem;
using Reuse = CompilerCommand::Reuse;

constexpr std::string_view kLayout = "vfdsim build cache 1";
const std::string kAnyScratch = "\x01scratch\x01";

enum Field { kHeaders, kExitCode, kOutput, kErrors, kProduct, kFields };

std::string time_of_change(const fs::path& path) {
  std::error_code absent;
  return std::to_string(static_cast<std::int64_t>(fs::last_write_time(path, absent).time_since_epoch().count()));
}

/// With these directives, in any letter case, the assembler reads a file that the cache does not know of.
bool reads_other_files(std::string_view text) {
  for (std::size_t at = text.find('.'); at != std::string_view::npos; at = text.find('.', at + 1)) {
    for (const std::string_view directive : {".incbin", ".include"}) {
      if (equal_ignoring_case(text.substr(at, directive.size()), directive)) return true;
    }
  }
  return false;
}

/// A failure from a full disk or a killed compiler may not happen again, so it is not kept.
bool will_repeat(const CompilerCommand& command, const ProcessResult& result) {
  const auto says = [&](std::string_view words) { return result.errors.find(words) != std::string::npos; };
  return result.exit_code == 0 || (result.exit_code == 1 && command.product.empty() && says(": error: ") &&
                                   !says("fatal error") && !says("internal compiler error") && !says("memory"));
}

}  // namespace

BuildCache::~BuildCache() {
  if (has_grown_) folder_.trim();
}

std::string BuildCache::portable(std::string text) const {
  return replaced(std::move(text), scratch_.path(), kAnyScratch);
}

std::string BuildCache::localised(std::string text) const {
  return replaced(std::move(text), kAnyScratch, scratch_.path());
}

/// The file in PATH may only be a wrapper, so the compiler is also asked.
const std::string& BuildCache::identity_of(const std::string& compiler) {
  const auto [known, is_new] = identities_.try_emplace(compiler);
  std::string& identity = known->second;
  if (!is_new) return identity;
  const fs::path file = path_of_program(compiler);
  identity = fmt::format("{} {} {}", file.string(), time_of_change(file),
                         run_to_end({.arguments = {compiler, "-v"}, .settings = {"LC_ALL=C"}}).errors);
  for (const char* variable : {"CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "GCC_EXEC_PREFIX", "COMPILER_PATH"}) {
    const char* folders = std::getenv(variable);
    for (const std::string_view folder : split(folders != nullptr ? folders : "", ':'))
      identity += fmt::format("\n{} {} {}", variable, folder, time_of_change(folder));
  }
  return identity;
}

const std::string& BuildCache::state_of(const fs::path& path) {
  const auto [known, is_new] = states_.try_emplace(path);
  if (!is_new) return known->second;
  const std::optional<std::string> bytes = bytes_of_file(path);
  return known->second = bytes ? digest_of(*bytes) : time_of_change(path);
}

std::string BuildCache::key_of(const CompilerCommand& command) {
  origins_.erase(command.product);
  if (command.reuse == Reuse::kNever) return "";
  std::string all = fmt::format("{}\n{}", kLayout, identity_of(command.words.front()));
  for (const std::string& word : command.words) all += '\0' + (word == command.product.string() ? "" : portable(word));
  for (const fs::path& input : command.inputs) {
    if (const auto origin = origins_.find(input); origin != origins_.end()) {
      all += '\0' + origin->second;
      continue;
    }
    const std::optional<std::string> text = bytes_of_file(input);
    if (!text || reads_other_files(*text)) return "";
    all += '\0' + digest_of(portable(*text));
  }
  return digest_of(all);
}

std::vector<std::string> BuildCache::words_of(const std::string& key, const CompilerCommand& command) const {
  std::vector<std::string> words = command.words;
  if (!key.empty() && command.reuse == Reuse::kByHeaders)
    words.insert(words.end(), {"-MD", "-MT", "product", "-MF", key});
  return words;
}

/// A line for each header that it read. And one for each folder in which a new header could come to hide one of them.
std::optional<std::string> BuildCache::list_headers(const std::string& key, const CompilerCommand& command) {
  if (command.reuse != Reuse::kByHeaders) return "";
  const std::optional<std::string> rule = bytes_of_file(scratch_.path() / key);
  if (!rule) return {};
  // Make's rule escapes the spaces in a name.
  const std::string names = replaced(replaced(rule->substr(rule->find(':') + 1), "\\\n", ""), "\\ ", "\x02");
  std::set<fs::path> paths{"/usr/local/include"};
  for (const std::string_view word : split_words(trim(names))) {
    const std::string name = replaced(std::string(word), "\x02", " ");
    if (std::error_code absent; !name.starts_with('/') || !fs::is_regular_file(name, absent)) return {};
    paths.insert(name);
    if (portable(name) == name) paths.insert(fs::path(name).parent_path());
  }
  std::string list;
  for (const fs::path& path : paths) list += fmt::format("{} {}\n", state_of(path), portable(path));
  return list;
}

bool BuildCache::are_unchanged(std::string_view headers) {
  return std::ranges::all_of(split(headers, '\n'), [this](std::string_view line) {
    const std::size_t space = line.find(' ');
    return line.empty() || line.substr(0, space) == state_of(localised(std::string(line.substr(space + 1))));
  });
}

std::optional<ProcessResult> BuildCache::find(const std::string& key, const CompilerCommand& command) {
  // An earlier product may be a link into the cache, through which the compiler must not write.
  std::error_code absent;
  fs::remove(command.product, absent);
  if (key.empty()) return {};
  const std::vector<std::string> fields = folder_.find(key).value_or(std::vector<std::string>{});
  if (fields.size() != kFields || !are_unchanged(fields[kHeaders])) return {};
  if (!command.product.empty()) {
    if (!folder_.place_file(fields[kProduct], command.product)) return {};
    origins_[command.product] = key + digest_of(fields[kHeaders]);
  }
  return ProcessResult{fields[kExitCode] == "0" ? 0 : 1, localised(fields[kOutput]), localised(fields[kErrors])};
}

void BuildCache::store(const std::string& key, const CompilerCommand& command, const ProcessResult& result) {
  if (key.empty() || !will_repeat(command, result)) return;
  const std::optional<std::string> headers = list_headers(key, command);
  if (!headers) return;
  std::string product;
  if (!command.product.empty()) {
    product = folder_.store_file(command.product);
    origins_[command.product] = key + digest_of(*headers);
  }
  folder_.store(
      key, {*headers, std::to_string(result.exit_code), portable(result.output), portable(result.errors), product});
  has_grown_ = true;
}

}  // namespace vfdsim
