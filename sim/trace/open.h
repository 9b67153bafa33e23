// Opens a file as whichever trace format its content shows.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "sim/trace/reader.h"

namespace vfdsim {

/// A small text format that is read whole, and whose reader lies outside `sim/` because it depends on the chips.
struct ScriptFormat {
  std::function<bool(std::string_view head)> recognises;
  std::function<std::unique_ptr<TraceReader>(const std::string& name, std::string text)> open;
};

struct OpenOptions {
  std::optional<std::int64_t> sample_rate;  // hertz; overrides the file's
  bool bus_is_msb_first = true;             // the order in which a byte-level export's bytes go on the wire...
  bool reverse_bits = false;                // ...unless the analyzer was set the other way
  std::function<void(double share_read)> on_progress;  // called now and then, from the thread that reads
  ScriptFormat script;
};

/// `path` is a file, a folder of Saleae binary exports, or "-". Throws InputError.
std::unique_ptr<TraceReader> open_trace(const std::string& path, const OpenOptions& options);

class ByteSource;
/// The same for bytes that come from elsewhere; `name` is for messages.
std::unique_ptr<TraceReader> open_trace(std::unique_ptr<ByteSource> source, const std::string& name,
                                        const OpenOptions& options);

/// A whole small text file (board, ROM, suite) as UTF-8 with LF line ends. Only its comments may be in a code page.
std::string read_text_file(const std::string& path);

}  // namespace vfdsim
