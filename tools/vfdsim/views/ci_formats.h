// JUnit XML and GitHub's annotations, for one trace or a suite of them.
#pragma once

#include <string>
#include <vector>

#include "tools/vfdsim/report/report.h"

namespace vfdsim {

/// "tCSH", or on any display but the first "tCSH (CSB=8)".
inline std::string title_of(const std::string& rule, const std::string& display) {
  return display.empty() ? rule : rule + " (" + display + ")";
}

struct CiCase {
  enum class Outcome { kPassed, kSkipped, kFailed, kError };

  std::string name;
  Outcome outcome = Outcome::kPassed;
  std::string message;
  Severity attention = Severity::kNote;  // a warning is annotated although its case passes
  std::optional<SourceLine> source;
  std::string display;      // the select of any but the first
  std::string expectation;  // as it was typed, in a case that is about one
  std::vector<std::string> details;

  std::string title() const { return title_of(expectation.empty() ? name : "expect " + expectation, display); }
};

struct CiSuite {
  std::string name;
  std::string file;
  std::vector<CiCase> cases;
  bool is_scenario = false;  // its skipped rules are one case in JUnit
};

/// Makes a case for each expectation and each rule. A rule that was not measured or is undecided is skipped, never
/// passed.
CiSuite to_ci_suite(const Report& report);
/// Those of one display alone.
std::vector<CiCase> own_cases(const Report& report, const std::string& display);

std::string format_junit(const std::vector<CiSuite>& suites);
std::string format_annotations(const CiSuite& suite);

/// Text that stays text in XML and HTML.
std::string escape_markup(std::string_view text);

}  // namespace vfdsim
