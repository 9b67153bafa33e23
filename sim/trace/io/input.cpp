#include "sim/trace/io/input.h"

#include <cstring>

#include "sim/base/text.h"
#include "sim/os/thread.h"

namespace vfdsim {

Input::Input(std::unique_ptr<ByteSource> source, std::string name)
    : source_(std::move(source)), name_(std::move(name)), buffer_(std::make_unique_for_overwrite<char[]>(capacity_)) {}

bool Input::fetch() {
  if (exhausted_) return false;
  throw_if_cancelled();
  const std::size_t kept = end_ - begin_;
  if (kept > capacity_ / 2) {
    capacity_ *= 2;
    auto larger = std::make_unique_for_overwrite<char[]>(capacity_);
    std::memcpy(larger.get(), buffer_.get() + begin_, kept);
    buffer_ = std::move(larger);
  } else if (begin_ > 0) {
    std::memmove(buffer_.get(), buffer_.get() + begin_, kept);
  }
  begin_ = 0;
  end_ = kept;
  end_ += source_->read({buffer_.get() + kept, capacity_ - kept});
  exhausted_ = end_ == kept;
  return !exhausted_;
}

std::string_view Input::peek(std::size_t count) {
  return peek_until(count, [](std::string_view) { return false; });
}

std::size_t Input::read(std::span<char> bytes) {
  if (begin_ == end_) return exhausted_ ? 0 : source_->read(bytes);
  const std::size_t count = window().copy(bytes.data(), bytes.size());
  consume(count);
  return count;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  return printable(text.substr(0, kLongest)) + (text.size() > kLongest ? "..." : "");
}

}  // namespace vfdsim
