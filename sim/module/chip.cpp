#include "vfdsim/chip.h"

#include <algorithm>
#include <ostream>

#include "sim/base/text.h"
#include "sim/module/chip_internals.h"

namespace vfdsim {

Chip::Chip(const sc_core::sc_module_name& name) : sc_module(name), internals_(std::make_unique<Internals>("inside")) {}

Chip::~Chip() = default;

std::vector<Finding> Chip::findings() const {
  const Probe& probe = probe_of(*this);
  std::vector<Finding> findings;
  for (const AdvisedFinding& found : probe.concluded(probe.now()).findings())
    findings.push_back({found.rule, found.severity, found.count, found.advice.in_words(), found.occurrences});
  return findings;
}

std::vector<Timing> Chip::timing() const { return probe_of(*this).timing(); }

void Chip::report_findings() { internals_->report_findings(); }

bool Chip::passed() const {
  return probe_of(*this).transfers().known_count() > 0 &&
         std::ranges::none_of(findings(), [](const Finding& finding) { return finding.severity == Severity::kError; });
}

std::vector<std::string> Chip::text() const {
  std::vector<std::string> lines;
  const Probe& probe = probe_of(*this);
  for (const std::u32string& line : probe.picture(probe.now()).text) lines.push_back(to_utf8(line));
  return lines;
}

}  // namespace vfdsim
