#pragma once

#include <array>
#include <map>
#include <utility>

#include "sim/check/checker.h"

namespace vfdsim {

/// Up to 64 contacts, each closed during spans of time that may overlap.
class ContactMoves {
 public:
  void add(int contact, Time from, Time to) {
    if (from >= to) return;
    move(contact, from, true);
    if (to != kForever) move(contact, to, false);
  }

  /// One end of a span.
  void move(int contact, Time time, bool closes) { moves_.emplace(time, std::pair(contact, closes ? 1 : -1)); }

  /// A bit for each contact. Times may not fall.
  std::uint64_t closed_at(Time time) {
    for (; next_move() <= time && !moves_.empty(); moves_.erase(moves_.begin())) {
      const auto [contact, step] = moves_.begin()->second;
      const std::uint64_t bit = std::uint64_t{1} << contact;
      depths_[contact] += step;
      closed_ = depths_[contact] > 0 ? closed_ | bit : closed_ & ~bit;
    }
    return closed_;
  }

  Time next_move() const { return moves_.empty() ? kForever : moves_.begin()->first; }

 private:
  std::multimap<Time, std::pair<int, int>> moves_;
  std::array<int, 64> depths_{};
  std::uint64_t closed_ = 0;
};

}  // namespace vfdsim
