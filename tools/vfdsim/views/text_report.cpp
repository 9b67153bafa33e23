#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/check/common_rules.h"
#include "tools/vfdsim/views/display_text.h"
#include "tools/vfdsim/views/doubt_text.h"
#include "tools/vfdsim/views/formats.h"

namespace vfdsim {
namespace {

Ink ink_of(Severity severity) {
  return severity == Severity::kError ? Ink::kRed : severity == Severity::kWarning ? Ink::kYellow : Ink::kFaint;
}

bool channels_are_named_as_pins(const PinAssignment& pins) {
  for (std::size_t pin = 0; pin < pins.channels.size(); ++pin) {
    const std::string& channel = pins.channels[pin];
    if (!channel.empty() && !equal_ignoring_case(channel, pins.bus->pins[pin].name)) return false;
  }
  return true;
}

std::string paint_verdict(Verdict verdict, const Terminal& terminal) {
  return verdict == Verdict::kPass   ? terminal.paint(Ink::kGreen, "PASS")
         : verdict == Verdict::kFail ? terminal.paint(Ink::kRed, "FAIL")
                                     : terminal.paint(Ink::kYellow, "UNDECIDED");
}

std::string first_line(const Report& report, const Terminal& terminal) {
  const std::string bus = report.chip->interfaces.size() > 1 ? fmt::format(" ({})", report.interface->bus.name) : "";
  return fmt::format("{}  {} on {}{}: {}\n", paint_verdict(report.verdict(), terminal), printable(report.source),
                     report.chip->name, bus, explain_verdict(report));
}

std::string heading(const Report& report) {
  std::string text = fmt::format("{} in {}. {}\n", counted(report.transfers, "transfer"),
                                 format_time_rounded(report.facts.end - report.facts.start), report.resolution());
  if (report.chip_was_identified)
    text += fmt::format("No --chip was given; the traffic fits only the {}.\n", report.chip->name);
  text += describe_part(*report.chip);
  if (report.pins.inferred || !channels_are_named_as_pins(report.pins)) {
    text += fmt::format("Pins{}: --map {}\n", report.pins.inferred ? ", inferred from their behaviour" : "",
                        quoted_for_shell(printable(report.map())));
  }
  for (const std::string& hint : report.pins.hints) text += printable(hint) + '\n';
  return text;
}

std::string rule_status(const Report& report, const RuleTiming& rule, const Terminal& terminal) {
  const std::string undecided = rule.undecided > 0 ? fmt::format("{} undecided", rule.undecided) : "";
  if (rule.violations == 0) return undecided.empty() ? "ok" : terminal.paint(Ink::kYellow, undecided);
  const std::string count =
      fmt::format("{} of {}{}", rule.violations, rule.measured, undecided.empty() ? "" : ", " + undecided);
  if (report.is_waived(rule.rule)) return terminal.paint(Ink::kYellow, "waived: " + count);
  return terminal.paint(ink_of(rule.spec->severity),
                        (rule.spec->severity == Severity::kError ? "FAIL: " : "warning: ") + count);
}

std::string rule_table(const Report& report, const Terminal& terminal) {
  std::vector<std::vector<std::string>> rows{{"Rule", "Limit", "Worst", "Margin", ""}};
  std::vector<std::string> unmeasured;
  std::int64_t rate = 0;
  for (const RuleTiming& rule : report.timing) {
    if (rule.measured == 0) {
      unmeasured.push_back(rule.rule);
      continue;
    }
    rows.push_back({rule.rule, format_time(rule.limit) + (rule.limit != rule.spec->limit ? "*" : ""),
                    rule.shortest ? format_time(*rule.shortest) : "", format_margin(rule),
                    rule_status(report, rule, terminal)});
    rate = std::max(rate, rule.settling_rate.value_or(0));
  }
  std::string text = rows.size() > 1 ? format_table(rows, "lrrrl", "") : "";
  if (text.find('*') != std::string::npos) text += "* as set by --limit or --margin, not the datasheet's\n";
  if (!unmeasured.empty())
    text += fmt::format("Not measured: {} (no such interval occurs)\n", fmt::join(unmeasured, ", "));
  if (rate > 0) {
    text += fmt::format("Sampling at {} would settle each undecided interval that is {} or more from its limit.\n",
                        format_frequency(rate), format_time_rounded_up(2 * kSecond / rate));
  }
  const std::string headroom = explain_headroom(report);
  for (const std::string_view line : split(headroom, '\n')) text += line.empty() ? "" : printable(line) + '\n';
  return text;
}

std::string shortened(const std::string& command) {
  constexpr std::size_t kLongest = 56;
  const std::u32string characters = from_utf8(command);
  return characters.size() <= kLongest ? command : to_utf8(characters.substr(0, kLongest - 3)) + "...";
}

/// The fix is for the worst interval, which need not be the first.
std::string worst_of(const Report& report, const Finding& finding) {
  const auto rule = std::ranges::find(report.timing, finding.rule, &RuleTiming::rule);
  if (rule == report.timing.end() || !rule->shortest || rule->shortest == finding.occurrences.front().measured)
    return "";
  return "; the worst took " + format_time(*rule->shortest);
}

std::string list_calls(const FirmwareReport::Place& place, const Terminal& terminal) {
  constexpr std::size_t kMostCallers = 2;
  std::string text = "  " + terminal.paint(Ink::kCyan, printable(format_source(place.stack[place.sender]))) + '\n';
  for (std::size_t at = place.sender + 1; at < place.stack.size() && at <= place.sender + kMostCallers; ++at)
    text += "    " + terminal.paint(Ink::kFaint, "from " + printable(format_source(place.stack[at]))) + '\n';
  return text;
}

std::string expectation_paragraphs(const Report& report, const Finding& finding, const Terminal& terminal) {
  const bool waived = report.is_waived(finding.rule);
  std::string text;
  for (std::size_t at = 0; at < finding.occurrences.size(); ++at) {
    const auto& [typed, failure] = report.expectations[at];
    if (!failure) break;
    text += fmt::format("{} {}: at {}, {}\n  {}\n",
                        terminal.paint(waived ? Ink::kFaint : Ink::kRed, waived ? "waived" : "error"),
                        terminal.paint(Ink::kBold, finding.rule), format_time(failure->time), printable(typed),
                        printable(failure->message));
    for (const std::string& line : failure->details) text += "    " + printable(line) + '\n';
    if (const auto* place = report.place_of(finding, finding.occurrences[at])) text += list_calls(*place, terminal);
  }
  return waived ? text + fmt::format("  Waived: {}\n", printable(report.waivers.at(finding.rule))) : text;
}

std::string finding_paragraph(const Report& report, const Finding& finding, const Terminal& terminal) {
  if (finding.rule == kExpectation.name) return expectation_paragraphs(report, finding, terminal);
  const Occurrence& first = finding.occurrences.front();
  const auto waiver = report.waivers.find(finding.rule);
  const bool waived = waiver != report.waivers.end();
  std::string text = fmt::format(
      "{} {}: {} {}{}\n  {}\n",
      terminal.paint(waived ? Ink::kFaint : ink_of(finding.severity), waived ? "waived" : to_string(finding.severity)),
      terminal.paint(Ink::kBold, finding.rule),
      finding.count == 1 ? "at" : counted(finding.count, "time") + ", first at", format_time(first.time),
      first.command.empty() ? "" : ", in command: " + shortened(printable(first.command)),
      printable(first.message) + worst_of(report, finding));
  if (const FirmwareReport::Place* place = report.place_of(finding, first)) text += list_calls(*place, terminal);
  // Each occurrence of a note says something new; those of other rules repeat the first.
  const bool lists_all = finding.severity == Severity::kNote;
  for (std::size_t at = 1; lists_all && at < finding.occurrences.size(); ++at) {
    text += fmt::format("  at {}: {}\n", format_time(finding.occurrences[at].time),
                        printable(finding.occurrences[at].message));
  }
  if (!finding.fix.empty()) text += fmt::format("  Fix: {}\n", printable(finding.fix));
  return waived ? text + fmt::format("  Waived: {}\n", printable(waiver->second)) : text;
}

std::string display_section(const Report& report, const Terminal& terminal) {
  std::string text =
      heading(report) + '\n' + format_glass(report.glass, terminal) + '\n' + rule_table(report, terminal);
  if (const auto& check = report.cross_check; check && !check->mismatch) {
    text += fmt::format(
        "Cross-check: the RTL agrees on {} and {} read; {:.2f} % of the outputs were unknown, and masked.\n",
        counted(check->cycles, "cycle"), counted(check->bits_read, "bit"), 100 * check->masked_share);
  }
  if (!report.findings.empty() || !report.doubts.empty()) text += '\n';
  if (const Finding* cause = report.finding(report.cause)) text += finding_paragraph(report, *cause, terminal);
  if (!report.consequences.empty()) text += "  " + list_consequences(report) + '\n';
  for (const Finding& finding : report.findings) {
    const bool is_told_as_doubt =
        std::ranges::count(report.doubts, finding.occurrences.front().message, &Doubt::cause) > 0;
    if (finding.rule != report.cause && !report.consequences.contains(finding.rule) && !is_told_as_doubt)
      text += finding_paragraph(report, finding, terminal);
  }
  return text + list_doubts(report, terminal);
}

std::string list_dropped_code(const FirmwareReport& firmware) {
  constexpr std::size_t kMostOfAKind = 8;
  std::string text;
  // The lines that could have reached the display are among the doubts.
  using Effect = FirmwareReport::DroppedLine::Effect;
  for (const auto& [effect, heading] : {std::pair{Effect::kGivesValue, "Run with made-up values"},
                                        {Effect::kNoneSeen, "Left out, and does not reach the display"}}) {
    std::size_t count = 0;
    for (const FirmwareReport::DroppedLine& line : firmware.dropped) {
      if (line.effect != effect) continue;
      if (count == 0) text += fmt::format("\n{}\n", heading);
      if (count < kMostOfAKind) text += fmt::format("  {}\n", printable(format_source(line.source)));
      ++count;
    }
    if (count > kMostOfAKind)
      text += fmt::format("  and {}; --json has them\n", counted(count - kMostOfAKind, "more line"));
  }
  return text;
}

std::string format_firmware_text(const FirmwareReport& firmware, const Terminal& terminal) {
  constexpr std::size_t kShownAtEachEnd = 10;
  const std::vector<PrintedLine>& lines = firmware.printed;
  std::string text = list_dropped_code(firmware) + explain_coverage(firmware) + (lines.empty() ? "" : "\nSerial\n");
  for (std::size_t at = 0; at < lines.size(); ++at) {
    if (at == kShownAtEachEnd && lines.size() > 2 * kShownAtEachEnd + 1) {
      at = lines.size() - kShownAtEachEnd;
      text +=
          fmt::format("  ... {}; --json has {}\n", counted(at - kShownAtEachEnd + firmware.lines_left_out, "more line"),
                      firmware.lines_left_out == 0 ? "them" : "more of them");
    }
    const double milliseconds = static_cast<double>(lines[at].time) / kMillisecond;
    text +=
        terminal.paint(Ink::kFaint, fmt::format("{:11.3f} ms", milliseconds)) + "  " + printable(lines[at].text) + '\n';
  }
  return firmware.advice.empty() ? text : text + '\n' + firmware.advice + '\n';
}

/// What keeps a run without errors from being a success, or "".
std::string_view disappointment(const Report& report) {
  if (!report.made_sense) return "no frame made sense to the chip";
  const Finding* dark = report.finding(kDarkDisplay.name);
  if (dark == nullptr) return "";
  return !report.glass.last_lit              ? "the display stayed dark"
         : dark->severity == Severity::kNote ? ""
                                             : "the display ends dark";
}

}  // namespace

std::string summarise(const Finding& finding) {
  const Occurrence& first = finding.occurrences.front();
  return fmt::format("{} ({}, first at {}{}){}", first.message, counted(finding.count, "time"), format_time(first.time),
                     first.command.empty() ? "" : ", in command: " + first.command,
                     finding.fix.empty() ? "" : "; " + finding.fix);
}

std::string list_consequences(const Report& report) {
  std::vector<std::string> names;
  for (const Finding& finding : report.findings) {
    if (!report.consequences.contains(finding.rule)) continue;
    names.push_back(finding.count == 1 ? finding.rule : fmt::format("{} ({})", finding.rule, finding.count));
  }
  return names.empty() ? "" : fmt::format("This also causes: {}.", fmt::join(names, ", "));
}

std::string explain_verdict(const Report& report) {
  if (report.others.empty()) return explain_own_verdict(report);
  std::string text = fmt::format("{} displays; on {}, {}", report.others.size() + 1, printable(report.select()),
                                 explain_own_verdict(report));
  for (const Report& other : report.others)
    text += fmt::format("; on {}, {}", printable(other.select()), explain_own_verdict(other));
  return text;
}

std::string explain_own_verdict(const Report& report) {
  std::vector<std::string> failed;
  std::uint64_t warnings = 0;
  std::uint64_t waived = 0;
  for (const Finding& finding : report.findings) {
    if (report.fails(finding)) failed.push_back(finding.rule);
    (report.is_waived(finding.rule) ? waived : warnings) += finding.severity != Severity::kNote ? 1 : 0;
  }
  const bool has_cause =
      std::ranges::any_of(failed, [&](const std::string& rule) { return report.consequences.contains(rule); });
  const bool has_error = std::ranges::any_of(report.findings, [&](const Finding& finding) {
    return report.fails(finding) && finding.severity == Severity::kError;
  });
  if (!failed.empty()) {
    return fmt::format("{} {}{}", has_error ? "breaks" : "--strict fails on", fmt::join(failed, ", "),
                       has_cause ? "; see " + report.cause + " first" : "");
  }
  const std::string doubt = explain_undecided(report);
  std::string text = !doubt.empty() ? doubt : waived > 0 ? "no other error" : "no error";
  if (const std::string_view but = disappointment(report); !but.empty() && report.took_bytes)
    text += fmt::format(", {} {}", doubt.empty() ? "but" : "and", but);
  if (waived > 0) text = counted(waived, "rule") + " waived, " + text;
  if (!report.expectations.empty() && report.finding(kExpectation.name) == nullptr)
    text += ", " + counted(report.expectations.size(), "expectation") + " met";
  if (warnings > 0) text += (doubt.empty() ? ", " : "; ") + counted(warnings, "warning");
  return report.strict && !doubt.empty() ? text + "; --strict fails on what is undecided" : text;
}

std::string explain_coverage(const FirmwareReport& firmware) {
  constexpr std::size_t kMostListed = 4;
  if (!firmware.coverage) return "";
  const auto& [count, never_ran, advice] = *firmware.coverage;
  if (never_ran.empty()) return fmt::format("\nEvery place that drives the display ran ({0} of {0}).\n", count);
  std::string text = fmt::format("\n{} of {} that drive the display ran. These never did, and are not judged:\n",
                                 count - never_ran.size(), counted(count, "place"));
  for (std::size_t at = 0; at < std::min(never_ran.size(), kMostListed); ++at)
    text += fmt::format("  {}\n", printable(format_source(never_ran[at])));
  if (never_ran.size() > kMostListed)
    text += fmt::format("  and {} more; --json has them\n", never_ran.size() - kMostListed);
  return advice.empty() ? text : text + advice + '\n';
}

std::string format_margin(const RuleTiming& rule) {
  if (!rule.shortest) return "";
  const Time margin = *rule.shortest - rule.limit;
  return (margin < 0 ? "" : "+") + format_time(margin);
}

std::string explain_headroom(const Report& report) {
  if (report.call_cost && report.took_bytes) return fmt::format("{}", fmt::join(report.call_cost->sentences(), "\n"));
  const auto headroom = report.headroom();
  if (!headroom || report.consequences.contains(headroom->rule) || headroom->factor == 0) return "";
  constexpr double kLeastShown = 1.01;
  if (headroom->factor >= 1 && headroom->factor < kLeastShown)
    return fmt::format("Headroom: none; {} is at its limit.", headroom->rule);
  if (headroom->factor >= 1) {
    return fmt::format("Headroom: the same firmware could run {:.2f} times faster; {} breaks first.",
                       std::floor(headroom->factor * 100 + 1e-9) / 100, headroom->rule);
  }
  const bool is_proven = report.finding(headroom->rule) != nullptr;
  return !is_proven ? ""
                    : fmt::format(
                          "Too fast: the same firmware would meet these limits if it ran {:.2f} times slower; {} is "
                          "the worst.",
                          std::ceil(100 / headroom->factor - 1e-9) / 100, headroom->rule);
}

std::string_view explain_why_it_matters(const Report& report) {
  const auto breaks_a_limit = [](const Report& one) {
    return std::ranges::any_of(one.timing, [&](const RuleTiming& rule) {
      return rule.violations > 0 && rule.spec->severity == Severity::kError && rule.limit <= rule.spec->limit &&
             one.fails(*one.finding(rule.rule)) && !one.consequences.contains(rule.rule);
    });
  };
  if (!breaks_a_limit(report) && std::ranges::none_of(report.others, breaks_a_limit)) return "";
  return "It may still work on your desk. But the datasheet does not promise that, for this chip or for the next one.";
}

std::string format_text(const Report& report, const Terminal& terminal) {
  std::string text = first_line(report, terminal);
  if (report.firmware && !report.firmware->found.empty())
    text += fmt::format("Found {}.\n", printable(report.firmware->found));
  if (report.firmware && !report.firmware->explored.empty()) text += printable(report.firmware->explored) + '\n';
  for (std::size_t at = 0; at <= report.others.size(); ++at) {
    const Report& one = at == 0 ? report : report.others[at - 1];
    if (!report.others.empty()) {
      text += fmt::format("\n{}  {}\n", paint_verdict(one.own_verdict(), terminal),
                          terminal.paint(Ink::kBold, "The display on " + printable(one.select())));
    }
    text += display_section(one, terminal);
  }
  if (const std::string_view why = explain_why_it_matters(report); !why.empty()) text += fmt::format("\n{}\n", why);
  return report.firmware ? text + format_firmware_text(*report.firmware, terminal) : text;
}

}  // namespace vfdsim
