#pragma once

#include <bit>
#include <cstring>
#include <memory>
#include <string>
#include <string_view>

#include "sim/trace/io/byte_source.h"

namespace vfdsim {

/// A sliding window on a ByteSource. It is a source itself, so that a decoder can read what was peeked at.
class Input final : public ByteSource {
 public:
  Input(std::unique_ptr<ByteSource> source, std::string name);

  const std::string& name() const { return name_; }

  /// The bytes fetched and not yet consumed. Valid until the next fetch.
  std::string_view window() const { return {buffer_.get() + begin_, end_ - begin_}; }
  void consume(std::size_t count) { begin_ += count; }
  /// Lengthens the window; false at the end.
  bool fetch();
  /// The next `count` bytes, or fewer at the end.
  std::string_view peek(std::size_t count);
  /// The same, but stops fetching once `is_enough` accepts the window, since a pipe's writer may be slow.
  template <typename Predicate>
  std::string_view peek_until(std::size_t count, Predicate is_enough) {
    while (end_ - begin_ < count && !is_enough(window()) && fetch()) {
    }
    return window().substr(0, count);
  }
  /// Whether `fetch` would have to wait for a writer.
  bool would_wait(int milliseconds = 0) const { return !exhausted_ && !source_->is_ready(milliseconds); }

  std::size_t read(std::span<char> bytes) override;
  bool is_ready(int milliseconds) const override { return begin_ != end_ || !would_wait(milliseconds); }
  bool cut_short() const override { return source_->cut_short(); }
  int regular_file() const override { return source_->regular_file(); }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string name_;
  std::size_t capacity_ = 1 << 17;
  std::unique_ptr<char[]> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool exhausted_ = false;
};

inline std::uint64_t load_little_endian(const char* eight_bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, eight_bytes, sizeof word);
  return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
}

inline bool holds_a_line(std::string_view text) { return text.find('\n') != std::string_view::npos; }

/// Takes the first line off `text`, and returns it without its line end.
std::string_view take_line(std::string_view& text);

/// A piece of a file, short and safe enough to quote in a message.
std::string excerpt(std::string_view text);

}  // namespace vfdsim
