#include "tools/vfdsim/run/session.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "models/diagnosis/misreading.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/os/output_file.h"
#include "testbenches/bench/wave_dump.h"
#include "tools/vfdsim/cross_check/cross_check.h"
#include "tools/vfdsim/deduce/board_command.h"
#include "tools/vfdsim/html/page.h"
#include "tools/vfdsim/picture/render.h"
#include "tools/vfdsim/report/causes.h"
#include "tools/vfdsim/report/ci_formats.h"
#include "tools/vfdsim/report/formats.h"
#include "tools/vfdsim/report/gtkwave_save.h"
#include "tools/vfdsim/run/logic_levels.h"
#include "tools/vfdsim/run/scan_progress.h"
#include "tools/vfdsim/run/session_files.h"

namespace vfdsim {
namespace {

class TransferWriter : public Observer {
 public:
  explicit TransferWriter(OutputFile& file) : file_(file) {}
  void on_transfer(const Transfer& transfer, const std::string& text) override {
    file_.write(format_json(transfer, text));
  }

 private:
  OutputFile& file_;
};

Plan settled(Plan plan, const Host& host) {
  settle_bus(plan, host.pins());
  plan.bench.conditions.origin = host.facts().start;
  plan.dump_span.from = std::max(plan.dump_span.from, host.facts().start);
  if (plan.dump_span.from > plan.dump_span.to)
    refuse("--to {} is before the trace begins, at {}", plan.arguments.to, format_time(host.facts().start));
  return plan;
}

bool is_pipe(const std::string& source) {
  std::error_code error;
  return std::filesystem::is_other(source == "-" ? "/dev/stdin" : source, error);
}

DisplayHistory::Options history_options(const Plan& plan, OutputFile* timeline, const std::string& source) {
  if (plan.arguments.wants_board) return {.keeps_segments = true};
  if (timeline == nullptr) return {};
  return {.listener = [timeline, is_live = is_pipe(source)](const DisplayHistory::Entry& entry) {
    timeline->write(format_timeline_entry(entry));
    if (is_live) timeline->show_so_far();
  }};
}

class Session {
 public:
  Session(Plan plan, Host& host, const std::string& source)
      : plan_(settled(std::move(plan), host)),
        host_(host),
        source_(input_name(source)),
        files_(plan_, source),
        bench_("bench", plan_.bench),
        history_(probe(), plan_.board.glass, host.facts().start, history_options(plan_, files_.timeline, source)) {
    host.attach(bench_);
    if (files_.transfers != nullptr) probe().observe(transfer_writer_.emplace(*files_.transfers));
    if (files_.html != nullptr) recording_.emplace(probe());
    if (files_.vcd != nullptr)
      dump_.emplace("dump", bench_, host.pins(), *files_.vcd, plan_.dump_span,
                    dump_hooks(plan_.board.glass, probe().spec()));
    if (plan_.arguments.cross_check) cross_check_ = CrossCheck::attach(bench_, plan_.bench);
    if (Progress::is_on_terminal() && (dump_ || cross_check_)) {
      progress_.emplace("progress", cross_check_ ? "Cross-checking" : "Writing the waveform", host,
                        cross_check_ ? Span{host.facts().start} : plan_.dump_span);
    }
  }

  int run(const std::function<void()>& on_simulated) {
    simulate();
    on_simulated();
    if (plan_.arguments.wants_board) {
      const Board given{.chip = plan_.bench.chip, .setup = plan_.bench.chip_setup, .vdd = plan_.vdd};
      print_output(
          deduce_board(plan_.statements, plan_.arguments.type, history_, given, plan_.strings, plan_.board_command));
      return 0;
    }
    const Report report = make_report();
    write_files(report);
    files_.all.commit();
    Progress::clear();
    print(report);
    return report.exit_code();
  }

 private:
  Probe& probe() const { return bench_.probe(); }
  Display display_at(Time time) const { return show(probe().picture(time), plan_.board.glass, probe().spec()); }

  void check_expectations(std::optional<Time> due, Time now) {
    for (const Expectation& expectation : plan_.expectations) {
      if (expectation.time != due) continue;
      std::string fault = expectation.check(probe().state(), display_at(now), probe().spec());
      if (!fault.empty()) unmet_.push_back({.time = now, .message = std::move(fault)});
    }
  }

  std::string explain_silence() const {
    std::optional<Finding> inverted = find_inverted_select(probe(), host_.facts(), host_.pins());
    if (!inverted) return host_.explain_silence();
    if (host_.facts().host_only) drop_advice_on_traces(*inverted);
    return fmt::format("{}: {}\n  Fix: {}", inverted->rule, inverted->occurrences.front().message, inverted->fix);
  }

  void simulate() {
    std::set<Time> stops;
    if (plan_.picture_time) stops.insert(*plan_.picture_time);
    for (const Expectation& expectation : plan_.expectations) {
      expectation.check(probe().state(), display_at(0), probe().spec());  // refuses a misspelt one before a long run
      if (expectation.time) stops.insert(*expectation.time);
    }
    for (const deduce::Statement& statement : plan_.statements) {
      if (statement.time) stops.insert(*statement.time);
    }
    for (const Time time : stops) {
      if (time < host_.facts().start)
        refuse("{} is before {} begins, at {}", format_time(time), source_, format_time(host_.facts().start));
      if (!run_until(host_, time))
        refuse("{} is after {} ends, at {}", format_time(time), source_, format_time(host_.facts().end));
      check_expectations(time, time);
      if (time == plan_.picture_time) pictured_ = probe().picture(time);
      for (deduce::Statement& statement : plan_.statements) {
        if (statement.time == time) statement.lit = lit_segments(probe().picture(time), probe().spec());
      }
    }
    run_until(host_, kForever);
    bench_.socket().end_trace();
    if (!probe().was_addressed()) refuse("{}: no bus activity: {}", source_, explain_silence());
    history_.finish(host_.facts().end);
    check_expectations({}, host_.facts().end);
    if (cross_check_) cross_checked_ = cross_check_->finish(source_, files_.all);
  }

  Report make_report() const {
    const TraceFacts& facts = host_.facts();
    Checker checker = probe().concluded(facts.end);
    diagnose_traffic(probe(), checker, facts, host_.pins(), plan_.arguments.reverse_bits);
    host_.add_findings(checker);
    const std::string unjudged_levels = check_levels(plan_, host_.pins(), checker, facts.start);
    for (const TraceWarning& warning : facts.warnings) {
      checker.raise({warning.rule, Severity::kWarning, "", "", false}, facts.end, [&] { return warning.message; });
    }
    for (const Occurrence& fault : unmet_) checker.raise(kExpectation, fault.time, [&] { return fault.message; });
    if (const auto mismatch = cross_checked_ ? cross_checked_->mismatch : std::nullopt)
      checker.raise(kCrossCheck, mismatch->time, [&] { return mismatch->message; });

    Report report{.source = source_,
                  .chip = &probe().spec(),
                  .interface = &probe().interface(),
                  .facts = facts,
                  .pins = host_.pins(),
                  .chip_was_identified = plan_.arguments.chip_was_identified,
                  .transfers = probe().transfers().count(),
                  .took_bytes = probe().transfers().known_count() > 0,
                  .strict = plan_.arguments.strict,
                  .findings = checker.findings(),
                  .waivers = plan_.waivers,
                  .expectations = plan_.expectations.size(),
                  .cross_check = cross_checked_,
                  .state = probe().state(),
                  .display = display_at(facts.end)};
    for (const Timing& timing : checker.timing()) {
      const int number = static_cast<int>(report.timing.size());
      RuleTiming& rule = report.timing.emplace_back(RuleTiming{timing, &checker.rules()[number]});
      rule.blur = checker.blur(number);
      const Time distance = checker.closest_undecided(number) - rule.blur;
      if (rule.undecided > 0 && (rule.blur == 0 || distance > 0))
        rule.settling_rate = settling_rate(distance, rule.limit, facts.sample_period);
    }
    if (!unjudged_levels.empty()) report.pins.hints.push_back(unjudged_levels);
    report.glass = report_glass(pictured_.value_or(probe().picture(facts.end)), plan_.board.glass, probe().spec(),
                                history_, plan_.strings, plan_.board_command);
    report.glass.knows_brightness = plan_.bench.conditions.start == Conditions::Start::kPowerOn;
    report.glass.time = plan_.picture_time;
    mention_last_light(report.findings, history_);
    if (plan_.complete_report) plan_.complete_report(report);
    for (Finding& finding : report.findings) {
      if (report.firmware) drop_advice_on_traces(finding);
    }
    find_cause(report);
    return report;
  }

  void write_files(const Report& report) {
    if (files_.json != nullptr) files_.json->write(format_json(report));
    if (files_.junit != nullptr) files_.junit->write(format_junit({to_ci_suite(report)}));
    if (files_.png != nullptr)
      files_.png->write(render_png(pictured_ ? show(*pictured_, plan_.board.glass, probe().spec()) : report.display));
    if (recording_) {
      recording_->finish(report.facts.end);
      files_.html->write(format_html(report, *recording_, plan_.board.glass));
    }
    if (dump_) finish_dump(report);
  }

  void finish_dump(const Report& report) {
    Span span = plan_.dump_span;
    if (span.to == kForever) span.to = report.facts.end;
    if (span.from > span.to)
      refuse("--from {} is after {} ends, at {}", plan_.arguments.from, source_, format_time(span.to));
    run_on(host_, span.to);
    dump_->finish(span.to);
    if (files_.gtkw != nullptr) files_.gtkw->write(format_gtkwave_save(report, *dump_, files_.vcd->path(), span));
  }

  void print(const Report& report) const {
    const bool output_is_taken = files_.all.uses_standard_output();
    if (!output_is_taken) print_output(format_text(report, Terminal::of(stdout)));
    if (plan_.arguments.github)
      std::fputs(format_annotations(to_ci_suite(report)).c_str(), output_is_taken ? stderr : stdout);
  }

  Plan plan_;
  Host& host_;
  std::string source_;
  SessionFiles files_;
  Bench bench_;
  DisplayHistory history_;
  std::optional<TransferWriter> transfer_writer_;
  std::optional<Recording> recording_;
  std::optional<WaveDump> dump_;
  std::unique_ptr<CrossCheck> cross_check_;
  std::optional<ScanProgress> progress_;
  std::optional<CrossCheckResult> cross_checked_;
  std::optional<Picture> pictured_;
  std::vector<Occurrence> unmet_;
};

}  // namespace

int run_session(Plan plan, Host& host, const std::string& source, const std::function<void()>& on_simulated) {
  return Session(std::move(plan), host, source).run(on_simulated);
}

}  // namespace vfdsim
