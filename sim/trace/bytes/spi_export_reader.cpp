// Saleae's two exports of decoded SPI words.
#include <algorithm>
#include <limits>
#include <map>

#include "sim/base/error.h"
#include "sim/trace/bytes/spi_export_rows.h"
#include "sim/trace/bytes/spi_values.h"
#include "sim/trace/format_readers.h"
#include "sim/trace/io/encoding.h"
#include "sim/trace/queued_reader.h"

namespace vfdsim {
namespace {

constexpr std::string_view kAskForHex =
    "set the analyzer's radix to hexadecimal and 8 bits per transfer, and export again";

// The radix, the analyzers and whether frames can be told apart show only in the whole table, so it is read twice.
class SpiExportReader final : public QueuedReader {
 public:
  SpiExportReader(CsvRows rows, const TableLayout& layout, const OpenOptions& options)
      : QueuedReader(rows.name(), options),
        text_(std::move(rows)),
        layout_(layout),
        has_enable_rows_(layout.writer == TableWriter::kSpiTable),
        msb_first_(options.bus_is_msb_first != options.reverse_bits) {
    facts_.format = has_enable_rows_ ? "Saleae SPI data table" : "Saleae SPI analyzer export";
    facts_.from_analyzer = true;
    facts_.edge_times = has_enable_rows_ ? EdgeTimes::kSelectOnly : EdgeTimes::kNone;
    text_.keep_for_rereading();
    survey();
    name_channels();
    start_pass(options.on_progress);
  }

 private:
  enum Line { kSelect, kClock, kMosi, kMiso, kLines };
  using Words = std::array<std::optional<SpiWord>, 2>;

  struct Analyzer {
    std::size_t words = 0;
    std::array<bool, 2> uses_line{};
    RadixEvidence evidence;
    bool shows_frames = false;
    std::string first_packet;
    std::string unreadable;  // an error message, which is given only if the analyzer is used

    std::array<std::vector<std::uint32_t>, kLines> taps;
    bool tapped = false;
    bool selected = false;
    Time busy_until = -limits::kTime;
  };

  struct PlannedChange {
    std::uint32_t tap;
    Logic level;
  };

  struct HeldWord {
    Analyzer* analyzer;
    Time time;
    std::string packet;
    Words words;
  };

  std::string location() const override { return text_.location(); }

  void start_pass(const ProgressCallback& on_progress) {
    text_.reread(on_progress);
    rows_.emplace(text_, layout_);
  }

  void survey() {
    start_pass({});
    while (const auto row = rows_->next()) {
      Analyzer& analyzer = analyzers_[std::string(row->analyzer)];
      if (analyzers_.size() > limits::kProbes) fail("the table has more than {} analyzers", limits::kProbes);
      analyzer.shows_frames |= row->type == SpiRow::Type::kEnable;
      if (row->type != SpiRow::Type::kWord || (row->lines[0].empty() && row->lines[1].empty())) continue;
      if (analyzer.words++ == 0) analyzer.first_packet = row->packet;
      analyzer.shows_frames |= row->packet != analyzer.first_packet;
      for (std::size_t line = 0; line < row->lines.size(); ++line) {
        if (row->lines[line].empty()) continue;
        analyzer.uses_line[line] = true;
        if (analyzer.unreadable.empty() && !analyzer.evidence.add(row->lines[line])) {
          analyzer.unreadable = fmt::format("{}: '{}' is not a byte, or not written like those above it; {}",
                                            location(), excerpt(row->lines[line]), kAskForHex);
        }
      }
    }
    std::erase_if(analyzers_, [](const auto& entry) { return entry.second.words == 0; });
    if (analyzers_.empty()) refuse("{}: the table holds no SPI bytes", name_);
  }

  void name_channels() {
    constexpr std::array<std::string_view, kLines> kNames{"CS", "CLK", "MOSI", "MISO"};
    for (auto& [name, analyzer] : analyzers_) {
      for (std::size_t line = 0; line < kLines; ++line) {
        if (line >= kMosi && !analyzer.uses_line[line - kMosi]) continue;
        channels_.push_back(make_channel(kNames[line]));
        channels_.back().scope = analyzers_.size() > 1 ? as_utf8(name) : "";
        line_of_channel_.emplace_back(&analyzer, line);
      }
    }
  }

  void prepare() override {
    for (std::uint32_t tap = 0; tap < taps_.size(); ++tap) {
      const auto [analyzer, line] = line_of_channel_[taps_[tap].channel];
      analyzer->taps[line].push_back(tap);
      analyzer->tapped = true;
      require_readable(*analyzer);
    }
  }

  void require_readable(const Analyzer& analyzer) const {
    if (!analyzer.unreadable.empty()) throw InputError(analyzer.unreadable);
    if (!analyzer.evidence.radix())
      refuse("{}: its values could be decimal, hexadecimal or characters; {}", name_, kAskForHex);
    if (!analyzer.shows_frames) {
      refuse(
          "{}: it has {}, so its frames cannot be told apart; give the SPI analyzer the select line as Enable and "
          "export the data table, or better export the raw digital channels",
          name_, has_enable_rows_ ? "no enable rows" : "no Packet ID that changes");
    }
  }

  bool decode() override {
    while (!queue_is_full()) {
      const auto row = rows_->next();
      if (!row) {
        if (held_) plan_held_word(nullptr);
        emit_planned_up_to(std::numeric_limits<Time>::max());
        if (text_.cut_short()) warn_truncated();
        return false;
      }
      const auto analyzer = analyzers_.find(row->analyzer);
      if (analyzer != analyzers_.end() && analyzer->second.tapped) take(*row, analyzer->second);
    }
    return true;
  }

  void take(const SpiRow& row, Analyzer& analyzer) {
    const Time time = round_to_picoseconds(row.time);
    if (!has_started()) begin_idle(time - kNanosecond);
    if (time < latest_row_ || time < analyzer.busy_until)
      fail("this row begins before the one above it has ended; is the table sorted by time?");
    latest_row_ = time;
    if (!has_enable_rows_) {
      HeldWord word{&analyzer, time, std::string(row.packet), words_of(row, analyzer)};
      if (held_) plan_held_word(&word);
      held_ = std::move(word);
    } else if (row.type == SpiRow::Type::kError) {
      warn("analyzer-errors", location() +
                                  ": the analyzer dropped a frame whose clock did not idle as it was told to "
                                  "expect; check its clock polarity");
    } else if (row.type == SpiRow::Type::kWord) {
      if (!analyzer.selected)
        warn("bytes-outside-frames", location() + ": bytes with no enable row before them reach no chip");
      plan_word(analyzer, words_of(row, analyzer), time, round_to_picoseconds(row.time + row.duration) - time);
    } else {
      const bool enable = row.type == SpiRow::Type::kEnable;
      if (enable && analyzer.selected)
        fail(
            "a second enable row comes with no disable row between, so the frames cannot be told apart; export all "
            "rows");
      plan_select(analyzer, time, enable);
    }
    emit_planned_up_to(time);
  }

  void begin_idle(Time time) {
    advance_to(time * kFemtosecondsPerPicosecond);
    for (std::uint32_t tap = 0; tap < taps_.size(); ++tap) emit(tap, Logic::kHigh);
  }

  Words words_of(const SpiRow& row, const Analyzer& analyzer) const {
    Words words;
    for (std::size_t line = 0; line < words.size(); ++line) {
      if (!row.lines[line].empty()) words[line] = parse_spi_word(row.lines[line], *analyzer.evidence.radix());
    }
    if (!analyzer.taps[kMosi].empty() && (!words[0] || words[0]->unknown != 0)) {
      fail("'{}' could stand for any unprintable byte; {}", excerpt(row.lines[0]), kAskForHex);
    }
    return words;
  }

  // The export with packet IDs has no durations and no select, so both are made up to fit before the next word.
  void plan_held_word(const HeldWord* next) {
    constexpr Time kLongestWord = 8 * kMicrosecond;
    Analyzer& analyzer = *held_->analyzer;
    const Time span = next != nullptr ? std::min(kLongestWord, (next->time - held_->time) / 2) : kLongestWord;
    if (!analyzer.selected) plan_select(analyzer, held_->time, true);
    plan_word(analyzer, held_->words, held_->time + span / 16, span);
    if (next == nullptr || next->packet != held_->packet) plan_select(analyzer, held_->time + span + span / 8, false);
  }

  void plan_select(Analyzer& analyzer, Time time, bool selected) {
    analyzer.selected = selected;
    plan(analyzer, kSelect, time, to_logic(!selected));
  }

  void plan_word(Analyzer& analyzer, const Words& words, Time start, Time span) {
    const int bits = words[0] ? words[0]->bits : words[1] ? words[1]->bits : 8;
    const Time half_bit = span / (2 * bits);
    if (half_bit <= 0) fail("the times leave no room for a byte here; they have too few digits");
    for (int sent = 0; sent < bits; ++sent) {
      const Time fall = start + 2 * sent * half_bit;
      const int bit = msb_first_ ? bits - 1 - sent : sent;
      plan(analyzer, kClock, fall, Logic::kLow);
      for (std::size_t line = 0; line < words.size(); ++line) {
        const bool known = words[line] && ((words[line]->unknown >> bit) & 1) == 0;
        plan(analyzer, kMosi + line, fall, known ? to_logic(((words[line]->value >> bit) & 1) != 0) : Logic::kX);
      }
      plan(analyzer, kClock, fall + half_bit, Logic::kHigh);
    }
  }

  void plan(Analyzer& analyzer, std::size_t line, Time time, Logic level) {
    analyzer.busy_until = time + (line == kClock || !analyzer.selected ? 1 : 0);
    for (const std::uint32_t tap : analyzer.taps[line])
      planned_.emplace_hint(planned_.end(), time, PlannedChange{tap, level});
  }

  void emit_planned_up_to(Time time) {
    for (; !planned_.empty() && planned_.begin()->first <= time; planned_.erase(planned_.begin())) {
      advance_to(planned_.begin()->first * kFemtosecondsPerPicosecond);
      emit(planned_.begin()->second.tap, planned_.begin()->second.level);
    }
  }

  CsvRows text_;
  TableLayout layout_;
  bool has_enable_rows_;
  bool msb_first_;
  std::optional<SpiExportRows> rows_;
  std::map<std::string, Analyzer, std::less<>> analyzers_;
  std::vector<std::pair<Analyzer*, std::size_t>> line_of_channel_;
  std::multimap<Time, PlannedChange> planned_;  // several analyzers' words overlap
  std::optional<HeldWord> held_;
  Time latest_row_ = -limits::kTime;
};

}  // namespace

std::unique_ptr<TraceReader> open_spi_export(CsvRows rows, const TableLayout& layout, const OpenOptions& options) {
  return std::make_unique<SpiExportReader>(std::move(rows), layout, options);
}

}  // namespace vfdsim
