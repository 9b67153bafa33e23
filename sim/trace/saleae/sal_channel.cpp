#include "sim/trace/saleae/sal_channel.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/base/error.h"
#include "vfdsim/time.h"

namespace vfdsim {
namespace {

constexpr std::uint64_t kMostSamples = std::uint64_t{1} << 62;
constexpr std::uint64_t kIndexEntryBytes = 20;

}  // namespace

SalChannel::SalChannel(ZipArchive& archive, std::string member)
    : archive_(&archive), member_(std::move(member)), cursor_{archive.open({member_})} {
  constexpr std::string_view kMagic = "<SALEAE>";
  constexpr std::uint64_t kDigitalRuns = 100;
  if (cursor_.input->peek(kMagic.size()) != kMagic) refuse_damage();
  skip(cursor_, kMagic.size());
  const std::uint64_t version = take(cursor_, 4);
  if (const std::uint64_t type = take(cursor_, 4); version < 1 || version > 3 || type != kDigitalRuns) {
    refuse("{}: this Saleae session's samples are of version {}, type {}, and vfdsim reads versions 1 to 3; {}",
           archive.name(), version, type, kExportFromLogic2);
  }
  has_index_ = version == 1;
  skip(cursor_, 1);
  const auto rate = std::bit_cast<double>(take(cursor_, 8));
  if (std::isnan(rate) || rate < 1 || rate > static_cast<double>(kSecond)) refuse_damage();
  sample_rate_ = std::llround(rate);
  skip(cursor_, 16);  // the date
  if (take(cursor_, 1) != 0) first_kept_ = std::min(take(cursor_, 8), kMostSamples);
  if (take(cursor_, 1) != 0) past_kept_ = std::min(take(cursor_, 8), kMostSamples) + 1;
  chunks_left_ = take(cursor_, 8);
  step();
}

// Chunks may be cut by time, so that the level goes on unchanged into the next.
void SalChannel::step_over_chunk_end() {
  while (run_bytes_ == 0) {
    if (run_end_ != chunk_end_) refuse_damage();
    if (chunks_left_ == 0) {
      sample_ = run_end_;
      ended_ = true;
      return;
    }
    const bool high = begin_chunk();
    if (run_bytes_ == 0) continue;
    take_run();
    const bool changes = std::exchange(high_, high) != high;
    if (!std::exchange(has_level_, true) || changes) return;
  }
  high_ = !high_;
  take_run();
}

bool SalChannel::begin_chunk() {
  if (in_chunk_ && has_index_) skip(cursor_, std::min(take(cursor_, 8), kMostSamples / 8) * kIndexEntryBytes);
  --chunks_left_;
  const std::uint64_t begin = take(cursor_, 8);
  if (std::exchange(in_chunk_, true) && begin != chunk_end_) refuse_damage();
  run_end_ = begin;
  chunk_end_ = take(cursor_, 8);
  if (chunk_end_ < begin || chunk_end_ > kMostSamples) refuse_damage();
  bool high = false;
  if (has_index_) {
    skip(cursor_, 24);  // its length and its rate
  } else {
    high = (take(cursor_, 2) & 0xFF) != 0;
  }
  run_bytes_ = take(cursor_, 8);
  if (run_bytes_ > chunk_end_ - begin) refuse_damage();
  cursor_.offset += run_bytes_;
  return has_index_ && run_bytes_ > 0 ? read_level_after_runs() : high;
}

// Version 1 gives a chunk's first level only in the index that follows its runs.
bool SalChannel::read_level_after_runs() {
  constexpr std::uint64_t kMostHeld = 1 << 18;
  constexpr std::uint64_t kLevelOffset = 24;
  if (run_bytes_ <= kMostHeld) {
    const std::string_view ahead = cursor_.input->peek(run_bytes_ + kLevelOffset + 1);
    if (ahead.size() <= run_bytes_ + kLevelOffset || load_little_endian(&ahead[run_bytes_]) == 0) refuse_damage();
    return ahead.back() != 0;
  }
  if (!look_ahead_.input) look_ahead_.input = archive_->open({member_});
  skip(look_ahead_, cursor_.offset - look_ahead_.offset);
  if (take(look_ahead_, 8) == 0) refuse_damage();
  skip(look_ahead_, kLevelOffset - 8);
  return take(look_ahead_, 1) != 0;
}

std::uint64_t SalChannel::take(Cursor& cursor, std::size_t size) const {
  std::array<char, 8> padded{};
  cursor.input->peek(size).copy(padded.data(), size);
  skip(cursor, size);
  return load_little_endian(padded.data());
}

void SalChannel::skip(Cursor& cursor, std::uint64_t size) const {
  cursor.offset += size;
  while (size > 0) {
    if (cursor.input->peek(1).empty()) refuse_damage();
    const std::size_t held = std::min<std::uint64_t>(cursor.input->window().size(), size);
    cursor.input->consume(held);
    size -= held;
  }
}

void SalChannel::refuse_damage() const {
  refuse("{}: its member {} is damaged, or in a layout that vfdsim does not know, after sample {}; {}",
         archive_->name(), member_, sample_, kExportFromLogic2);
}

}  // namespace vfdsim
