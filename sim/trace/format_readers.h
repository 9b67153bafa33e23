// The reader of each format. All throw InputError.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "sim/trace/open.h"
#include "sim/trace/table/table_survey.h"

namespace vfdsim {

std::unique_ptr<TraceReader> open_vcd(std::unique_ptr<Input> text, const OpenOptions& options,
                                      std::string_view format = "VCD");
/// Through GTKWave's fst2vcd.
std::unique_ptr<TraceReader> open_fst(std::unique_ptr<Input> input, const OpenOptions& options);

/// A table with a column for each channel. The next of `rows` is the first with values.
std::unique_ptr<TraceReader> open_level_table(CsvRows rows, TableLayout layout, const TableSurvey& survey,
                                              const OpenOptions& options);
/// Presents a table of decoded SPI words as the channels CS, CLK, MOSI and MISO, with made-up clock and data edges.
std::unique_ptr<TraceReader> open_spi_export(CsvRows rows, const TableLayout& layout, const OpenOptions& options);
struct ScopeLayout;
std::unique_ptr<TraceReader> open_scope_table(CsvRows rows, ScopeLayout layout, const OpenOptions& options);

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
