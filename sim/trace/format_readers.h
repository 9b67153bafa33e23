// The reader of each format. All throw InputError.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "sim/trace/io/input.h"
#include "sim/trace/open.h"

namespace vfdsim {

std::unique_ptr<TraceReader> open_vcd(std::unique_ptr<Input> text, const OpenOptions& options,
                                      std::string_view format = "VCD");
/// Through GTKWave's fst2vcd.
std::unique_ptr<TraceReader> open_fst(std::unique_ptr<Input> input, const OpenOptions& options);

/// Any separated text: a column a channel, or an export of decoded SPI bytes.
std::unique_ptr<TraceReader> open_table(std::unique_ptr<Input> text, const OpenOptions& options);

struct ScopeLayout;
/// `lines_read` of `text` have been consumed.
std::unique_ptr<TraceReader> open_scope_table(Input& text, std::uint64_t lines_read, ScopeLayout layout,
                                              const OpenOptions& options);

struct LogStyle;
std::unique_ptr<TraceReader> open_byte_log(std::unique_ptr<Input> text, const LogStyle& style,
                                           const OpenOptions& options);

std::unique_ptr<TraceReader> open_lac(Input& text, const OpenOptions& options);

class ZipArchive;
std::unique_ptr<TraceReader> open_saleae_session(ZipArchive& archive, const OpenOptions& options);
std::unique_ptr<TraceReader> open_sigrok_session(ZipArchive& archive, const OpenOptions& options);
std::unique_ptr<TraceReader> open_dsview_session(ZipArchive& archive, const OpenOptions& options);

/// The files of one Logic 2 binary export, by channel number.
using SaleaeFiles = std::map<unsigned, std::unique_ptr<Input>>;
std::unique_ptr<TraceReader> open_saleae_binary(const std::string& name, SaleaeFiles files, const OpenOptions& options);

}  // namespace vfdsim
