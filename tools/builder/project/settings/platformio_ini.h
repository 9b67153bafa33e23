#pragma once

#include "sim/base/source_line.h"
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
  /// Where the value is set.
  SourceLine place(const std::string& section, const std::string& key) const;
  /// The keys that a section has or inherits, and whose value nothing has asked for.
  std::vector<std::string> unread_keys(const std::string& section) const;

 private:
  struct Setting {
    std::string text;
    SourceLine place;
  };

  void read(const fs::path& file);
  std::string variable(const std::string& section, const std::string& name, int depth) const;
  const Setting* find(const std::string& section, const std::string& key, int depth) const;
  std::string value(const std::string& section, const std::string& key, int depth) const;
  void refuse_circle(int depth) const;

  fs::path file_;
  std::map<std::string, std::map<std::string, Setting>> sections_;
  mutable std::set<std::string> read_keys_;
  std::vector<std::string> environments_;
};

}  // namespace vfdsim
