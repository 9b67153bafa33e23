#include "sim/trace/io/byte_source.h"

#include <vector>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/thread.h"
#include "sim/trace/limits.h"

namespace vfdsim {
namespace {

class DescriptorSource final : public ByteSource {
 public:
  DescriptorSource(Descriptor file, std::string name, ProgressCallback on_progress)
      : file_(std::move(file)),
        name_(std::move(name)),
        on_progress_(std::move(on_progress)),
        size_(file_.unread_size()) {}

  std::size_t read(std::span<char> bytes) override {
    // A pipe may stay silent for ever, so the wait is cut into slices, and can be cancelled between them.
    constexpr int kSliceMilliseconds = 50;
    while (!is_ready(kSliceMilliseconds)) throw_if_cancelled();
    throw_if_cancelled();
    const std::optional<std::size_t> count = file_.read(bytes);
    if (!count) refuse("{}: cannot be read: {}", name_, last_system_error());
    position_ += *count;
    if (on_progress_ && size_ > 0U && position_ <= size_)
      on_progress_(static_cast<double>(position_) / static_cast<double>(*size_));
    return *count;
  }

  int regular_file() const override { return size_ ? file_.get() : -1; }
  bool is_ready(int milliseconds) const override { return size_ || file_.is_ready(milliseconds); }

 private:
  Descriptor file_;
  std::string name_;
  ProgressCallback on_progress_;
  std::optional<std::uint64_t> size_;  // of a regular file
  std::uint64_t position_ = 0;
};

class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string bytes) : bytes_(std::move(bytes)) {}

  std::size_t read(std::span<char> bytes) override {
    const std::size_t count = bytes_.copy(bytes.data(), bytes.size(), position_);
    position_ += count;
    return count;
  }

 private:
  std::string bytes_;
  std::size_t position_ = 0;
};

}  // namespace

std::unique_ptr<ByteSource> file_source(const std::string& path, ProgressCallback on_progress) {
  return descriptor_source(open_to_read(path), input_name(path), std::move(on_progress));
}

std::unique_ptr<ByteSource> descriptor_source(Descriptor file, std::string name, ProgressCallback on_progress) {
  return std::make_unique<DescriptorSource>(std::move(file), std::move(name), std::move(on_progress));
}

std::unique_ptr<ByteSource> memory_source(std::string bytes) {
  return std::make_unique<MemorySource>(std::move(bytes));
}

Descriptor spool(ByteSource& source, const std::string& name) {
  const Descriptor file = nameless_file(name);
  std::vector<char> block(1 << 16);
  std::uint64_t total = 0;
  while (const std::size_t count = source.read(block)) {
    total += count;
    if (total > limits::kSpooledBytes)
      refuse("{}: a temporary copy would take over {} GiB", name, limits::kSpooledBytes >> 30);
    if (!file.write({block.data(), count})) refuse("{}: cannot make a temporary copy: {}", name, last_system_error());
  }
  return rewound(file.get(), name);
}

Descriptor seekable_file(ByteSource& source, const std::string& name) {
  return source.regular_file() >= 0 ? rewound(source.regular_file(), name) : spool(source, name);
}

}  // namespace vfdsim
