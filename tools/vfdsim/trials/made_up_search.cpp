#include "tools/vfdsim/trials/made_up_search.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "sim/mcu/firmware_rules.h"
#include "tools/vfdsim/trials/trial_run.h"

namespace vfdsim {
namespace {

constexpr std::size_t kMostSingleChanges = 12;

struct Attempt {
  MadeUpValues values;
  TrialSummary summary;
};

/// Larger for a worse verdict.
int severity(const TrialSummary& run) { return !run.broken.empty() ? 2 : !run.undecided.empty() ? 1 : 0; }

/// A run that halted before the main loop says nothing of what that loop does.
bool disagrees(const TrialSummary& run, const TrialSummary& chosen) {
  const bool got_as_far =
      chosen.completed_loops.empty() || std::ranges::any_of(chosen.completed_loops, [&](const auto& loop) {
        return run.completed_loops.contains(loop.first);
      });
  return run.was_judged &&
         (severity(run) > severity(chosen) || (!chosen.broken.empty() && run.broken.empty() && got_as_far));
}

class MadeUpSearch {
 public:
  explicit MadeUpSearch(Firmware firmware) : firmware_(std::move(firmware)) { best_ = &attempt({}); }

  void try_uniform_values() {
    constexpr std::int64_t kLikeliest = MadeUpValues::kLikeliest;
    constexpr std::int64_t kLongWait = 100;
    constexpr std::int64_t kHighRate = 10'000'000;
    constexpr std::size_t kMostCompared = 6;
    std::vector<MadeUpValues> ways{
        {0, kLikeliest}, {0, 0}, {1, kLikeliest}, {kLongWait, kLongWait}, {kHighRate, kHighRate}};
    const std::set<std::int64_t>& compared = firmware_.program->left_out.compared_numbers;
    std::for_each_n(compared.begin(), std::min(compared.size(), kMostCompared), [&](std::int64_t number) {
      ways.push_back({number, kLikeliest});
    });
    for (const MadeUpValues& values : ways) {
      const Attempt& other = attempt(values);
      // A call may well have failed or succeeded. Any other number is too far-fetched to replace a run that works.
      const bool works = best_->summary.was_judged && !best_->summary.completed_loops.empty();
      if (values.results == 0 || values.results == 1 || !works) consider(other);
    }
  }

  /// For a program that needs one call to succeed and another to fail.
  void try_single_changes() {
    std::set<std::int64_t> tried;
    while (!best_->summary.keeps_drawing &&
           (!best_->summary.was_judged || !best_->summary.coverage.never_ran.empty()) &&
           tried.size() < kMostSingleChanges) {
      const auto& asked = best_->summary.made_up;
      const auto latest =
          std::find_if(asked.rbegin(), asked.rend(), [&](const auto& value) { return !tried.contains(value.first); });
      if (latest == asked.rend()) return;
      tried.insert(latest->first);
      MadeUpValues values = best_->values;
      values.exceptions[latest->first] = values.value_of(latest->first) == 0 ? 1 : 0;
      consider(attempt(values));
    }
  }

  const MadeUpValues& best() const { return best_->values; }

  void report(TrialResults& results) {
    for (const Attempt& one : attempts_) results.coverage.add(one.summary.coverage);
    const TrialSummary& chosen = best_->summary;
    const auto other =
        std::ranges::find_if(attempts_, [&](const Attempt& one) { return disagrees(one.summary, chosen); });
    if (other == attempts_.end() || chosen.made_up.empty()) return;
    const TrialSummary& run = other->summary;
    const std::string outcome = !run.broken.empty() ? fmt::format("breaks {}", fmt::join(run.broken, ", "))
                                : !chosen.broken.empty()
                                    ? fmt::format("does not break {}", fmt::join(chosen.broken, ", "))
                                    : fmt::format("may break {}", fmt::join(run.undecided, ", "));
    const std::optional<SourceLine> place = line_to_blame(MadeUpValues(other->values));
    results.dissent = {kLeftOut.name,
                       fmt::format("{}, and with other values the program {}",
                                   place ? "a value was made up here" : "several values were made up", outcome),
                       place ? place : chosen.made_up.front().second};
  }

 private:
  /// Values that a finished run never asked for would change nothing in it, so such a run is not repeated.
  const Attempt& attempt(const MadeUpValues& values) {
    for (const Attempt& earlier : attempts_) {
      const auto is_same = [&](const auto& value) {
        return values.value_of(value.first) == earlier.values.value_of(value.first);
      };
      if (std::ranges::all_of(earlier.summary.made_up, is_same)) return earlier;
    }
    Firmware firmware = firmware_;
    firmware.made_up = values;
    // Once one run draws in its main loop, the others need run no longer than it did.
    if (best_ != nullptr && best_->summary.keeps_drawing)
      firmware.arguments.duration = fmt::format("{}ps", best_->summary.duration);
    return attempts_.emplace_back(Attempt{values, try_firmware(firmware)});
  }

  void consider(const Attempt& other) {
    const auto progress = [](const TrialSummary& run) {
      return std::tuple(run.was_judged, run.keeps_drawing, !run.completed_loops.empty(), run.coverage.ran.size());
    };
    if (!best_->summary.keeps_drawing && progress(other.summary) > progress(best_->summary)) best_ = &other;
  }

  /// The value that alone turns the chosen run's verdict, when it is taken from `other`.
  std::optional<SourceLine> line_to_blame(const MadeUpValues& other) {
    const TrialSummary& chosen = best_->summary;
    for (std::size_t at = 0; at < std::min(chosen.made_up.size(), kMostSingleChanges); ++at) {
      const auto& [id, place] = chosen.made_up[at];
      MadeUpValues values = best_->values;
      values.exceptions[id] = other.value_of(id);
      if (disagrees(attempt(values).summary, chosen)) return place;
    }
    return {};
  }

  Firmware firmware_;
  std::deque<Attempt> attempts_;
  const Attempt* best_ = nullptr;
};

}  // namespace

void choose_made_up_values(Firmware& firmware, TrialResults& results) {
  const std::unique_ptr<Progress> progress = Progress::wait("Trying values for the missing code");
  MadeUpSearch search(firmware);
  search.try_uniform_values();
  search.try_single_changes();
  search.report(results);
  firmware.made_up = search.best();
  results.tried_made_up_values = true;
}

}  // namespace vfdsim
