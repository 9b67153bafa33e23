#include "tools/vfdsim/views/ci_formats.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "models/chips.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/check/common_rules.h"
#include "tools/vfdsim/views/doubt_text.h"
#include "tools/vfdsim/views/formats.h"

namespace vfdsim {
namespace {

using Outcome = CiCase::Outcome;

CiCase case_of(const Report& report, const Finding& finding) {
  CiCase test{finding.rule, report.fails(finding) ? Outcome::kFailed : Outcome::kPassed, summarise(finding),
              finding.severity};
  if (const SourceLine* source = report.source_of(finding, finding.occurrences.front())) {
    test.source = *source;
    test.message += "; at " + format_source(*source);
  }
  if (!report.is_waived(finding.rule)) return test;
  return {finding.rule, Outcome::kSkipped,
          fmt::format("waived ({}): {}", report.waivers.at(finding.rule), test.message), Severity::kWarning,
          test.source};
}

std::vector<CiCase> expectation_cases(const Report& report) {
  std::vector<CiCase> cases;
  const Finding* all = report.finding(kExpectation.name);
  for (const auto& [text, failure] : report.expectations) {
    CiCase test{std::string(kExpectation.name)};
    if (failure) {
      test = case_of(report, {all->rule, all->severity, 1, "", {all->occurrences[cases.size()]}});
      test.details = failure->details;
    }
    test.expectation = text;
    cases.push_back(std::move(test));
  }
  return cases;
}

/// Adds the case "expectation", which stands for all of a display's expectations, and gathers a scenario's skipped
/// rules.
std::vector<CiCase> junit_cases(const CiSuite& suite) {
  std::vector<CiCase> cases;
  std::map<std::string, CiCase> sums;
  std::string skipped;
  for (const CiCase& test : suite.cases) {
    if (!test.expectation.empty()) {
      CiCase& sum = sums.try_emplace(test.display, test).first->second;
      if (test.outcome > sum.outcome) sum = test;
      sum.expectation.clear();
    } else if (suite.is_scenario && test.outcome == Outcome::kSkipped) {
      skipped += fmt::format("{}{}: {}", skipped.empty() ? "" : "; ", test.title(), test.message);
      continue;
    }
    cases.push_back(test);
  }
  for (const auto& [display, sum] : sums) cases.push_back(sum);
  if (!skipped.empty()) cases.push_back({"skipped rules", Outcome::kSkipped, skipped});
  return cases;
}

CiCase case_of(const Report& report, const RuleTiming& rule) {
  if (rule.measured == 0) return {rule.rule, Outcome::kSkipped, "not measured"};
  if (rule.undecided > 0) {
    const CallCostReport::Need* need = report.need_of(rule.rule);
    return {rule.rule, report.strict && report.leaves_undecided(rule) ? Outcome::kFailed : Outcome::kSkipped,
            fmt::format("{} of {} intervals are undecided; {}", rule.undecided, rule.measured,
                        need != nullptr      ? "it " + need->with_fix()
                        : rule.settling_rate ? "sample at " + format_frequency(*rule.settling_rate)
                                             : "the edges are too slow"),
            Severity::kWarning, need != nullptr ? need->source : std::nullopt};
  }
  return {rule.rule, Outcome::kPassed,
          rule.shortest ? fmt::format("worst {}, limit {}", format_time(*rule.shortest), format_time(rule.limit)) : ""};
}

/// The first doubt of each kind takes the place of the finding of the same name.
void add_doubts(std::vector<CiCase>& cases, const Report& report) {
  std::set<std::string> added;
  for (const Doubt& doubt : report.doubts) {
    const std::string name(doubt.kind == kNoBytes.name || doubt.kind == kNoEdges.name ? "judged" : doubt.kind);
    if (!added.insert(name).second) continue;
    auto test = std::ranges::find(cases, name, &CiCase::name);
    if (test == cases.end()) test = cases.emplace(test);
    *test = {name, report.strict && !report.is_waived(doubt.kind) ? Outcome::kFailed : Outcome::kSkipped,
             doubt.cause + "; " + explain_remedy(doubt), Severity::kWarning, doubt.place};
  }
}

std::string count_attributes(const std::vector<CiCase>& cases) {
  const auto count = [&](Outcome outcome) { return std::ranges::count(cases, outcome, &CiCase::outcome); };
  return fmt::format(R"(tests="{}" failures="{}" errors="{}" skipped="{}")", cases.size(), count(Outcome::kFailed),
                     count(Outcome::kError), count(Outcome::kSkipped));
}

std::string junit_body(const CiCase& test) {
  const std::string message = escape_markup(test.message);
  std::string details;
  for (const std::string& line : test.details) details += '\n' + escape_markup(line);
  switch (test.outcome) {
    case Outcome::kFailed:
      return fmt::format(R"(<failure type="{0}" message="{0}: {1}">{0}: {1}{2}</failure>)", escape_markup(test.name),
                         message, details);
    case Outcome::kError: return fmt::format(R"(<error message="{0}">{0}</error>)", message);
    case Outcome::kSkipped: return fmt::format(R"(<skipped message="{}"/>)", message);
    case Outcome::kPassed: break;
  }
  return message.empty() ? "" : fmt::format("<system-out>{}</system-out>", message);
}

std::string escape_annotation(std::string_view text, std::string_view special) {
  std::string escaped;
  for (const char c : printable(text))
    escaped += special.find(c) != std::string_view::npos ? fmt::format("%{:02X}", c) : std::string(1, c);
  return escaped;
}

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    escaped += std::string_view("&<>\"'").find(c) != std::string_view::npos ? fmt::format("&#{};", static_cast<int>(c))
                                                                            : std::string(1, c);
  }
  return escaped;
}

std::vector<CiCase> own_cases(const Report& report, const std::string& display) {
  std::vector<CiCase> cases = expectation_cases(report);
  for (const RuleTiming& rule : report.timing) {
    const Finding* finding = report.finding(rule.rule);
    cases.push_back(finding != nullptr ? case_of(report, *finding) : case_of(report, rule));
  }
  std::vector<const Rule*> rules = other_rules(*report.interface);
  if (report.cross_check) rules.push_back(&kCrossCheck);
  for (const Rule* rule : rules) {
    if (report.finding(rule->name) != nullptr) continue;
    const bool is_unjudged = rule->name == kLogicLevel.name && !report.knows_voltages;
    cases.push_back({std::string(rule->name), is_unjudged ? Outcome::kSkipped : Outcome::kPassed,
                     is_unjudged ? "not measured" : ""});
  }
  for (const Finding& finding : report.findings) {
    if (std::ranges::count(cases, finding.rule, &CiCase::name) == 0) cases.push_back(case_of(report, finding));
  }
  add_doubts(cases, report);
  for (CiCase& test : cases) test.display = display;
  return cases;
}

CiSuite to_ci_suite(const Report& report) {
  CiSuite suite{report.source, report.source, own_cases(report, "")};
  for (const Report& other : report.others)
    std::ranges::copy(own_cases(other, other.select()), back_inserter(suite.cases));
  return suite;
}

std::string format_junit(const std::vector<CiSuite>& suites) {
  std::vector<CiCase> all;
  std::string body;
  for (const CiSuite& suite : suites) {
    const std::string name = escape_markup(suite.name);
    const std::vector<CiCase> cases = junit_cases(suite);
    body += fmt::format("  <testsuite name=\"{}\" {}>\n", name, count_attributes(cases));
    // Jenkins takes all before a class name's last dot for a package.
    std::string class_name = name;
    std::ranges::replace(class_name, '.', '_');
    for (const CiCase& test : cases) {
      const std::string place =
          test.source ? fmt::format(R"( file="{}" line="{}")", escape_markup(test.source->file), test.source->line)
                      : "";
      body += fmt::format("    <testcase classname=\"vfdsim.{}\" name=\"{}\"{}>{}</testcase>\n", class_name,
                          escape_markup(test.title()), place, junit_body(test));
      all.push_back({.outcome = test.outcome});
    }
    body += "  </testsuite>\n";
  }
  return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"vfdsim\" {}>\n{}</testsuites>\n",
                     count_attributes(all), body);
}

std::string format_annotations(const CiSuite& suite) {
  std::string text;
  for (const CiCase& test : suite.cases) {
    const bool failed = test.outcome >= Outcome::kFailed;
    if (!failed && test.attention == Severity::kNote) continue;
    // GitHub can show an annotation only on a file.
    std::error_code ignored;
    const std::string place =
        test.source ? fmt::format("file={},line={},", escape_annotation(test.source->file, "%:,"), test.source->line)
        : std::filesystem::is_directory(suite.file, ignored)
            ? ""
            : fmt::format("file={},", escape_annotation(suite.file, "%:,"));
    std::string message =
        escape_annotation(test.expectation.empty() ? test.message : test.expectation + ": " + test.message, "%");
    for (const std::string& line : test.details) message += "%0A" + escape_annotation(line, "%");
    text += fmt::format("::{} {}title={}::{}\n", failed ? "error" : "warning", place,
                        escape_annotation("vfdsim " + title_of(test.name, test.display), "%:,"), message);
  }
  return text;
}

}  // namespace vfdsim
