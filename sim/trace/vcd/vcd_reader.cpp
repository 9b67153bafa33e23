// The changes of a VCD.
#include <algorithm>
#include <array>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/trace/format_readers.h"
#include "sim/trace/queued_reader.h"
#include "sim/trace/vcd/vcd_header.h"
#include "sim/trace/vcd/vcd_stamps.h"

namespace vfdsim {
namespace {

constexpr std::uint8_t kNoVcdLevel = 4;

// Verilog's four states, and VHDL's nine reduced as GHDL reduces them.
constexpr auto kVcdLevels = [] {
  std::array<std::uint8_t, 256> levels{};
  levels.fill(kNoVcdLevel);
  constexpr std::array<std::string_view, 4> kSpellings{"0lL", "1hH", "zZwW", "xXuU-"};
  for (std::size_t level = 0; level < kSpellings.size(); ++level) {
    for (const char letter : kSpellings[level]) levels[letter] = static_cast<std::uint8_t>(level);
  }
  return levels;
}();

std::uint8_t vcd_level(char letter) { return kVcdLevels[static_cast<unsigned char>(letter)]; }

class VcdReader final : public QueuedReader {
 public:
  VcdReader(std::unique_ptr<Input> text, const OpenOptions& options, std::string_view format)
      : QueuedReader(text->name(), options), tokens_(std::move(text)), header_(read_vcd_header(tokens_)) {
    channels_ = std::move(header_.channels);
    facts_.format = format;
    facts_.writer = header_.version;
    const auto rate = settle_sample_rate(header_.sample_rate);
    recognise_writer();
    settle_tick(rate);
  }

 private:
  /// What a scalar's change means for the taps.
  enum Action : std::uint8_t { kSlowPath, kPassOver, kFirstTap };

  struct TappedBit {
    std::uint32_t tap;
    std::uint32_t bit;
  };

  bool written_by(std::string_view program) const {
    return to_lower(header_.version).find(program) != std::string::npos;
  }
  bool has_channel(std::string_view start) const {
    return std::ranges::any_of(channels_, [&](const Channel& channel) { return channel.name.starts_with(start); });
  }
  bool is_vivado_ila() const { return written_by("vivado") && has_channel("_TRIGGER"); }

  void recognise_writer() {
    const bool saleae = header_.version.empty() && has_channel("Channel_");
    const bool sigrok = written_by("sigrok") || written_by("pulseview") || written_by("dsview") ||
                        (!channels_.empty() && channels_.front().scope == "libsigrok");
    may_hold_readings_ = sigrok;
    facts_.from_analyzer = facts_.from_analyzer || saleae || sigrok || written_by("saleae") || is_vivado_ila();
    // Verilator leaves the library's own name in an FST.
    const bool two_state = written_by("wokwi") || written_by("verilat") || written_by("fstwriter");
    facts_.shows_release = !facts_.from_analyzer && !two_state;
  }

  void settle_tick(std::optional<std::int64_t> rate) {
    tick_ = static_cast<std::uint64_t>(header_.tick.value_or(kNanosecond * kFemtosecondsPerPicosecond));
    if (is_vivado_ila()) {  // it declares 1 ps and counts samples
      if (!rate) return warn("no-timescale", name_ + ": Vivado's ILA counts samples, not time; give --sample-rate");
      tick_ = static_cast<std::uint64_t>(SampleClock(*rate).time_of(1));
    } else if (!header_.tick) {
      warn("no-timescale", name_ + ": there is no $timescale, so its times were taken as nanoseconds");
    } else if (const Time step = round_to_picoseconds(tick_); step >= kMicrosecond && step > facts_.sample_period) {
      warn("coarse-timescale", fmt::format("{}: times move in steps of {}, too coarse to show a shorter interval; "
                                           "record with a timescale of 1 ns",
                                           name_, format_time(step)));
    }
  }

  std::string location() const override { return tokens_.location(); }

  bool would_wait() const override { return tokens_.would_wait(); }

  void prepare() override {
    first_tapped_.assign(header_.codes.size() + 2, 0);
    for (const Tap& tap : taps_) ++first_tapped_[header_.code_of_channel[tap.channel] + 2];
    for (std::size_t code = 1; code < first_tapped_.size(); ++code) first_tapped_[code] += first_tapped_[code - 1];
    tapped_.resize(taps_.size());
    for (std::uint32_t tap = 0; tap < taps_.size(); ++tap) {
      const std::uint32_t code = header_.code_of_channel[taps_[tap].channel];
      tapped_[first_tapped_[code + 1]++] = {tap, static_cast<std::uint32_t>(taps_[tap].bit)};
    }
    levels_.assign(taps_.size(), Logic::kX);
    header_.codes.for_each([&](std::string_view code, std::uint32_t number) {
      if (code.size() <= 2)
        short_codes_[short_code_place(code.front(), code.size() == 2 ? code[1] : '\0')] = action_of(number);
    });
    if (tick_ % kFemtosecondsPerPicosecond != 0) return;
    whole_tick_ = static_cast<Time>(tick_ / kFemtosecondsPerPicosecond);
    most_ticks_ = static_cast<std::uint64_t>(limits::kTime / whole_tick_);
  }

  static std::size_t short_code_place(char first, char second) {
    return static_cast<std::size_t>(static_cast<unsigned char>(second)) << 8 | static_cast<unsigned char>(first);
  }

  Action action_of(std::uint32_t number) const {
    if (number == VcdCodes::kUnknown) return kSlowPath;
    const std::uint32_t count = first_tapped_[number + 1] - first_tapped_[number];
    if (count == 0) return kPassOver;
    const auto [tap, bit] = tapped_[first_tapped_[number]];
    return count == 1 && bit == 0 && tap < 0xFF - kFirstTap ? static_cast<Action>(kFirstTap + tap) : kSlowPath;
  }

  bool decode() override {
    while (!queue_is_full()) {
      if (whole_tick_ > 0 && has_started() && !in_gap_) take_plain_tokens();
      if (tokens_.would_wait() && has_output()) break;
      std::string_view token = tokens_.next();
      if (may_hold_readings_ && !tokens_.may_be_partial() && tokens_.drop_line_if(token, is_sigrok_reading)) {
        warn("analog-columns", name_ + ": lines of analog values were left out");
        continue;
      }
      if (tokens_.may_be_partial()) [[unlikely]] {
        if (!token.empty()) take_last(token);
        if (!has_started()) start_at(0);
        if (tokens_.cut_short()) warn_truncated();
        return false;
      }
      take(token);
    }
    return true;
  }

  // Nearly every token is a whole time or a scalar's change. This takes those in place, and stops at any other.
  void take_plain_tokens() {
    constexpr std::size_t kLookAhead = VcdStamps::kMostDigits + 2;
    const std::string_view text = tokens_.unread();
    if (text.size() <= kLookAhead) return;
    const std::span<Change> free = room();
    // A change takes three bytes at least, so this bound also keeps the queue from overflowing.
    const char* const stop = text.data() + std::min(text.size() - kLookAhead, 3 * free.size());
    const char* at = text.data();
    const Action* const short_codes = short_codes_.data();
    Logic* const levels = levels_.data();
    Change* change = free.data();
    Time now = facts_.end;
    VcdStamps stamps = stamps_;
    while (at < stop) {
      if (*at == '#') {
        std::uint64_t ticks = 0;
        if (!stamps.read(at + 1, ticks)) [[unlikely]] {
          if (!stamps_.learn(at + 1)) break;
          stamps = stamps_;
          continue;
        }
        if (ticks > most_ticks_ || static_cast<Time>(ticks) * whole_tick_ < now) break;
        now = static_cast<Time>(ticks) * whole_tick_;
        at += stamps.length() + 2;
      } else if (const std::uint8_t level = vcd_level(*at); level != kNoVcdLevel) {
        const char* end = at + 2;
        Action action = short_codes[short_code_place(at[1], '\0')];
        if (!VcdTokens::is_space(*end)) [[unlikely]] {
          if (VcdTokens::is_space(at[1])) break;
          while (!VcdTokens::is_space(*end)) ++end;
          action = end == at + 3 ? short_codes[short_code_place(at[1], at[2])]
                                 : action_of(header_.codes.find({at + 1, end}));
        }
        if (action == kSlowPath) break;
        if (action != kPassOver) {
          const std::uint32_t tap = action - kFirstTap;
          *change++ = {now, tap, levels[tap] = static_cast<Logic>(level), false};
        }
        at = end + 1;
      } else if (VcdTokens::is_space(*at)) {
        ++at;
      } else {
        break;
      }
    }
    commit(change, now);
    tokens_.skip_to(at);
  }

  void take(std::string_view token) {
    if (token.front() == '#') {
      const Femtoseconds time = parse_timestamp(token);
      if (!has_started()) [[unlikely]]
        start_at(time);
      advance_to(time);
    } else if (token.size() > 1 && vcd_level(token.front()) != kNoVcdLevel) {
      assign(token.substr(0, 1), token.substr(1));
    } else if (token.front() == '$') {
      command(to_lower(token));
    } else {
      value_then_code(token);
    }
  }

  // The file's last token may be cut off, so it counts only if it cannot be the start of a longer one.
  void take_last(std::string_view token) {
    if (token.front() == '#') {
      const auto time = scale_decimal(token.substr(1), tick_);
      if (time && !is_past(*time)) return take(token);
    } else if (vcd_level(token.front()) != kNoVcdLevel) {
      if (is_whole_code(token.substr(1))) return take(token);
    } else if (token == "$end") {
      return;
    }
    warn_truncated();
  }

  bool is_whole_code(std::string_view code) const {
    return header_.codes.find(code) != VcdCodes::kUnknown && !header_.codes.begins_another(code);
  }

  Femtoseconds parse_timestamp(std::string_view token) const {
    if (const auto ticks = parse_digits(token.substr(1))) return static_cast<Femtoseconds>(*ticks) * tick_;
    const auto time = scale_decimal(token.substr(1), tick_);
    if (!time) fail("'{}' is not a time", excerpt(token));
    return *time;
  }

  // Values given before any time hold from zero, or from the first time if that is negative.
  void start_at(Femtoseconds first_time) {
    advance_to(has_early_values_ ? std::min<Femtoseconds>(first_time, 0) : first_time);
    for (std::uint32_t tap = 0; tap < levels_.size(); ++tap) {
      if (levels_[tap] != Logic::kX) emit(tap, levels_[tap]);
    }
    if (in_gap_) emit(Change::kGapBegins, Logic::kX);
  }

  void value_then_code(std::string_view token) {
    const bool is_vector = token.front() == 'b' || token.front() == 'B';
    const bool is_scalar = vcd_level(token.front()) != kNoVcdLevel;
    if (!is_vector && !is_scalar && std::string_view("rRsS").find(token.front()) == std::string_view::npos) {
      fail("'{}' is neither a time nor a value", excerpt(token));
    }
    value_ = token.substr(is_scalar ? 0 : token.starts_with("b0b") ? 3 : 1);  // PyMTL3 leaves Python's prefix in
    const std::string_view code = tokens_.next();
    if (tokens_.may_be_partial() && !is_whole_code(code)) return warn_truncated();
    if (is_vector || is_scalar) {
      if (std::ranges::any_of(value_, [](char letter) { return vcd_level(letter) == kNoVcdLevel; })) {
        fail("'b{}' is not a binary value", excerpt(value_));
      }
      assign(value_.empty() ? std::string_view("x") : value_, code);
    } else if (const std::uint32_t number = declared(code); first_tapped_[number] != first_tapped_[number + 1]) {
      assign("x", code);  // a number or a text is no level
    }
  }

  std::uint32_t declared(std::string_view code) const {
    const std::uint32_t number = header_.codes.find(code);
    if (number == VcdCodes::kUnknown) [[unlikely]]
      fail("no $var declares the code '{}'", excerpt(code));
    return number;
  }

  void assign(std::string_view value, std::string_view code) {
    const std::uint32_t number = declared(code);
    has_early_values_ = true;
    if (in_gap_) [[unlikely]]
      return;
    for (std::uint32_t at = first_tapped_[number]; at != first_tapped_[number + 1]; ++at) {
      const auto [tap, bit] = tapped_[at];
      // A value shortened on the left is padded with 0, or with its first digit if that is x or z.
      const bool padded = bit >= value.size();
      auto level = static_cast<Logic>(vcd_level(value[padded ? 0 : value.size() - 1 - bit]));
      if (padded && level == Logic::kHigh) level = Logic::kLow;
      if (std::exchange(levels_[tap], level) != level && has_started()) emit(tap, level);
    }
  }

  void command(const std::string& keyword) {
    if (keyword == "$dumpoff" || keyword == "$dumpon") {
      const bool gap = keyword == "$dumpoff";
      if (std::exchange(in_gap_, gap) != gap && has_started()) {
        emit(gap ? Change::kGapBegins : Change::kGapEnds, Logic::kX);
      }
    } else if (keyword == "$var" || keyword == "$timescale" || keyword == "$enddefinitions") {
      fail("{} stands among the changes; are two files joined?", keyword);
    } else if (keyword != "$end" && keyword != "$dumpvars" && keyword != "$dumpall") {
      for (std::string_view token; !equal_ignoring_case(token, "$end");) {
        token = tokens_.next();
        if (token.empty()) return warn_truncated();
      }
    }
  }

  VcdTokens tokens_;
  VcdHeader header_;
  std::uint64_t tick_ = 0;                   // femtoseconds
  std::vector<TappedBit> tapped_;            // ordered by code
  std::vector<std::uint32_t> first_tapped_;  // by code: where its entries in `tapped_` begin
  std::vector<Logic> levels_;                // by tap
  std::vector<Action> short_codes_ = std::vector<Action>(1 << 16);
  Time whole_tick_ = 0;  // where it is a whole number of picoseconds
  std::uint64_t most_ticks_ = 0;
  VcdStamps stamps_;
  std::string value_;
  bool may_hold_readings_ = false;
  bool has_early_values_ = false;
  bool in_gap_ = false;
};

}  // namespace

std::unique_ptr<TraceReader> open_vcd(std::unique_ptr<Input> text, const OpenOptions& options,
                                      std::string_view format) {
  return std::make_unique<VcdReader>(std::move(text), options, format);
}

}  // namespace vfdsim
