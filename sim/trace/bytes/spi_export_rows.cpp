#include "sim/trace/bytes/spi_export_rows.h"

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"

namespace vfdsim {

SpiExportRows::SpiExportRows(CsvRows& rows, const TableLayout& layout)
    : rows_(rows),
      separator_(layout.separator),
      columns_(layout.headings.size()),
      time_column_(layout.time->index),
      times_(layout.time->unit.value_or(kFemtosecondsPerSecond)),
      name_(layout.column("name")),
      type_(layout.writer == TableWriter::kSpiTable ? layout.column("type") : std::nullopt),
      duration_(layout.column("duration")),
      packet_(layout.column("Packet ID")),
      mosi_(layout.column("mosi")),
      miso_(layout.column("miso")) {
  if (!mosi_) {
    refuse(
        "{}: this table of decoded data has no MOSI column; export an SPI analyzer's table, or better the raw "
        "digital channels",
        rows_.name());
  }
  if (type_ && !duration_) refuse("{}: the table has no duration column; export it with all its columns", rows_.name());
}

std::optional<SpiRow> SpiExportRows::next() {
  while (rows_.next(true)) {
    const auto& cells = rows_.split(separator_);
    if (rows_.cells().all_empty()) continue;
    if (rows_.may_be_partial() && !is_surely_whole(cells)) {
      rows_.drop_partial_row();
      break;
    }
    if (!rows_.cells().fit(columns_)) {
      if (rows_.row().starts_with('#')) continue;
      rows_.refuse_cell_count(columns_);
    }
    if (auto row = parse(cells)) return row;
  }
  return {};
}

bool SpiExportRows::is_surely_whole(const std::vector<std::string_view>& cells) const {
  if (cells.size() < columns_ || std::ranges::count(rows_.row(), '"') % 2 != 0) return false;
  if (type_ && !equal_ignoring_case(cells[*type_], "result")) return true;
  const std::string_view last = cells[columns_ - 1];
  return last.size() == last_cell_size_ && (last.empty() || last.starts_with("0x") || rows_.row().ends_with('"'));
}

std::optional<SpiRow> SpiExportRows::parse(const std::vector<std::string_view>& cells) {
  const auto cell = [&](std::optional<std::size_t> column) { return column ? cells[*column] : std::string_view(); };
  SpiRow row;
  if (type_) {
    constexpr std::array<std::string_view, 4> kTypes{"enable", "disable", "result", "error"};
    const auto* const type = std::ranges::find(kTypes, to_lower(trim(cell(type_))));
    if (type == kTypes.end()) return {};
    row.type = static_cast<SpiRow::Type>(type - kTypes.begin());
  }
  row.analyzer = trim(cell(name_));
  row.packet = cell(packet_);
  row.lines = {cell(mosi_), cell(miso_)};
  const auto time = times_.parse(trim(cells[time_column_]));
  if (!time || !is_in_time_range(*time))
    refuse("{}: '{}' is not a time within 53 days", rows_.location(), excerpt(cells[time_column_]));
  row.time = *time;
  if (row.type != SpiRow::Type::kWord) return row;
  last_cell_size_ = cells[columns_ - 1].size();
  if (type_) {
    row.duration = scale_decimal(trim(cell(duration_)), kFemtosecondsPerSecond).value_or(-1);
    if (row.duration <= 0 || !is_in_time_range(row.time + row.duration)) {
      refuse("{}: '{}' is not the duration of a byte", rows_.location(), excerpt(cell(duration_)));
    }
  }
  return row;
}

}  // namespace vfdsim
