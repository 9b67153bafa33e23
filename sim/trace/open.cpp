#include "sim/trace/open.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <limits>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/trace/bytes/log_style.h"
#include "sim/trace/format_readers.h"
#include "sim/trace/io/encoding.h"
#include "sim/trace/io/exact_time.h"
#include "sim/trace/io/gzip.h"
#include "sim/trace/io/zip_archive.h"
#include "sim/trace/scope/scope_layout.h"
#include "sim/trace/vcd/vcd_tokens.h"

namespace vfdsim {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kHeadBytes = 4096;
constexpr std::string_view kSaleaeMagic = "<SALEAE>";

std::unique_ptr<Input> unpacked(std::unique_ptr<ByteSource> source, const std::string& name) {
  return without_gzip(std::make_unique<Input>(std::move(source), name));
}

bool is_fst(std::string_view head) {
  constexpr std::string_view kHeaderBlock = "\0\0\0\0\0\0\0\x01\x49"sv;
  constexpr std::string_view kRepackedBlock = "\xfe\0\0\0"sv;
  return head.starts_with(kHeaderBlock) || head.starts_with(kRepackedBlock);
}

void refuse_other_packers(std::string_view head, const std::string& name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kPackers{{{"\xfd\x37zXZ", "xz"},
                                                                                   {"\x28\xb5\x2f\xfd", "zstd"},
                                                                                   {"BZh", "bzip2"},
                                                                                   {"7z\xbc\xaf", "7-Zip"},
                                                                                   {"Rar!", "RAR"}}};
  for (const auto& [magic, packer] : kPackers) {
    if (head.starts_with(magic)) refuse("{}: is packed with {}; unpack it first, or pipe it in as -", name, packer);
  }
}

/// Whether the start of a text is enough to tell its format by, so that a pipe's writer need not be waited for.
bool shows_its_format(std::string_view head) {
  if (trim(head).starts_with('$') || head.find("\n$var") != std::string_view::npos) return true;
  constexpr std::ptrdiff_t kLeastRows = 8;
  return std::ranges::count_if(split(head, '\n'), [](std::string_view line) {
           return line.find_first_of("0123456789") <= 1 || line.starts_with("spi-");
         }) > kLeastRows;
}

std::string_view peek_head(Input& text, std::size_t count) {
  return text.peek_until(count, [&](std::string_view window) { return shows_its_format(window) && text.would_wait(); });
}

std::unique_ptr<TraceReader> open_table(CsvRows rows, const OpenOptions& options) {
  TableLayout layout = read_table_layout(rows);
  if (layout.is_spi_export()) return open_spi_export(std::move(rows), layout, options);
  const TableSurvey survey = survey_table(rows, layout);
  if (!survey.has_rows) refuse("{}: has headings, but no rows under them", rows.name());
  if (auto scope = as_scope_layout(layout, survey))
    return open_scope_table(std::move(rows), std::move(*scope), options);
  return open_level_table(std::move(rows), std::move(layout), survey, options);
}

std::unique_ptr<TraceReader> open_text(std::unique_ptr<Input> input, const OpenOptions& options) {
  const std::string name = input->name();
  auto text = as_text(std::move(input));
  const std::string head(peek_head(*text, kHeadBytes));
  if (head.empty()) refuse("{}: is empty", name);
  if (trim(head).starts_with('$') || is_sigrok_reading(head.substr(0, head.find('\n'))))
    return open_vcd(std::move(text), options);
  if (head.substr(0, 256).find('\0') != std::string::npos) {
    refuse("{}: is a binary file in no trace format that vfdsim reads; export the capture as VCD or CSV", name);
  }
  if (options.script.recognises && options.script.recognises(as_utf8(head))) {
    return options.script.open(name, read_whole_text(*text));
  }
  if (trim(head).starts_with('{') && head.find("\"Settings\"") != std::string::npos) return open_lac(*text, options);
  // A program's own output may come before the VCD that it prints.
  for (const std::string_view keyword : {"\n$timescale", "\n$scope", "\n$var"}) {
    if (head.find(keyword) != std::string::npos) return open_vcd(std::move(text), options);
  }
  constexpr std::size_t kScopeHeadBytes = 1 << 14;
  if (auto layout = find_scope_layout(peek_head(*text, kScopeHeadBytes), name))
    return open_scope_table(CsvRows(std::move(text)), std::move(*layout), options);
  // The head's last line may be incomplete, so it is left out unless it is the only one.
  const std::string_view lines =
      std::string_view(head).substr(0, head.size() < kHeadBytes ? head.size() : head.rfind('\n'));
  if (const auto style = recognise_byte_log(lines)) return open_byte_log(std::move(text), *style, options);
  return open_table(CsvRows(std::move(text)), options);
}

std::unique_ptr<TraceReader> open_zip(Input& input, const OpenOptions& options) {
  const auto archive = std::make_shared<ZipArchive>(input, options.on_progress);
  if (archive->has("metadata")) return open_sigrok_session(*archive, options);
  if (archive->has("header")) return open_dsview_session(*archive, options);
  if (archive->has("meta.json")) return open_saleae_session(*archive, options);
  if (archive->has("[Content_Types].xml") || archive->has("mimetype")) {
    refuse("{}: is a spreadsheet or document; save it as CSV", input.name());
  }
  if (archive->members().size() != 1)
    refuse("{}: this ZIP archive is no sigrok, DSView or Logic 2 session; unpack it first", input.name());
  return open_text(archive->open({archive->members().begin()->first}), options);
}

/// The N of digital_N.bin.
std::optional<unsigned> saleae_channel_number(const std::filesystem::path& file) {
  constexpr std::string_view kStart = "digital_";
  const std::string name = to_lower(file.filename().string());
  const std::size_t suffix = name.find('.');
  if (!name.starts_with(kStart) || suffix == std::string::npos) return {};
  const auto number = parse_unsigned(name.substr(kStart.size(), suffix - kStart.size()));
  if (!number || *number > std::numeric_limits<unsigned>::max() ||
      (name.substr(suffix) != ".bin" && name.substr(suffix) != ".bin.gz"))
    return {};
  return static_cast<unsigned>(*number);
}

std::unique_ptr<TraceReader> open_export_folder(const std::filesystem::path& folder, const std::string& name,
                                                const OpenOptions& options) {
  std::error_code error;
  SaleaeFiles files;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    const auto number = saleae_channel_number(entry->path());
    if (!number) continue;
    const std::string path = entry->path().string();
    if (files.size() == limits::kProbes) refuse("{}: it has more than {} channels", name, limits::kProbes);
    if (files.contains(*number)) refuse("{}: two files there hold channel {}", name, *number);
    files[*number] = unpacked(file_source(path, files.empty() ? options.on_progress : nullptr), path);
  }
  if (error) refuse("{}: its folder cannot be listed: {}", name, error.message());
  if (!files.empty()) return open_saleae_binary(name, std::move(files), options);
  const std::string table = (folder / "digital.csv").string();
  if (!std::filesystem::is_regular_file(table, error)) {
    refuse("{}: is a folder with neither digital_N.bin nor digital.csv from Logic 2; name a trace file", name);
  }
  return open_trace(file_source(table, options.on_progress), table, options);
}

std::unique_ptr<TraceReader> open_by_content(std::unique_ptr<Input> input, const OpenOptions& options) {
  const std::string name = input->name();
  const std::string_view head = input->peek(16);
  if (head.starts_with("PK\3\4") || head.starts_with("PK\5\6")) return open_zip(*input, options);
  if (is_fst(head)) return open_fst(std::move(input), options);
  if (head.starts_with(kSaleaeMagic)) {
    SaleaeFiles files;
    files[0] = std::move(input);
    return open_saleae_binary(name, std::move(files), options);
  }
  refuse_other_packers(head, name);
  return open_text(std::move(input), options);
}

}  // namespace

std::unique_ptr<TraceReader> open_trace(std::unique_ptr<ByteSource> source, const std::string& name,
                                        const OpenOptions& options) {
  return open_by_content(unpacked(std::move(source), name), options);
}

std::unique_ptr<TraceReader> open_trace(const std::string& path, const OpenOptions& options) {
  std::error_code ignored;
  if (path != "-" && std::filesystem::is_directory(path, ignored)) return open_export_folder(path, path, options);
  auto input = unpacked(file_source(path, options.on_progress), input_name(path));
  if (saleae_channel_number(path) && input->peek(kSaleaeMagic.size()) == kSaleaeMagic) {
    const std::filesystem::path folder = std::filesystem::path(path).parent_path();
    return open_export_folder(folder.empty() ? "." : folder, path, options);
  }
  return open_by_content(std::move(input), options);
}

std::string read_text_file(const std::string& path) {
  return read_whole_text(*as_text(std::make_unique<Input>(file_source(path), path)));
}

}  // namespace vfdsim
