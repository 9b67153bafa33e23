#include "tools/vfdsim/suite/suite_runs.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/os/subprocess.h"
#include "tools/vfdsim/outputs/judge.h"
#include "tools/vfdsim/trials/open_firmware.h"
#include "tools/vfdsim/views/json.h"

namespace vfdsim {
namespace {

SuiteResult not_judged(std::string why) {
  std::ranges::replace(why, '\n', ' ');
  return {{{"judged", CiCase::Outcome::kError, std::move(why)}}};
}

SuiteResult run_trace(const SuiteTrace& trace, const Baseline* baseline) try {
  FirmwareArguments arguments = trace.arguments;
  TraceRecord recorded;
  if (baseline != nullptr && baseline->contains(trace.name)) {
    // A baseline's counts hold only for a run as long as its own.
    recorded = baseline->at(trace.name);
    arguments.runs_as_in_old_baseline = !recorded.duration;
    if (recorded.duration && arguments.duration.empty()) arguments.duration = format_time(*recorded.duration);
  }
  for (std::string& file : arguments.programs) file = file == "-" ? "./-" : file;
  if (std::ranges::count(trace.outputs, "-") > 0) refuse("in a suite, an output needs a file, and - is none");
  const Traffic traffic =
      trace.is_firmware ? open_firmware_traffic(arguments) : open_trace_traffic(arguments, arguments.programs.front());
  SuiteResult result = judge_in_suite(judge(traffic).report, trace, baseline == nullptr ? nullptr : &recorded);
  if (traffic.firmware != nullptr) result.record.duration = traffic.firmware->setup().duration;
  return result;
} catch (const std::exception& error) {
  return not_judged(error.what());
}

/// A result leaves its process as CBOR, which takes text that is not UTF-8 as it is.
std::string pack(const SuiteResult& result) {
  Json json{{"cases", Json::array()}, {"record", Json::object()}, {"duration", result.record.duration.value_or(0)}};
  for (const CiCase& test : result.cases) {
    const SourceLine source = test.source.value_or(SourceLine{});
    json["cases"].push_back(std::tie(test.name, test.outcome, test.message, test.attention, test.display, source.file,
                                     source.line, test.expectation, test.details));
  }
  for (const auto& [title, rule] : result.record.rules)
    json["record"][title] = std::tuple(rule.count, rule.undecided, rule.shortest.value_or(kNever));
  std::string bytes;
  Json::to_cbor(json, bytes);
  return bytes;
}

SuiteResult unpack(const std::string& bytes, const Suite& suite) {
  const Json json = Json::from_cbor(bytes);
  SuiteResult result;
  for (const Json& test : json["cases"]) {
    const auto [name, outcome, message, attention, display, file, line, expectation, details] =
        test.get<std::tuple<std::string, CiCase::Outcome, std::string, Severity, std::string, std::string, int,
                            std::string, std::vector<std::string>>>();
    result.cases.push_back({name, outcome, message, attention, {}, display, expectation, details});
    if (!file.empty()) result.cases.back().source = {suite.path_to(file), line};
  }
  if (json["duration"] > 0) result.record.duration = json["duration"].get<Time>();
  for (const auto& rule : json["record"].items()) {
    const auto [count, undecided, shortest] = rule.value().get<std::tuple<std::uint64_t, std::uint64_t, Time>>();
    result.record.rules[rule.key()] = {count, undecided, shortest == kNever ? std::nullopt : std::optional(shortest)};
  }
  return result;
}

bool needs_the_same_build(const SuiteTrace& a, const SuiteTrace& b) {
  const auto build_of = [](const FirmwareArguments& one) {
    return std::tie(one.programs, one.libraries, one.defines, one.mcu, one.environment);
  };
  return a.is_firmware && b.is_firmware && build_of(a.arguments) == build_of(b.arguments);
}

}  // namespace

std::vector<SuiteResult> run_traces(const Suite& suite, const Baseline* baseline, int jobs) {
  // The first run of each program fills the build cache, so the others wait for it and compile nothing.
  std::array<std::vector<std::size_t>, 2> rounds;
  for (std::size_t at = 0; at < suite.traces.size(); ++at) {
    const bool is_built = std::ranges::any_of(
        rounds[0], [&](std::size_t earlier) { return needs_the_same_build(suite.traces[earlier], suite.traces[at]); });
    rounds[is_built ? 1 : 0].push_back(at);
  }
  std::vector<SuiteResult> results(suite.traces.size());
  for (const std::vector<std::size_t>& round : rounds) {
    if (round.empty()) continue;
    const auto work = [&](std::size_t at) { return pack(run_trace(suite.traces[round[at]], baseline)); };
    auto number = round.begin();
    for (const ProcessResult& run : run_in_parallel(round.size(), suite.folder, jobs, work)) {
      results[*number++] =
          run.exit_code == 0
              ? unpack(run.output, suite)
              : not_judged(fmt::format("the run ended with code {}. {}", run.exit_code, trim(run.errors)));
    }
  }
  return results;
}

}  // namespace vfdsim
