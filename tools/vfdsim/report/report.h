// The result of a run, before any format.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "models/glass/display.h"
#include "sim/check/doubt.h"
#include "sim/chip/chip_spec.h"
#include "sim/trace/pins/pin_feed.h"
#include "tools/vfdsim/cross_check/cross_check.h"
#include "tools/vfdsim/expect/expectation_watch.h"
#include "tools/vfdsim/plan/plan.h"
#include "tools/vfdsim/report/firmware_report.h"
#include "tools/vfdsim/report/glass_report.h"
#include "tools/vfdsim/report/verdict.h"

namespace vfdsim {

struct RuleTiming : Timing {
  const TimingRule* spec = nullptr;
  std::optional<std::int64_t> settling_rate;  // a sample rate that would settle what is undecided
  Time blur = 0;                              // from slow edges, beyond the sample period
};

/// How many times faster the same traffic could run; below 1 if it is too fast.
struct Headroom {
  double factor;
  std::string rule;
};

struct Report {
  std::string source;
  const ChipSpec* chip = nullptr;
  const Interface* interface = nullptr;
  TraceFacts facts;
  PinAssignment pins;
  bool chip_was_identified = false;
  std::uint64_t transfers = 0;
  bool took_bytes = false;  // whole and known ones
  bool made_sense = true;   // to the chip, in some frame
  bool knows_voltages = false;
  bool strict = false;

  std::vector<RuleTiming> timing;
  std::vector<AdvisedFinding> findings;
  std::vector<Doubt> doubts;
  std::string cause;                            // a rule whose finding explains...
  std::set<std::string> consequences;           // ...these
  std::map<std::string, std::string> waivers;   // rule and reason
  std::vector<ExpectationResult> expectations;  // those that failed come first, in the order of their occurrences
  std::optional<CrossCheckResult> cross_check;
  State state;
  Display display;
  GlassReport glass;
  std::optional<FirmwareReport> firmware;
  std::optional<CallCostReport> call_cost;
  std::vector<Report> others;  // on the displays of other selects

  const AdvisedFinding* finding(std::string_view rule) const;
  /// The earliest failure of an expectation on this display, or null.
  const ExpectationResult::Failure* first_failure() const {
    return expectations.empty() || !expectations[0].failure ? nullptr : &*expectations[0].failure;
  }
  /// Where the firmware made an occurrence, or else null.
  const FirmwareReport::Place* place_of(const Finding& found, const Occurrence& occurrence) const;
  /// The line to show first: for what a byte means the call that sent it, and otherwise the line that made the edge.
  const SourceLine* source_of(const Finding& found, const Occurrence& occurrence) const;
  /// Null unless the rule's fate hangs on the cost of a pin call.
  const CallCostReport::Need* need_of(const std::string& rule) const;
  std::string map() const { return firmware ? firmware->map : pins.as_map(); }
  bool is_waived(std::string_view rule) const { return waivers.contains(std::string(rule)); }
  /// Whether this alone makes the run fail.
  bool fails(const Finding& found) const;
  bool leaves_undecided(const RuleTiming& rule) const { return rule.undecided > 0 && !is_waived(rule.rule); }
  /// The first doubt that is not waived, or null.
  const Doubt* open_doubt() const;
  /// An error is not certain while an open doubt may have caused it.
  bool is_certain(const Finding& found) const;
  /// Of this display alone.
  Verdict own_verdict() const;
  /// The worst of all displays.
  Verdict verdict() const;
  /// "CSB=5", to tell it from the others.
  std::string select() const;
  int exit_code() const { return verdict() == Verdict::kFail ? 1 : 0; }
  std::optional<Headroom> headroom() const;
  /// How the edges' times were taken, in a sentence.
  std::string resolution() const;
};

/// A round rate at which an interval `distance` from its limit is decided.
std::int64_t settling_rate(Time distance, Time limit, Time sample_period);

/// For a twin, a line that says whose limits apply; otherwise nothing.
std::string describe_part(const ChipSpec& chip);

/// "1 frame", "2 frames".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace vfdsim
