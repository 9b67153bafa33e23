#pragma once

#include "sim/mcu/cause.h"
#include "tools/vfdsim/expect/expectation.h"

namespace vfdsim {

/// Where firmware made a change, and where it began the frame that held it.
struct ChangeSites {
  Site edge = kNoSite;
  Site frame = kNoSite;
};

struct ExpectationResult {
  struct Failure {
    Time time;
    Time seen_at;  // a time at which the glass surely showed it
    std::string message;
    std::vector<std::string> details;  // lines to print below the message
    ChangeSites sites;
    std::optional<Picture> picture;
  };

  std::string text;
  std::optional<Failure> failure;
};

/// Judges one expectation from the values that its subject takes, in the order of time. It keeps only the latest.
class ExpectationWatch {
 public:
  ExpectationWatch(const Expectation& expectation, Time start, Comparison first);

  /// The subject has this value from `since` on.
  void see(Time since, Comparison value, ChangeSites sites);
  /// The latest value lasted up to `now`. In a span, it counts if that is at least `min_stable_time` after it began.
  void advance_to(Time now, Time min_stable_time);
  void finish(Time end, Time min_stable_time);

  const Expectation& expectation() const { return expectation_; }
  bool is_settled() const { return is_settled_; }
  bool is_of_register() const { return value_.is_of_register; }

  ExpectationResult result;

 private:
  bool watches_printed_lines() const { return expectation_.subject() == Expectation::Subject::kSerial; }
  void judge_instant(Time time);
  void judge_value(Time min_stable_time);
  void close_span(Time time);
  void fail(Time time, Time seen_at, std::string_view outcome);

  Expectation expectation_;
  Comparison value_;
  Time since_;
  ChangeSites sites_;
  bool is_counted_;
  bool is_settled_ = false;
  std::vector<std::string> found_;  // the first few values in the span
};

/// Quotes a line of the display, with a dot for each space.
std::string with_visible_spaces(std::string_view line);

}  // namespace vfdsim
