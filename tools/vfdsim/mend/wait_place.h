// Where in the source a wait belongs.
#pragma once

#include "tools/vfdsim/mend/sources.h"
#include "tools/vfdsim/run/shortfalls.h"

namespace vfdsim::mend {

struct WaitPlace {
  enum class Side { kBefore, kAfter };

  std::string file;
  std::size_t statement = 0;
  Side side = Side::kBefore;

  auto operator<=>(const WaitPlace&) const = default;  // NOLINT(modernize-use-nullptr): it means the 0 in `< 0`
};

struct Placing {
  std::vector<WaitPlace> places;  // the wait goes at each
  SourceLine anchor;              // the line whose edge they precede or follow
  std::string why_not;            // if there are none
};

/// Between the interval's two edges, where the program passes as seldom as may be.
Placing place_wait(const Shortfall& interval, const BusSpec& bus, const EdgeLog& edges, Sources& sources);

}  // namespace vfdsim::mend
