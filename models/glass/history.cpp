#include "models/glass/history.h"

#include <algorithm>
#include <bit>
#include <functional>

namespace vfdsim {
namespace {

constexpr std::size_t kEntriesKept = 2000;
constexpr std::uint64_t kPicturesBeforeGlancing = 1500;

}  // namespace

bool is_lamp_test(const LitSegments& lit) {
  constexpr int kFewestSegments = 11;
  return std::ranges::any_of(lit,
                             [](std::uint64_t segments) { return std::countr_one(segments) >= kFewestSegments; }) &&
         std::ranges::all_of(lit, [](std::uint64_t segments) { return (segments & (segments + 1)) == 0; });
}

LitSegments lit_segments(const Picture& picture, const ChipSpec& chip) {
  LitSegments lit;
  lit.reserve(picture.grids.size());
  for (const Levels& grid : picture.grids) lit.push_back(slice(grid, 0, chip.outputs[1].width).lit);
  return lit;
}

DisplayHistory::DisplayHistory(Probe& probe, GlassLayout glass, Time start, Options options)
    : probe_(probe), glass_(std::move(glass)), start_(start), options_(options) {
  probe.show_to(*this);
}

Time DisplayHistory::look(Time now) {
  if (const std::uint64_t progress = probe_.transfers().progress(); std::exchange(progress_, progress) != progress)
    notice_change();
  current_.to = now;
  if (now - current_.from >= frame_) record();
  // The step is no simple share of a frame, so that traffic which repeats with the scan is not taken for a still
  // picture.
  Time next = options_.keeps_segments || pictures_taken_ < kPicturesBeforeGlancing ? now : now + frame_ * 13 / 21;
  for (Viewer* viewer : other_viewers_) next = std::min(next, viewer->look(now));
  return next;
}

void DisplayHistory::notice_change() {
  const Time since = std::max(probe_.latest_pin_change(), start_);
  Picture picture = probe_.picture(since);
  ++pictures_taken_;
  if (picture == picture_) return;
  picture_ = std::move(picture);
  frame_ = probe_.frame_time();
  Display display = show(picture_, glass_, probe_.spec());
  Entry entry{.from = since, .to = since, .is_lit = display.is_lit()};
  if (options_.keeps_segments || display.is_unknown_glass()) entry.segments = lit_segments(picture_, probe_.spec());
  entry.text = std::move(display.text);
  if (entry.reads_as(current_) && entry.is_lit == current_.is_lit) return;
  current_ = std::move(entry);
  is_recorded_ = false;
}

void DisplayHistory::record() {
  if (!std::exchange(is_recorded_, true)) {
    if (current_.is_lit) last_lit_ = current_;
    if (entries_.empty() || !entries_.back().reads_as(current_)) {
      if (entries_.size() == kEntriesKept) entries_.pop_front();
      entries_.push_back(current_);
      ++count_;
    }
    if (!is_lamp_test(current_.segments)) {
      ever_lit_.resize(std::max(ever_lit_.size(), current_.segments.size()));
      std::ranges::transform(current_.segments, ever_lit_, ever_lit_.begin(), std::bit_or{});
    }
  }
  entries_.back().to = current_.to;
  if (current_.is_lit && last_lit_) last_lit_->to = current_.to;
}

void DisplayHistory::finish(Time end) {
  look(end);
  record();
}

}  // namespace vfdsim
