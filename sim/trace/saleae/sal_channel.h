#pragma once

#include <memory>
#include <optional>
#include <string>

#include "sim/trace/io/zip_archive.h"

namespace vfdsim {

inline constexpr std::string_view kExportFromLogic2 =
    "open it in Logic 2, choose File > Export Data, select the bus's digital channels, and export as CSV or Binary";

/// One digital-N.bin of a Logic 2 session: chunks of run lengths. `step` moves to its next change, or to its end.
class SalChannel {
 public:
  /// Throws InputError, as `step` does.
  SalChannel(ZipArchive& archive, std::string member);

  std::int64_t sample_rate() const { return sample_rate_; }
  /// The samples that the user kept when trimming the capture. The chunks may hold more.
  std::uint64_t first_kept() const { return first_kept_; }
  std::uint64_t past_kept() const { return past_kept_; }

  std::uint64_t sample() const { return sample_; }
  bool is_high() const { return high_; }
  bool has_ended() const { return ended_; }

  void step() {
    if (run_bytes_ == 0) [[unlikely]]
      return step_over_chunk_end();
    high_ = !high_;
    take_run();
  }

 private:
  /// Bytes of the member, and how far into it they are.
  struct Cursor {
    std::unique_ptr<Input> input;
    std::uint64_t offset = 0;
  };

  static constexpr std::size_t kLongestRun = 9;

  // A run's length less one, the highest bits first: six in its first byte and seven in each further one.
  void take_run() {
    std::string_view bytes = cursor_.input->window();
    if (bytes.size() < kLongestRun) [[unlikely]]
      bytes = cursor_.input->peek(kLongestRun);
    const std::size_t most = std::min<std::uint64_t>(std::min(bytes.size(), kLongestRun), run_bytes_);
    if (most == 0 || (bytes[0] & 0x80) != 0) refuse_damage();
    std::uint64_t length = bytes[0] & 0x3F;
    std::size_t size = 1;
    for (bool goes_on = (bytes[0] & 0x40) != 0; goes_on; ++size) {
      if (size == most) refuse_damage();
      length = length << 7 | (bytes[size] & 0x7F);
      goes_on = (bytes[size] & 0x80) != 0;
    }
    cursor_.input->consume(size);
    run_bytes_ -= size;
    sample_ = run_end_;
    run_end_ += length + 1;
    if (run_end_ > chunk_end_) refuse_damage();
  }

  void step_over_chunk_end();
  /// Returns the chunk's first level.
  bool begin_chunk();
  bool read_level_after_runs();
  std::uint64_t take(Cursor& cursor, std::size_t size) const;
  void skip(Cursor& cursor, std::uint64_t size) const;
  [[noreturn]] void refuse_damage() const;

  ZipArchive* archive_;
  std::string member_;
  Cursor cursor_;      // its offset counts a chunk's runs from the moment that they begin
  Cursor look_ahead_;  // runs ahead over a version 1 chunk that is too long to hold
  bool has_index_ = false;
  std::int64_t sample_rate_ = 0;
  std::uint64_t first_kept_ = 0;
  std::uint64_t past_kept_ = ~std::uint64_t{0};
  std::uint64_t chunks_left_ = 0;
  std::uint64_t chunk_end_ = 0;
  std::uint64_t run_bytes_ = 0;  // left in the chunk
  std::uint64_t run_end_ = 0;
  std::uint64_t sample_ = 0;
  bool in_chunk_ = false;
  bool has_level_ = false;
  bool high_ = false;
  bool ended_ = false;
};

}  // namespace vfdsim
