#pragma once

#include "tools/builder/source/source_file.h"

namespace vfdsim {

/// The settings of a platformio.ini, as its environments inherit them.
class PlatformioIni {
 public:
  /// Throws InputError.
  explicit PlatformioIni(fs::path file);

  /// In the file's order.
  const std::vector<std::string>& environments() const { return environments_; }
  /// With each ${section.key} filled in. Empty if it is not set. Throws InputError.
  std::string value(const std::string& section, const std::string& key) const { return value(section, key, 0); }
  /// The same, parted at commas and lines.
  std::vector<std::string> list(const std::string& section, const std::string& key) const;

 private:
  void read(const fs::path& file);
  const std::string* find(const std::string& section, const std::string& key, int depth) const;
  std::string value(const std::string& section, const std::string& key, int depth) const;
  void refuse_circle(int depth) const;

  fs::path file_;
  std::map<std::string, std::map<std::string, std::string>> sections_;
  std::vector<std::string> environments_;
};

/// As a shell would part it. A line that begins with ! is a command, which is not run.
std::vector<std::string> split_build_flags(std::string_view text);

}  // namespace vfdsim
