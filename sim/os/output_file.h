#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace vfdsim {

/// A file that is whole or left as it was: it is written with no name or under another, until OutputFiles::commit.
/// "-", devices and pipes are written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// A failure is kept until `close`, so that this is safe inside a simulation.
  void write(std::string_view bytes);
  /// Puts what is written so far under the file's name, for someone who follows it. Fails as `write` does.
  void show_so_far();
  const std::string& path() const { return path_; }
  /// Whether it is an ordinary file, beside which others can be put.
  bool is_regular() const { return !target_.empty(); }

 private:
  friend class OutputFiles;
  int open_temporary();
  void name_temporary();
  void close();
  void publish();

  std::string path_;
  std::string target_;
  std::string temporary_;
  std::FILE* stream_ = nullptr;
  bool is_nameless_ = false;
  int error_ = 0;
  long shown_size_ = 0;
};

/// The outputs of one command. All throw InputError.
class OutputFiles {
 public:
  /// No output may replace this file. "-" is whatever standard input reads.
  void protect(const std::string& input);
  /// A set that commits on its own, and may replace none of these inputs and outputs.
  OutputFiles protecting_the_same() const;
  /// Checks a file that another process will write, as `open` would.
  void reserve(const std::string& path);
  /// Null for an empty path.
  OutputFile* open(const std::string& path);
  bool uses_standard_output() const;
  void commit();

 private:
  void check_is_free(const std::string& path) const;

  std::vector<std::string> inputs_;
  std::vector<std::unique_ptr<OutputFile>> files_;
};

/// Makes Ctrl-C, and the other signals that end a program, remove unfinished outputs first.
void remove_unfinished_outputs_on_signal();

}  // namespace vfdsim
