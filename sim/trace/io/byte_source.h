// Where a trace's bytes come from.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "sim/os/file.h"

namespace vfdsim {

using ProgressCallback = std::function<void(double share_read)>;

class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Fills the start of `bytes` and returns how many; 0 only at the end. Throws InputError.
  virtual std::size_t read(std::span<char> bytes) = 0;
  /// False if `read` would have to wait longer than this for a writer, as on a pipe.
  virtual bool is_ready(int /*milliseconds*/) const { return true; }
  /// At the end: whether an enclosing format, such as gzip, showed that more should have come.
  virtual bool cut_short() const { return false; }
  /// The descriptor of a regular file that holds exactly these bytes, or -1.
  virtual int regular_file() const { return -1; }
};

/// "-" is standard input.
std::unique_ptr<ByteSource> file_source(const std::string& path, ProgressCallback on_progress = {});
std::unique_ptr<ByteSource> descriptor_source(Descriptor file, std::string name, ProgressCallback on_progress = {});
std::unique_ptr<ByteSource> memory_source(std::string bytes);

/// A nameless temporary file, at its start, that holds the rest of `source`.
Descriptor spool(ByteSource& source, const std::string& name);
/// For formats that need to seek: the file behind an unread `source`, or a spooled copy.
Descriptor seekable_file(ByteSource& source, const std::string& name);

}  // namespace vfdsim
