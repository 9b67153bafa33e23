#include "testbenches/firmware/wires/call_ledger.h"

namespace vfdsim {

namespace {

/// What lies between two edges.
struct Stretch {
  Stretch(const Cause& first, const Cause& last) : assumed(last.assumed - first.assumed) {
    // The CPU may be busy beside a transfer, and does not stretch it.
    const bool is_one_transfer = last.transfer != 0 && last.transfer == first.transfer;
    if (!is_one_transfer) {
      calls = last.calls - first.calls;
      in_calls = last.in_calls - first.in_calls;
      has_left_out = last.left_out != first.left_out;
    }
    for (int number = 0; number < kUnknowns; ++number) {
      const auto why = static_cast<Unknown>(number);
      if (is_one_transfer && (why == Unknown::kCallCost || why == Unknown::kSleep || why == Unknown::kLoop)) continue;
      tolerance[why] = {last.tolerance[why].shorter - first.tolerance[why].shorter,
                        last.tolerance[why].longer - first.tolerance[why].longer};
      total.shorter += tolerance[why].shorter;
      total.longer += tolerance[why].longer;
    }
  }

  Unknown widest(Time Tolerance::*side) const {
    return static_cast<Unknown>(std::ranges::max_element(tolerance.values, {}, side) - tolerance.values.begin());
  }

  std::uint32_t calls = 0;
  Time in_calls = 0;
  Time assumed;
  bool has_left_out = false;
  ForEachUnknown<Tolerance> tolerance;
  Tolerance total;
};

/// In a recorder's trace each call takes 1 ps, and every other delay is a multiple of kGrain.
struct RecordedInterval {
  static constexpr Time kGrain = 125;
  static constexpr std::uint32_t kMostCalls = 32;  // more is likelier to be an SPI's odd half period

  explicit RecordedInterval(Time length)
      : delays(length / kGrain * kGrain), calls(static_cast<std::uint32_t>(length - delays)) {}

  Time delays;
  std::uint32_t calls;
};

}  // namespace

Time CallLedger::enter(int rule, Time interval, Time limit, const Cause& first, const Cause& last) {
  const Stretch stretch(first, last);
  // No interval is shorter than its calls.
  const Tolerance tolerance{std::min(stretch.total.shorter, std::max<Time>(interval - stretch.in_calls, 0)),
                            stretch.has_left_out ? std::max(limit, stretch.total.longer) : stretch.total.longer};
  const Time leeway = interval < limit ? tolerance.longer : tolerance.shorter;
  const Time delays = std::max<Time>(interval - tolerance.shorter - stretch.in_calls, 0);
  if (delays >= limit) {
    rests_on_assumptions_ = rests_on_assumptions_ || (limit > 0 && delays - stretch.assumed < limit);
    return leeway;
  }
  const Time shortfall = limit - delays;
  const std::uint32_t calls = stretch.calls;
  Need& need = needs_[rule][last.site];
  const bool fails = interval + tolerance.longer < limit;
  if (!fails && interval - tolerance.shorter < limit && (!need.is_undecided || shortfall > need.shortfall)) {
    need.is_undecided = true;
    need.hangs_on = stretch.widest(interval >= limit ? &Tolerance::shorter : &Tolerance::longer);
    if (interval + stretch.total.longer < limit) need.hangs_on.reset();
  }
  need.fails = need.fails || fails;
  need.least_cost = std::max(need.least_cost, calls == 0 ? kForever : (shortfall + calls - 1) / calls);
  need.shortfall = std::max(need.shortfall, shortfall);
  if (calls == 0) need.spi_hertz = std::max(need.spi_hertz, last.spi_hertz);
  return leeway;
}

Time RecordedCalls::of(int rule, Time from, Time to, Time limit) {
  const RecordedInterval interval(to - from);
  is_legible_ = is_legible_ && (interval.delays >= limit || interval.calls <= RecordedInterval::kMostCalls);
  return enter(rule, to - from, limit, {}, {.calls = interval.calls, .in_calls = to - from - interval.delays});
}

}  // namespace vfdsim
