#include "sim/trace/open.h"

#include "sim/error.h"
#include "sim/text.h"
#include "sim/trace/encoding.h"
#include "sim/trace/formats.h"
#include "sim/trace/gzip.h"

namespace vfdsim {

std::unique_ptr<TraceReader> open_trace(std::unique_ptr<ByteSource> source, const std::string& name,
                                        const OpenOptions& options) {
  auto text = as_text(without_gzip(std::make_unique<Input>(std::move(source), name)));
  const std::string_view head = text->peek(4096);
  if (trim(head).starts_with('$')) return open_vcd(std::move(text), options);
  if (options.script.recognises && options.script.recognises(as_utf8(head))) {
    return options.script.open(name, read_whole_text(*text));
  }
  refuse("{}: is in no trace format that vfdsim reads", name);
}

std::unique_ptr<TraceReader> open_trace(const std::string& path, const OpenOptions& options) {
  return open_trace(file_source(path, options.on_progress), path == "-" ? "standard input" : path, options);
}

std::string read_text_file(const std::string& path) {
  return read_whole_text(*as_text(std::make_unique<Input>(file_source(path), path)));
}

}  // namespace vfdsim
