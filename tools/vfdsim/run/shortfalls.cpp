#include "tools/vfdsim/run/shortfalls.h"

namespace vfdsim {

Time Shortfalls::of(int rule, Time from, Time to, Time limit) {
  constexpr std::size_t kMostKept = 1000;
  constexpr int kClockEdgesOfAByte = 15;
  const Time leeway = ledger_ == nullptr ? 0 : ledger_->of(rule, from, to, limit);
  const Time interval = to - from;
  const Time missing = limit - (interval < limit ? interval : interval - leeway);
  if (missing <= 0) return leeway;
  const EdgeLog::Edge& first = edges_.latest(from);
  const EdgeLog::Edge& last = edges_.latest(to);
  const std::tuple key(rule, first.cause.site, last.cause.site, first.cause.transfer == last.cause.transfer);
  const auto known = worst_.find(key);
  if (known == worst_.end() ? worst_.size() < kMostKept : missing > known->second.missing)
    worst_.insert_or_assign(
        key, Shortfall{&rules_[rule], first, last, limit, missing, first.from_same_site >= kClockEdgesOfAByte});
  return leeway;
}

std::vector<Shortfall> Shortfalls::list() const {
  std::vector<Shortfall> all;
  all.reserve(worst_.size());
  for (const auto& entry : worst_) all.push_back(entry.second);
  return all;
}

}  // namespace vfdsim
