// What stands above the first row of values in a table: titles, comments and headings.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/trace/io/csv_rows.h"
#include "sim/trace/io/exact_time.h"

namespace vfdsim {

enum class TableWriter { kUnknown, kLogic2, kLogic1, kSigrok, kDsview, kWaveForms, kSpiTable, kSpiPackets };

struct TimeColumn {
  std::size_t index = 0;
  std::optional<Femtoseconds> unit;  // empty where the heading gives none
  bool counts_samples = false;
};

struct TableLayout {
  TableWriter writer = TableWriter::kUnknown;
  char separator = ',';
  std::vector<std::string> headings;
  std::optional<TimeColumn> time;  // empty where each row is one sample
  std::optional<std::int64_t> sample_rate;
  bool holds_raw_words = false;  // one integer column holds all the probes

  bool is_spi_export() const { return writer == TableWriter::kSpiTable || writer == TableWriter::kSpiPackets; }
  /// The column with this heading, in any letter case.
  std::optional<std::size_t> column(std::string_view heading) const;
};

/// Reads up to the headings, so that the next row is the first with values. Throws InputError.
TableLayout read_table_layout(CsvRows& rows);

/// Whether a row below the headings is a comment. A row of values may begin like one: with `;`, or with #DIV/0!.
bool is_comment_among_values(std::string_view row, const TableLayout& layout);

}  // namespace vfdsim
