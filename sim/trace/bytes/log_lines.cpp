#include "sim/trace/bytes/log_lines.h"

#include <algorithm>
#include <span>

#include "sim/base/text.h"
#include "sim/trace/io/encoding.h"

namespace vfdsim {
namespace {

using LogWords = std::vector<std::string_view>;
using Labels = std::initializer_list<std::string_view>;

const Labels kSentLabels{"tx", "mosi", "din", "write", "cmd", "command", "data"};
const Labels kAnswerLabels{"rx", "miso", "dout", "read"};
const Labels kBusLabels{"spi", "vfd", "frame", "bytes", "send", "sent", "rx"};

bool is_made_of(std::string_view word, std::string_view letters) {
  return !word.empty() && word.find_first_not_of(letters) == std::string_view::npos;
}
bool is_count(std::string_view word) { return is_made_of(word, "0123456789"); }
bool has_digit(std::string_view word) { return word.find_first_of("0123456789") != std::string_view::npos; }

/// In lower case, without a comment, and with spaces for whatever only separates.
std::string simplified(std::string_view line) {
  std::string text = to_lower(with_plain_spaces(as_utf8(line)));
  // A terminal's colours, as ESP-IDF's log has them.
  for (std::size_t at = text.find("\x1b["); at != std::string::npos; at = text.find("\x1b[", at))
    text.erase(at, std::min(text.find('m', at), text.size()) - at + 1);
  // "#12" numbers a frame.
  std::size_t hash = text.find('#');
  while (hash != std::string::npos && is_count(text.substr(hash + 1, 1))) hash = text.find('#', hash + 1);
  text.erase(std::min({hash, text.find("//"), text.size()}));
  if (trim(text).starts_with("; ") || text.starts_with("```")) return {};
  // A Bus Pirate puts the answer after each byte: 0x40(0xFF).
  for (std::size_t at = text.find("(0x"); at != std::string::npos; at = text.find("(0x", at + 1)) {
    if (at >= 4 && text.substr(at - 4, 2) == "0x" && at + 5 < text.size() && text[at + 5] == ')')
      text.replace(at, 6, " ");
  }
  text = replaced(std::move(text), "\\x", " 0x");
  for (const Labels& labels : {kSentLabels, kAnswerLabels}) {
    for (const std::string_view label : labels) {
      for (const char mark : {':', '='})
        text = replaced(std::move(text), std::string(label) + mark, std::string(label) + ": ");
    }
  }
  // Where semicolons or tabs separate, a comma in the first cell is a decimal mark.
  if (const std::size_t end = text.find_first_of(";\t"); end != std::string::npos && has_digit(text.substr(end))) {
    const std::size_t comma = text.find(',');
    if (comma < end && is_made_of(text.substr(0, end), "0123456789,\"") && text.find(',', comma + 1) > end)
      text[comma] = '.';
  }
  std::ranges::replace_if(
      text, [](char c) { return std::string_view(",;\"'|{}").find(c) != std::string_view::npos; }, ' ');
  if (const std::size_t open = text.rfind('['); trim(text).ends_with(']') && open != std::string::npos) {
    text[open] = text[text.rfind(']')] = ' ';
  }
  return text;
}

/// A byte's digits, without the mark that says they are hexadecimal.
std::string_view digits_in(std::string_view word) {
  if (word.starts_with("0x")) return word.substr(2);
  if (word.starts_with('$')) return word.substr(1);
  return word.size() == 3 && word.ends_with('h') ? word.substr(0, 2) : word;
}

std::optional<std::uint8_t> byte_in(std::string_view word, bool is_decimal = false) {
  const std::string_view digits = digits_in(word);
  const bool as_decimal = is_decimal && digits == word;
  const auto value =
      digits.size() <= (as_decimal ? 3U : 2U) ? parse_unsigned(digits, as_decimal ? 10 : 16) : std::nullopt;
  if (!value || *value > UINT8_MAX) return {};
  return *value;
}

std::string_view without_brackets(std::string_view word) {
  word.remove_prefix(std::min(word.find_first_not_of("[(<@+"), word.size()));
  return word.substr(0, word.find_last_not_of("])>:-") + 1);
}

/// "10:20:30.125", "0.0125", "125us" or an ISO time; `next` may be its unit.
std::optional<Femtoseconds> stamp_in(std::string_view word, std::string_view next) {
  word = without_brackets(word);
  if (const auto date = parse_iso_time(word)) return date;
  if (const auto parts = split(word, ':'); parts.size() == 3) {
    return parse_iso_time(std::string(parts[0].size() == 1 ? "1970-01-01T0" : "1970-01-01T").append(word));
  }
  if (const auto time = parse_time_with_unit(word)) return time;
  if (const auto unit = parse_time_unit(without_brackets(next))) return scale_decimal(word, *unit);
  const bool is_real = word.find('.') != std::string_view::npos || word.find("e-") != std::string_view::npos;
  return is_real ? scale_decimal(word, kFemtosecondsPerSecond) : std::nullopt;
}

bool names_what_is_sent(std::string_view word) { return is_among(without_brackets(word), kSentLabels); }
bool names_a_command(std::string_view word) { return is_among(without_brackets(word), {"cmd", "command"}); }
bool names_data(std::string_view word) { return without_brackets(word) == "data"; }
bool names_an_answer(std::string_view word) {
  return word == "<" || word == "<-" || is_among(without_brackets(word), kAnswerLabels);
}

/// Makes one group of "CMD: C0 DATA: 3F" or of "TX: 40 RX: FF".
void join_groups(LogWords& words, bool is_decimal) {
  if (std::ranges::none_of(words, names_what_is_sent)) return;
  const auto is_byte = [&](std::string_view word) { return byte_in(word, is_decimal).has_value(); };
  const auto answer = std::ranges::find_if(words, names_an_answer);
  if (answer != words.end()) {
    const auto past = std::find_if_not(answer + 1, words.end(), is_byte);
    const bool follows_bytes = answer != words.begin() && is_byte(answer[-1]);
    const bool leads_bytes = past != answer + 1 && std::any_of(past, words.end(), names_what_is_sent);
    if (follows_bytes || leads_bytes) words.erase(answer, past);
  }
  const auto data = std::find_if(std::ranges::find_if(words, names_a_command), words.end(), names_data);
  if (data != words.end()) words.erase(data);
}

/// Whether the bytes of a frame may follow this word.
bool ends_a_label(std::string_view word, std::string_view before) {
  return std::string_view(":])>=").find(word.back()) != std::string_view::npos || word == "-" ||
         names_what_is_sent(word) || names_an_answer(word) || stamp_in(word, "") ||
         (stamp_in(before, word) && parse_time_unit(word));
}

/// "c03f00", "c0:3f:00" or "c0-3f-00".
bool take_joined_bytes(std::string_view word, const LogNotation& notation, LogLine& line) {
  if (notation.is_decimal || (is_count(word) && !notation.joins_bytes)) return false;
  const bool separated = word.size() > 2 && (word[2] == ':' || word[2] == '-');
  const std::size_t step = separated ? 3 : 2;
  if (word.size() < 4 || (word.size() - 2) % step != 0 || !has_digit(word)) return false;
  std::vector<std::uint8_t> bytes;
  for (std::size_t at = 0; at < word.size(); at += step) {
    const auto value = parse_unsigned(word.substr(at, 2), 16);
    if (!value || (separated && at > 0 && word[at - 1] != word[2])) return false;
    bytes.push_back(static_cast<std::uint8_t>(*value));
  }
  line.bytes = std::move(bytes);
  line.plain_bytes = line.bytes.size();
  line.is_joined = true;
  line.shows_hex = !is_count(word);
  return true;
}

/// Takes the bytes off the end of `words`.
void take_bytes(LogWords& words, std::size_t label_words, const LogNotation& notation, LogLine& line) {
  for (; words.size() > label_words; words.pop_back()) {
    const auto byte = byte_in(words.back(), notation.is_decimal);
    if (!byte) break;
    line.bytes.push_back(*byte);
    line.plain_bytes += words.back().size() > 1 ? 1 : 0;
    const std::string_view digits = digits_in(words.back());
    line.is_padded = line.is_padded || (digits.size() == 2 && digits[0] == '0');
    line.shows_hex = line.shows_hex || line.is_padded || !is_count(words.back());
  }
  std::ranges::reverse(line.bytes);
  if (line.bytes.empty() && words.size() > label_words && take_joined_bytes(words.back(), notation, line))
    words.pop_back();
}

/// A byte in the label would be lost. A decimal number there is a count or a time, unless it follows a label itself.
bool hides_a_byte(const LogWords& label) {
  for (std::size_t at = 0; at < label.size(); ++at) {
    const std::string_view word = without_brackets(label[at]);
    if (word.size() < 2 || !byte_in(word)) continue;
    if (!is_count(word) || (word == label[at] && at > 0 && (label[at - 1].ends_with(':') || byte_in(label[at - 1]))))
      return true;
  }
  return false;
}

/// Takes the time, the decoder and the label from the words before the bytes.
void take_label(std::span<const std::string_view> words, LogLine& line) {
  for (std::size_t at = 0; at < words.size(); ++at) {
    const auto stamp = stamp_in(words[at], at + 1 < words.size() ? words[at + 1] : "");
    if (!line.stamp) line.stamp = stamp;
    if (words[at].starts_with("spi-")) line.decoder = without_brackets(words[at]);
    if (names_a_command(words[at])) line.part = LogLine::Part::kCommand;
    if (names_data(words[at])) line.part = LogLine::Part::kData;
    std::string letters(words[at]);
    std::erase_if(letters, [](char c) { return (c < 'a' || c > 'z') && (c & 0x80) == 0; });
    const bool is_unit = at > 0 && has_digit(words[at - 1]) && parse_time_unit(letters);
    const bool is_log_level = words[at].size() == 1 && at + 1 < words.size() && words[at + 1].starts_with('(');
    if (letters.empty() || stamp || is_unit || is_log_level) continue;
    line.is_bare = false;
    if (!is_among(letters, kSentLabels) && !is_among(letters, kBusLabels)) line.label += letters;
  }
}

/// Where Python's b'..' begins, whose b would pass for a byte, and whose letters are no digits.
std::size_t find_python_bytes(std::string_view line) {
  for (std::size_t at = line.find('b'); at != std::string_view::npos; at = line.find('b', at + 1)) {
    const bool begins_word = at == 0 || std::string_view(" \t(:=[").find(line[at - 1]) != std::string_view::npos;
    if (begins_word && (line.substr(at).starts_with("b'") || line.substr(at).starts_with("b\""))) return at;
  }
  return std::string_view::npos;
}

}  // namespace

LogLine parse_log_line(std::string_view line, const LogNotation& notation) {
  using Kind = LogLine::Kind;
  const std::string text = simplified(line);
  LogWords words = split_words(text);
  LogLine parsed;
  if (words.empty()) return parsed;
  if (const std::size_t at = find_python_bytes(line); at != std::string_view::npos) {
    parsed.kind = at == 0 || line.find("\\x", at) != std::string_view::npos ? Kind::kBad : Kind::kProse;
    parsed.bad_word = line.substr(at);
    return parsed;
  }
  join_groups(words, notation.is_decimal);
  const LogWords all = words;
  const std::size_t counts = notation.begins_with_count && is_count(words[0]) ? 1 : 0;
  take_bytes(words, counts, notation, parsed);
  const bool is_labelled =
      words.size() == counts || ends_a_label(words.back(), words[words.size() > 1 ? words.size() - 2 : 0]);
  if (!is_labelled || hides_a_byte(words)) {
    const auto colon = std::ranges::find_if(all, [](std::string_view word) { return word.ends_with(':'); });
    if (colon != all.end() && !hides_a_byte({all.begin(), colon + 1})) take_label({all.begin(), colon + 1}, parsed);
    const auto bytes =
        std::ranges::count_if(all, [](std::string_view word) { return word.size() > 1 && byte_in(word); });
    const bool begins_like_a_frame =
        byte_in(all[0]) ? all[0].size() > 1 : all.size() == 1 && all[0].size() <= 4 && has_digit(all[0]);
    parsed.kind =
        bytes > 1 || begins_like_a_frame || is_made_of(trim(text), "0123456789abcdefx \t") || all[0].starts_with("spi-")
            ? Kind::kBad
            : Kind::kProse;
    parsed.bytes.clear();
    parsed.bad_word = is_labelled ? line : words.back();
    return parsed;
  }
  take_label(words, parsed);
  if (parsed.bytes.empty()) {
    parsed.kind = parsed.label.empty() ? Kind::kBlank : Kind::kProse;
  } else {
    parsed.kind = std::ranges::any_of(words, names_an_answer) ? Kind::kAnswer : Kind::kFrame;
  }
  return parsed;
}

}  // namespace vfdsim
