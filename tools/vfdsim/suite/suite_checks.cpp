#include "tools/vfdsim/suite/suite_checks.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/views/formats.h"

namespace vfdsim {
namespace {

using Outcome = CiCase::Outcome;

void compare_with_baseline(CiCase& test, const RuleRecord& now, const RuleRecord& then, Time sample_period) {
  // Two captures of one interval can differ by a sample.
  if (now.shortest && then.shortest && *now.shortest < *then.shortest - sample_period) {
    test.outcome = Outcome::kFailed;
    test.message = fmt::format("the margin shrank: the worst interval is {}, and was {} in the baseline",
                               format_time(*now.shortest), format_time(*then.shortest));
  } else if (test.outcome == Outcome::kFailed && now.count <= then.count &&
             (now.count > 0 || now.undecided <= then.undecided)) {
    test = {test.name, Outcome::kSkipped, "in the baseline: " + test.message, Severity::kWarning, {}, test.display};
  } else if (test.outcome == Outcome::kFailed && then.count > 0) {
    test.message += fmt::format("; the baseline has only {}", then.count);
  }
}

/// The finding may be on any of the displays.
void require_finding(std::vector<CiCase>& cases, const std::map<std::string, const Report*>& displays,
                     const std::string& rule, bool as_violation) {
  const auto is_of_rule = [&](const CiCase& test) { return equal_ignoring_case(test.name, rule); };
  bool is_found = false;
  for (CiCase& test : cases) {
    const Finding* finding = is_of_rule(test) ? displays.at(test.display)->finding(test.name) : nullptr;
    is_found = is_found || finding != nullptr;
    if (finding != nullptr && (as_violation || test.outcome != Outcome::kFailed))
      test = {test.name,    Outcome::kPassed, "as the suite expects: " + summarise(*finding), {}, {},
              test.display, test.expectation};
  }
  if (is_found) return;
  auto test = std::ranges::find_if(cases, is_of_rule);
  if (test == cases.end()) test = cases.insert(cases.end(), {rule});
  *test = {test->name, Outcome::kFailed, "the suite expects this to be found, but it was not"};
}

}  // namespace

SuiteResult judge_in_suite(const Report& report, const SuiteTrace& trace, const TraceRecord* baseline) {
  std::map<std::string, const Report*> displays{{"", &report}};
  for (const Report& other : report.others) displays[other.select()] = &other;
  SuiteResult result{to_ci_suite(report).cases};
  RuleRecords& now = result.record.rules;
  for (const auto& [display, one] : displays) now.merge(record_of(*one, display));
  const RuleRecords& recorded = baseline != nullptr ? baseline->rules : now;
  for (CiCase& test : result.cases) {
    if (const std::string title = test.title();
        now.contains(title) && recorded.contains(title) && !report.is_waived(test.name))
      compare_with_baseline(test, now.at(title), recorded.at(title), report.facts.sample_period);
  }
  const bool lost_a_measurement = std::ranges::any_of(
      recorded, [&](const auto& rule) { return rule.second.shortest && !now.contains(rule.first); });
  if (!report.took_bytes && lost_a_measurement)
    result.cases.push_back({"baseline", Outcome::kFailed, "no usable byte reaches the chip any more"});
  for (const std::string& rule : trace.violations) require_finding(result.cases, displays, rule, true);
  for (const std::string& rule : trace.findings) require_finding(result.cases, displays, rule, false);
  return result;
}

}  // namespace vfdsim
