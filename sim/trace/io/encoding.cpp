#include "sim/trace/io/encoding.h"

#include <algorithm>
#include <array>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/utf8_converter.h"
#include "sim/trace/limits.h"

namespace vfdsim {
namespace {

constexpr std::size_t kLongestCharacter = 4;

class Utf8Source final : public ByteSource {
 public:
  Utf8Source(std::unique_ptr<Input> input, const char* encoding)
      : input_(std::move(input)), encoding_(encoding), converter_(encoding) {
    if (!converter_.is_available())
      refuse("{}: this system cannot convert {}; save the file as UTF-8", input_->name(), encoding);
  }

  std::size_t read(std::span<char> bytes) override {
    input_->peek(kLongestCharacter);
    if (input_->window().empty()) return 0;
    const Utf8Converter::Step step = converter_.convert(input_->window(), bytes);
    input_->consume(step.consumed);
    if (step.produced == 0) {
      if (!step.ends_in_mid_character) refuse("{}: is not valid {} text; save it as UTF-8", input_->name(), encoding_);
      ends_in_mid_character_ = true;
    }
    return step.produced;
  }

  bool is_ready(int milliseconds) const override { return input_->is_ready(milliseconds); }
  bool cut_short() const override { return ends_in_mid_character_ || input_->cut_short(); }

 private:
  std::unique_ptr<Input> input_;
  const char* encoding_;
  Utf8Converter converter_;
  bool ends_in_mid_character_ = false;
};

class CarriageReturnSource final : public ByteSource {
 public:
  explicit CarriageReturnSource(std::unique_ptr<Input> input) : input_(std::move(input)) {}

  std::size_t read(std::span<char> bytes) override {
    const std::size_t count = input_->read(bytes);
    std::ranges::replace(bytes.first(count), '\r', '\n');
    return count;
  }
  bool is_ready(int milliseconds) const override { return input_->is_ready(milliseconds); }
  bool cut_short() const override { return input_->cut_short(); }

 private:
  std::unique_ptr<Input> input_;
};

/// Null for an encoding of single bytes.
const char* wide_encoding(std::string_view head) {
  using std::string_view_literals::operator""sv;
  if (head.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (head.starts_with("\xff\xfe")) return "UTF-16LE";
  if (head.starts_with("\xfe\xff")) return "UTF-16BE";
  // Without a mark, UTF-16 shows as a zero beside nearly every character.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < head.size(); ++at) zeros[at % 2] += head[at] == '\0' ? 1 : 0;
  if (zeros[0] == 0 && zeros[1] > head.size() / 3) return "UTF-16LE";
  if (zeros[1] == 0 && zeros[0] > head.size() / 3) return "UTF-16BE";
  return nullptr;
}

}  // namespace

std::unique_ptr<Input> as_text(std::unique_ptr<Input> input) {
  constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";
  const std::string name = input->name();
  if (const char* encoding = wide_encoding(input->peek_until(256, holds_a_line))) {
    input = std::make_unique<Input>(std::make_unique<Utf8Source>(std::move(input), encoding), name);
  }
  while (input->peek(kUtf8Mark.size()) == kUtf8Mark) input->consume(kUtf8Mark.size());
  const std::string_view head = input->peek_until(4096, holds_a_line);
  if (head.find('\n') == std::string_view::npos && head.find('\r') != std::string_view::npos) {
    input = std::make_unique<Input>(std::make_unique<CarriageReturnSource>(std::move(input)), name);
  }
  return input;
}

std::string as_utf8(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return (c & 0x80) == 0; })) return std::string(text);
  std::string converted = to_utf8(from_utf8(text));
  if (converted == text) return converted;

  Utf8Converter converter("WINDOWS-1252");
  if (!converter.is_available()) return converted;
  converted.clear();
  for (const char& byte : text) {
    std::array<char, kLongestCharacter> character{};
    const std::size_t size = converter.convert({&byte, 1}, character).produced;
    converted += size > 0 ? std::string(character.data(), size) : to_utf8(U'\uFFFD');
  }
  return converted;
}

std::string read_whole_text(Input& text) {
  const std::string_view bytes = text.peek(limits::kTextFileBytes + 1);
  if (bytes.size() > limits::kTextFileBytes) {
    refuse("{}: is longer than the {} MiB that such a file may be", text.name(),
           limits::kTextFileBytes / limits::kMebibyte);
  }
  if (text.cut_short()) refuse("{}: is cut off at its end", text.name());
  if (bytes.find('\0') != std::string_view::npos) refuse("{}: is not a text file", text.name());
  std::string lines;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (bytes.substr(at, 2) != "\r\n") lines += bytes[at] == '\r' ? '\n' : bytes[at];
  }
  // Such a file has no way to name its code page. In a comment, a wrong guess does no harm.
  int line_number = 0;
  for (std::string_view line : split(lines, '\n')) {
    ++line_number;
    if (const std::size_t mark = line.find('#', line.find_last_of('"') + 1); mark != std::string_view::npos)
      line = line.substr(0, mark);
    if (!line.starts_with('#') && as_utf8(line) != line)
      refuse("{}:{}: this line is not UTF-8; save the file as UTF-8", text.name(), line_number);
  }
  return as_utf8(lines);
}

}  // namespace vfdsim
