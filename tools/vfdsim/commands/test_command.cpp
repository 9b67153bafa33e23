#include <algorithm>
#include <memory>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/os/output_file.h"
#include "sim/os/thread.h"
#include "tools/vfdsim/commands/commands.h"
#include "tools/vfdsim/suite/suite_runs.h"
#include "tools/vfdsim/views/formats.h"

namespace vfdsim {
namespace {

using Outcome = CiCase::Outcome;

struct TestArguments {
  std::string suite, shard, jobs, junit, baseline, record_baseline;
  bool github = false;
  bool record_timelines = false;
};

void keep_shard(std::vector<SuiteTrace>& traces, const std::string& shard) {
  if (shard.empty()) return;
  const std::vector<std::string_view> parts = split(shard, '/');
  const std::int64_t index = parse_integer(parts.front()).value_or(0);
  const std::int64_t count = parse_integer(parts.back()).value_or(0);
  if (parts.size() != 2 || index < 1 || index > count)
    refuse("--shard '{}' is not I/N with I from 1 to N, such as 2/4", shard);
  std::vector<SuiteTrace> kept;
  for (std::int64_t at = 0; at < std::ssize(traces); ++at) {
    if (at % count == index - 1) kept.push_back(traces[at]);
  }
  traces = std::move(kept);
}

int choose_jobs(const std::string& jobs) {
  constexpr int kMostJobs = 256;
  const auto count = jobs.empty() ? std::min<std::int64_t>(processor_count(), kMostJobs) : parse_integer(jobs);
  if (!count || *count < 1 || *count > kMostJobs) refuse("--jobs '{}' is not a number from 1 to {}", jobs, kMostJobs);
  return static_cast<int>(*count);
}

bool is_worth_a_line(const CiCase& test) {
  return test.outcome >= Outcome::kFailed || test.attention != Severity::kNote;
}

/// kSkipped stands for a pass with findings.
Outcome worst_outcome(const CiSuite& result) {
  Outcome worst = Outcome::kPassed;
  for (const CiCase& test : result.cases) {
    if (is_worth_a_line(test)) worst = std::max({worst, test.outcome, Outcome::kSkipped});
  }
  return worst;
}

std::string format_summary(const std::vector<CiSuite>& results, const Terminal& terminal) {
  std::string text;
  std::map<Outcome, int> counts;
  for (const CiSuite& result : results) {
    const Outcome outcome = worst_outcome(result);
    ++counts[outcome];
    const bool failed = outcome >= Outcome::kFailed;
    const std::string_view word = outcome == Outcome::kError     ? "ERROR"
                                  : failed                       ? "FAIL "
                                  : outcome == Outcome::kSkipped ? "ok*  "
                                                                 : "ok   ";
    text += fmt::format("{} {}\n", terminal.paint(failed ? Ink::kRed : Ink::kGreen, word), printable(result.name));
    for (const CiCase& test : result.cases) {
      if (!is_worth_a_line(test)) continue;
      text += fmt::format("        {}{}\n", test.outcome == Outcome::kError ? "" : printable(test.title()) + ": ",
                          printable(test.message));
      for (const std::string& line : test.details) text += fmt::format("          {}\n", printable(line));
    }
  }
  if (counts[Outcome::kSkipped] > 0) text += "* with a warning, or something waived, undecided or in the baseline\n";
  if (counts[Outcome::kError] > 0)
    text += fmt::format("{} could not be judged.\n", counted(counts[Outcome::kError], "trace"));
  return text + fmt::format("suite: {} passed, {} failed\n", counts[Outcome::kPassed] + counts[Outcome::kSkipped],
                            counts[Outcome::kFailed] + counts[Outcome::kError]);
}

/// A case with no source line points into the suite's file, unless a trace file is there to point at.
CiSuite as_ci_suite(const Suite& suite, const std::string& file, const SuiteTrace& trace, std::vector<CiCase> cases) {
  for (CiCase& test : cases) {
    if (test.source || !is_worth_a_line(test) || (!trace.is_firmware && test.expectation.empty())) continue;
    const auto own = trace.expectation_lines.find(test.expectation);
    test.source = {file, own == trace.expectation_lines.end() ? trace.line : own->second};
  }
  return {trace.name, suite.path_to(trace.arguments.programs.front()), std::move(cases), trace.is_scenario};
}

OutputFiles protect_files_of(const Suite& suite, const TestArguments& arguments) {
  OutputFiles files;
  for (const std::string& input : {arguments.suite, arguments.baseline}) files.protect(input);
  for (const SuiteTrace& trace : suite.traces) {
    for (const std::string& file : trace.arguments.programs) files.protect(suite.path_to(file));
    for (const std::string& input : trace.inputs) files.protect(suite.path_to(input));
    if (!trace.arguments.expect_timeline.empty()) files.protect(suite.path_to(trace.arguments.expect_timeline));
  }
  for (const SuiteTrace& trace : suite.traces) {
    for (const std::string& output : trace.outputs) files.reserve(suite.path_to(output));
  }
  return files;
}

int run_suite(const TestArguments& arguments) {
  const bool records = !arguments.record_baseline.empty();
  if (records && !arguments.shard.empty()) refuse("--record-baseline needs the whole suite, and not a --shard of it");
  if (records && !arguments.baseline.empty()) refuse("give either --baseline or --record-baseline");
  Suite suite = load_suite(arguments.suite);
  if (arguments.record_timelines) record_timelines(suite);
  Baseline baseline = arguments.baseline.empty() ? Baseline{} : load_baseline(arguments.baseline);

  OutputFiles files = protect_files_of(suite, arguments);
  OutputFile* junit = files.open(arguments.junit);
  // The baseline is committed separately, so that it stays as it was if a trace could not be judged.
  OutputFiles baseline_files = files.protecting_the_same();
  OutputFile* new_baseline = baseline_files.open(arguments.record_baseline);

  keep_shard(suite.traces, arguments.shard);
  std::vector<CiSuite> results;
  for (const SuiteResult& result : run_traces(suite, records ? nullptr : &baseline, choose_jobs(arguments.jobs))) {
    const SuiteTrace& trace = suite.traces[results.size()];
    results.push_back(as_ci_suite(suite, arguments.suite, trace, result.cases));
    if (records) baseline[trace.name] = result.record;
  }

  const auto errors = std::ranges::count(results, Outcome::kError, worst_outcome);
  if (junit != nullptr) junit->write(format_junit(results));
  files.commit();
  std::string text = format_summary(results, Terminal::of(stdout));
  for (const CiSuite& result : results) text += arguments.github ? format_annotations(result) : "";
  if (!files.uses_standard_output() && !baseline_files.uses_standard_output()) print_output(text);
  if (records && errors > 0)
    refuse("{} is left as it was, because not every trace could be judged", arguments.record_baseline);
  if (records) new_baseline->write(format_baseline(baseline));
  baseline_files.commit();
  if (errors > 0 && errors == std::ssize(results)) return 2;
  return errors + std::ranges::count(results, Outcome::kFailed, worst_outcome) > 0 ? 1 : 0;
}

}  // namespace

Command test_command() {
  const auto a = std::make_shared<TestArguments>();
  return {
      "test",
      "Run a suite of traces, with one summary",
      R"(Examples:
  vfdsim test suite.toml --junit results.xml
  vfdsim test suite.toml --record-baseline baseline.json
  vfdsim test suite.toml --baseline baseline.json --shard 2/4)",
      {{"SUITE", "", "A suite file (TOML)", &a->suite},
       {"--shard", "I/N", "Run only part I of N, counted from 1", &a->shard},
       {"--jobs", "N", "How many traces at a time (default: one a core)", &a->jobs},
       {"--junit", "FILE", "JUnit XML for the whole suite", &a->junit},
       {"--github", "", "Print GitHub Actions annotations", &a->github},
       {"--baseline", "FILE", "Fail only on new violations and shrinking margins", &a->baseline},
       {"--record-baseline", "FILE", "Record today's results as the baseline", &a->record_baseline},
       {"--record-timelines", "", "Write each expect_timeline anew, in place of checking it", &a->record_timelines}},
      [a] { return run_suite(*a); }};
}

}  // namespace vfdsim
