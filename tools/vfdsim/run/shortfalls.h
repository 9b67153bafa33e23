#pragma once

#include <map>
#include <tuple>

#include "sim/chip/bus.h"
#include "testbenches/firmware/wires/call_ledger.h"

namespace vfdsim {

/// An interval of firmware's that is too short, or may be on the fastest board.
struct Shortfall {
  const TimingRule* rule;
  EdgeLog::Edge from;
  EdgeLog::Edge to;
  Time limit;
  Time missing;
  bool one_call_made_byte;  // that ends at `from`, as shiftOut does
};

/// Keeps the worst interval under each rule between each two places in a program.
class Shortfalls final : public Leeway {
 public:
  /// `ledger` is null where the edges' times are exact.
  Shortfalls(std::span<const TimingRule> rules, const EdgeLog& edges, Leeway* ledger)
      : rules_(rules), edges_(edges), ledger_(ledger) {}

  Time of(int rule, Time from, Time to, Time limit) override;
  std::vector<Shortfall> list() const;

 private:
  std::span<const TimingRule> rules_;
  const EdgeLog& edges_;
  Leeway* ledger_;
  std::map<std::tuple<int, Site, Site, bool>, Shortfall> worst_;  // and whether it is within one SPI transfer
};

}  // namespace vfdsim
