#include "tools/vfdsim/html/recording.h"

#include <algorithm>

namespace vfdsim {
namespace {

constexpr std::size_t kMostMoments = 1000;
constexpr std::size_t kFirstRows = 1500;
constexpr std::size_t kLastRows = 500;
constexpr std::size_t kEdgesBefore = 48;
constexpr std::size_t kMostEdges = 96;

}  // namespace

Recording::Recording(Probe& probe, std::vector<BoardKey> keys) : probe_(probe), keys_(std::move(keys)) {
  probe.observe(*this);
}

void Recording::on_pins(Time now, PinLevels pins) {
  if (moments_.empty()) note_picture(now);
  if (!recent_edges_.empty() && recent_edges_.back().time == now) recent_edges_.pop_back();
  if (recent_edges_.size() == kEdgesBefore) recent_edges_.pop_front();
  recent_edges_.push_back({now, pins});
  std::erase_if(growing_, [&](Excerpt* excerpt) {
    // A diagram ends where its edges do, so that it never shows a flat line where the pins moved.
    if (excerpt->edges.size() == kMostEdges) excerpt->view_to = std::min(excerpt->view_to, now);
    if (now >= excerpt->view_to) return true;
    excerpt->edges.push_back({now, pins});
    return false;
  });
}

void Recording::on_violation(std::string_view rule, Time from, Time to, Time limit) {
  auto found = excerpts_.find(rule);
  if (found == excerpts_.end()) found = excerpts_.emplace(rule, std::vector<Excerpt>{}).first;
  std::vector<Excerpt>& kept = found->second;
  if (kept.size() == FindingLog::kOccurrencesKept) return;
  kept.reserve(FindingLog::kOccurrencesKept);  // so that `growing_` stays valid

  Excerpt excerpt{from, to, limit, std::max(from - limit, recent_edges_.front().time), from + 2 * limit, {}};
  for (const Edge& edge : recent_edges_) {
    if (edge.time <= excerpt.view_from) excerpt.edges.clear();
    excerpt.edges.push_back(edge);
  }
  growing_.push_back(&kept.emplace_back(std::move(excerpt)));
}

void Recording::on_transfer(const Transfer& transfer, const std::string& text) {
  Row row{transfer.time,
          format_bytes(transfer.write) + (transfer.read.empty() ? "" : " → " + format_bytes(transfer.read)),
          with_key_names(text, keys_)};
  if (first_rows_.size() < kFirstRows) {
    first_rows_.push_back(std::move(row));
  } else {
    if (last_rows_.size() == kLastRows) last_rows_.pop_front();
    last_rows_.push_back(std::move(row));
  }
  note_picture(recent_edges_.back().time);
}

bool Recording::in_one_span(Time a, Time b) const {
  return (a - moments_.front().time) / span_ == (b - moments_.front().time) / span_;
}

void Recording::note_picture(Time now) {
  Picture picture = probe_.picture(now);
  std::optional<Picture> blinked;
  if (const Picture::Blink blink = picture.blink; blink.half_period > 0) {
    picture = probe_.picture(blink.from + blink.half_period / 2);
    blinked = probe_.picture(blink.from + blink.half_period * 3 / 2);
  }
  if (!moments_.empty() && moments_.back().picture == picture && moments_.back().blinked == blinked) return;
  if (moments_.size() > 1 && in_one_span(moments_.back().time, now)) moments_.pop_back();
  moments_.push_back({now, std::move(picture), std::move(blinked)});
  thin_moments(kMostMoments);
}

void Recording::thin_moments(std::size_t most) {
  while (moments_.size() > std::max<std::size_t>(most, 2)) {
    span_ *= 2;
    std::vector<Moment> kept;
    for (std::size_t at = 0; at < moments_.size(); ++at) {
      const bool is_last_of_span = at + 1 == moments_.size() || !in_one_span(moments_[at].time, moments_[at + 1].time);
      if (at == 0 || is_last_of_span) kept.push_back(std::move(moments_[at]));
    }
    moments_ = std::move(kept);
  }
}

void Recording::thin_rows() {
  first_rows_.resize(first_rows_.size() / 2);
  last_rows_.erase(last_rows_.begin(), last_rows_.end() - std::ssize(last_rows_) / 2);
}

void Recording::finish(Time end) {
  note_picture(end);
  for (Excerpt* excerpt : growing_) excerpt->view_to = std::min(excerpt->view_to, end);
  growing_.clear();
}

}  // namespace vfdsim
