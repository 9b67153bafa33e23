// Where the CPU's speed is unknown, an interval is its delays plus some number of pin calls.
#pragma once

#include <map>

#include "sim/check/checker.h"
#include "testbenches/firmware/wires/edge_log.h"

namespace vfdsim {

/// Finds the least cost of a pin call at which each timing rule holds.
class CallLedger : public Leeway {
 public:
  /// What the intervals of one rule that end at one site need, to meet its limit.
  struct Need {
    Time least_cost = 0;          // kForever if no cost will do
    Time shortfall = 0;           // of the delays alone
    std::uint32_t spi_hertz = 0;  // where an SPI transfer made both edges
    /// What the verdict hangs on, for the shortest that is undecided. Empty where that is code which was left out.
    std::optional<Unknown> hangs_on = Unknown::kCallCost;
    bool is_undecided = false;  // true if any of the intervals is
    bool fails = false;         // true if any of the intervals does
  };
  using Needs = std::map<Site, Need>;

  /// By the rule's number; empty where the delays alone are enough.
  const std::map<int, Needs>& needs() const { return needs_; }

  /// Whether an interval is long enough, without its calls, only if something else that is assumed holds.
  bool rests_on_assumptions() const { return rests_on_assumptions_; }

 protected:
  /// Records the interval between two edges, and returns its leeway.
  Time enter(int rule, Time interval, Time limit, const Cause& first, const Cause& last);

 private:
  std::map<int, Needs> needs_;
  bool rests_on_assumptions_ = false;
};

/// For a program that runs at the fastest of its platform's costs, and whose calls are counted.
class CountedCalls final : public CallLedger {
 public:
  explicit CountedCalls(const EdgeLog& edges) : edges_(edges) {}

  Time of(int rule, Time from, Time to, Time limit) override {
    return enter(rule, to - from, limit, edges_.latest(from).cause, edges_.latest(to).cause);
  }

 private:
  const EdgeLog& edges_;
};

/// For a recorder's trace at 1 ps a call. Its delays are whole nanoseconds, and at the usual rates an SPI's half period
/// is a multiple of 125 ps, so the remainder counts the calls.
class RecordedCalls final : public CallLedger {
 public:
  Time of(int rule, Time from, Time to, Time limit) override;
  /// False if an interval that matters has a remainder which cannot be a count.
  bool is_legible() const { return is_legible_; }

 private:
  bool is_legible_ = true;
};

}  // namespace vfdsim
