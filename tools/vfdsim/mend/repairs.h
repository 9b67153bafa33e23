// What to change in a program so that its timing passes. A report's fixes and --patch are both made from this.
#pragma once

#include <set>

#include "tools/vfdsim/mend/spi_rate.h"
#include "tools/vfdsim/mend/wait_place.h"

namespace vfdsim::mend {

struct Repairs {
  struct Wait {
    Time lasts = 0;                     // at least
    std::set<std::string_view> rules;   // that ask for it
    std::set<std::string_view> helped;  // whose intervals it lengthens too
  };

  struct Rate {
    std::int64_t hertz = 0;
    std::int64_t was = 0;
    std::optional<RateSetting> setting;
    std::set<std::string_view> rules;
  };

  std::map<WaitPlace, Wait> waits;
  std::optional<Rate> rate;
  std::map<std::string_view, std::string> obstacles;  // by rule: why no edit was found

  /// Takes in what a run with these repairs has proved to need besides.
  void add(const Repairs& more);
  /// For one rule, in the platform's words; empty if nothing is known. A change that serves several rules is spelled
  /// out once, and then entered in `told`.
  std::string describe(std::string_view rule, Sources& sources, std::map<std::string, std::string_view>& told) const;
};

Repairs find_repairs(const std::vector<Shortfall>& intervals, const BusSpec& bus, const EdgeLog& edges,
                     Sources& sources);

}  // namespace vfdsim::mend
