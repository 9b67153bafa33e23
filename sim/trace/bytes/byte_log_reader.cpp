// A sniffer's log, a frame a line, as the channels CS, CLK and MOSI with made-up edges.
#include <algorithm>
#include <cctype>

#include "sim/base/text.h"
#include "sim/trace/bytes/log_style.h"
#include "sim/trace/format_readers.h"
#include "sim/trace/io/csv_rows.h"
#include "sim/trace/queued_reader.h"

namespace vfdsim {
namespace {

class ByteLogReader final : public QueuedReader {
 public:
  ByteLogReader(std::unique_ptr<Input> text, const LogStyle& style, const OpenOptions& options)
      : QueuedReader(text->name(), options),
        rows_(std::move(text)),
        style_(style),
        msb_first_(options.bus_is_msb_first != options.reverse_bits) {
    facts_.format = style.notation.is_decimal ? "byte log in decimal" : "byte log";
    facts_.from_analyzer = true;
    facts_.edge_times = EdgeTimes::kNone;
    for (const std::string_view name : {"CS", "CLK", "MOSI"}) channels_.push_back(make_channel(name));
    if (!style.ambiguity.empty())
      warn("ambiguous-log", fmt::format("{}: the log is ambiguous: {}", name_, style.ambiguity));
  }

 private:
  enum Wire : std::size_t { kSelect, kClock, kData };
  static constexpr Femtoseconds kHalfBit = 500 * kNanosecond * kFemtosecondsPerPicosecond;
  static constexpr Femtoseconds kLineTime = kMillisecond * kFemtosecondsPerPicosecond;

  std::string location() const override { return rows_.location(); }
  bool would_wait() const override { return sent_ == frame_.size() && rows_.would_wait(); }

  bool decode() override {
    while (!queue_is_full() && !(would_wait() && has_output())) {
      if (sent_ < frame_.size()) {
        send_byte();
      } else if (rows_.next()) {
        take(parse_row());
      } else {
        finish();
        return false;
      }
    }
    return true;
  }

  /// If the file ends in the middle of a byte, that last word is dropped.
  LogLine parse_row() {
    const std::string_view row = rows_.row();
    LogLine line = parse_log_line(row, style_.notation);
    is_padded_ = is_padded_ || line.is_padded;
    if (!rows_.may_be_partial() || !has_started()) return line;
    const std::size_t last_word = row.find_last_of(" \t,;") + 1;
    const std::string_view word = row.substr(last_word);
    const bool lacks_a_digit =
        word.size() == (word.starts_with("0x") ? 3 : 1) && std::isxdigit(word.back() & 0x7F) != 0;
    if (word != "0x" && !(is_padded_ && lacks_a_digit && line.kind == LogLine::Kind::kFrame)) return line;
    rows_.drop_partial_row();
    return parse_log_line(row.substr(0, last_word), style_.notation);
  }

  void take(LogLine line) {
    using Kind = LogLine::Kind;
    if (line.kind == Kind::kAnswer && style_.answers_are_frames) line.kind = Kind::kFrame;
    const bool is_banner = line.kind == Kind::kProse && line.plain_bytes == 0 && !has_started();
    if (line.kind == Kind::kBlank || line.kind == Kind::kAnswer || is_banner) return;
    if (line.kind == Kind::kProse || !style_.holds_frame(line)) {
      return warn("skipped-lines",
                  fmt::format("{}: lines that {}, such as '{}', were left out", location(),
                              line.kind == Kind::kFrame ? "are not labelled as the frames are" : "hold no frame",
                              excerpt(trim(rows_.row()))));
    }
    if (line.kind == Kind::kBad) {
      fail("'{}' is not a byte; write a frame a line in {}, after any timestamp or label", excerpt(line.bad_word),
           style_.notation.is_decimal ? "decimal, as the lines above are" : "hexadecimal, as in C0 3F 06");
    }
    if (!line.decoder.empty()) check_decoder(line);
    if (line.part != LogLine::Part::kData || !awaits_data_) {
      end_frame();
      begin_frame(line.stamp);
      awaits_data_ = line.part == LogLine::Part::kCommand;
      ++frames_;
    }
    frame_ = std::move(line.bytes);
    sent_ = 0;
    bytes_ += frame_.size();
  }

  void check_decoder(const LogLine& line) {
    if (decoder_.empty()) decoder_ = line.decoder;
    if (line.decoder != decoder_)
      fail("both {} and {} print here; keep only the display's lines", excerpt(decoder_), excerpt(line.decoder));
    if (line.plain_bytes < line.bytes.size()) refuse_annotations("bits");
  }

  [[noreturn]] void refuse_annotations(std::string_view units) const {
    fail("sigrok-cli printed single {}, so frames cannot be told apart; decode with cs= set and -A spi=mosi-transfer",
         units);
  }

  // Without a stamp, line N is put at N ms, so that a finding's time names its line.
  void begin_frame(std::optional<Femtoseconds> stamp) {
    constexpr Femtoseconds kHour = 3600 * kFemtosecondsPerSecond;
    if (!has_started()) {
      is_stamped_ = stamp.has_value();
      // A time of day or a date counts from the first frame.
      if (stamp && *stamp >= kHour) origin_ = *stamp - kLineTime;
      move_to(stamp ? std::min<Femtoseconds>(*stamp - origin_ - kHalfBit, 0) : 0);
      for (const Wire wire : {kSelect, kClock, kData}) put(wire, true);
    }
    if (stamp && *stamp - origin_ < now_ - 12 * kHour) origin_ -= 24 * kHour;  // past midnight
    const Femtoseconds wanted = !is_stamped_ ? rows_.line() * kLineTime : stamp ? *stamp - origin_ : now_;
    move_to(std::max(wanted, now_ + kHalfBit));
    put(kSelect, false);
    is_in_frame_ = true;
  }

  void send_byte() {
    const unsigned byte = frame_[sent_++];
    for (int bit = 0; bit < 8; ++bit) {
      move_to(now_ + kHalfBit);
      put(kClock, false);
      put(kData, ((byte >> (msb_first_ ? 7 - bit : bit)) & 1) != 0);
      move_to(now_ + kHalfBit);
      put(kClock, true);
    }
    if (sent_ == frame_.size() && !awaits_data_) end_frame();
  }

  void end_frame() {
    if (!std::exchange(is_in_frame_, false)) return;
    move_to(now_ + kHalfBit);
    put(kSelect, true);
    move_to(now_ + kHalfBit);
  }

  void move_to(Femtoseconds time) {
    now_ = time;
    advance_to(time);
  }

  void put(Wire wire, bool high) {
    for (std::uint32_t tap = 0; tap < taps_.size(); ++tap) {
      if (taps_[tap].channel == wire) emit(tap, to_logic(high));
    }
  }

  void finish() {
    constexpr std::uint64_t kMostLoneCommands = 4;
    end_frame();
    if (bytes_ == frames_ && frames_ > kMostLoneCommands) {
      if (!decoder_.empty()) refuse_annotations("bytes");
      warn("bytes-outside-frames", name_ +
                                       ": every line holds one byte, and was taken as a frame; if the log is a "
                                       "byte a line, join the bytes of each frame on one");
    }
    if (!has_started()) fail("the log holds no frames");
    if (rows_.cut_short()) warn_truncated();
  }

  CsvRows rows_;
  LogStyle style_;
  bool msb_first_;
  std::string decoder_;
  std::vector<std::uint8_t> frame_;
  std::size_t sent_ = 0;
  std::uint64_t frames_ = 0;
  std::uint64_t bytes_ = 0;
  bool is_in_frame_ = false;
  bool awaits_data_ = false;  // the frame began with CMD:, so lines with DATA: go on with it
  bool is_padded_ = false;
  bool is_stamped_ = false;
  Femtoseconds origin_ = 0;
  Femtoseconds now_ = 0;
};

}  // namespace

std::unique_ptr<TraceReader> open_byte_log(std::unique_ptr<Input> text, const LogStyle& style,
                                           const OpenOptions& options) {
  return std::make_unique<ByteLogReader>(std::move(text), style, options);
}

}  // namespace vfdsim
