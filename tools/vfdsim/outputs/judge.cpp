#include "tools/vfdsim/outputs/judge.h"

#include <filesystem>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "testbenches/bench/wave_dump.h"
#include "tools/vfdsim/html/page.h"
#include "tools/vfdsim/outputs/live_view.h"
#include "tools/vfdsim/outputs/run_files.h"
#include "tools/vfdsim/outputs/scan_progress.h"
#include "tools/vfdsim/patch/patch.h"
#include "tools/vfdsim/picture/render.h"
#include "tools/vfdsim/report/make_report.h"
#include "tools/vfdsim/views/ci_formats.h"
#include "tools/vfdsim/views/formats.h"
#include "tools/vfdsim/views/gtkwave_save.h"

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

bool is_pipe(const std::string& source) {
  std::error_code error;
  return std::filesystem::is_other(source == "-" ? "/dev/stdin" : source, error);
}

DisplayHistory::Options history_options(OutputFile* timeline, const std::string& source) {
  if (timeline == nullptr) return {};
  return {.listener = [timeline, is_live = is_pipe(source)](const DisplayHistory::Entry& entry) {
    timeline->write(format_timeline_entry(entry));
    if (is_live) timeline->show_so_far();
  }};
}

/// Those that watch the first display while it is simulated, and those that need only the report.
class RunOutputs {
 public:
  RunOutputs(RunFiles& files, Simulation& simulation)
      : files_(files), simulation_(simulation), plan_(simulation.plan()) {
    Bench& bench = simulation.bench();
    const TraceHost& host = simulation.host();
    if (files.transfers != nullptr) bench.probe().observe(transfer_writer_.emplace(*files.transfers));
    if (files.html != nullptr) recording_.emplace(bench.probe());
    if (files.vcd != nullptr)
      dump_.emplace("dump", bench, host.pins(), *files.vcd, plan_.dump_span,
                    dump_hooks(plan_.board.glass, bench.probe().spec()));
    const bool cross_checks = plan_.arguments.cross_check;
    if (Progress::is_on_terminal() && (dump_ || cross_checks)) {
      progress_.emplace("progress", cross_checks ? "Cross-checking" : "Writing the waveform", host,
                        cross_checks ? Span{host.facts().start} : plan_.dump_span);
    }
    if (FirmwareFeed* firmware = simulation.traffic().firmware; firmware != nullptr && firmware->setup().is_live)
      live_view_.emplace("live", *firmware, bench.probe(), plan_.board.glass);
  }

  void write(const Report& report) {
    if (live_view_) live_view_->erase();
    if (files_.json != nullptr) files_.json->write(format_json(report));
    if (files_.junit != nullptr) files_.junit->write(format_junit({to_ci_suite(report)}));
    if (files_.png != nullptr) {
      const std::optional<Picture>& picture = simulation_.picture();
      files_.png->write(render_png(picture ? show(*picture, plan_.board.glass, *report.chip) : report.display));
    }
    if (recording_) {
      recording_->finish(report.facts.end);
      files_.html->write(format_html(report, *recording_, plan_.board.glass));
    }
    if (dump_) finish_dump(report, *dump_);
  }

 private:
  void finish_dump(const Report& report, WaveDump& dump) {
    Span span = plan_.dump_span;
    if (span.to == kForever) span.to = report.facts.end;
    if (span.from > span.to)
      refuse("--from {} is after {} ends, at {}", plan_.arguments.from, report.source, format_time(span.to));
    simulation_.host().run_on(span.to);
    dump.finish(span.to);
    if (files_.gtkw != nullptr) files_.gtkw->write(format_gtkwave_save(report, dump, files_.vcd->path(), span));
  }

  RunFiles& files_;
  Simulation& simulation_;
  const Plan& plan_;
  std::optional<TransferWriter> transfer_writer_;
  std::optional<Recording> recording_;
  std::optional<WaveDump> dump_;
  std::optional<ScanProgress> progress_;
  std::optional<LiveView> live_view_;
};

}  // namespace

Judged judge(const Traffic& traffic) {
  RunFiles files(traffic.plan, traffic.path);
  Simulation simulation(traffic, history_options(files.timeline, traffic.path));
  RunOutputs outputs(files, simulation);
  simulation.run(files.all);
  Report report = make_report(simulation.result());
  outputs.write(report);
  const mend::Patch patch = files.patch == nullptr ? mend::Patch{} : mend::make_patch(simulation);
  if (files.patch != nullptr) files.patch->write(patch.diff);
  files.all.commit();
  Progress::clear();
  return {std::move(report), patch.account, files.all.uses_standard_output()};
}

int judge_and_print(const Traffic& traffic) {
  const auto [report, about_patch, took_standard_output] = judge(traffic);
  if (!took_standard_output) print_output(format_text(report, Terminal::of(stdout)));
  if (!about_patch.empty()) std::fputs(("\n" + about_patch).c_str(), took_standard_output ? stderr : stdout);
  if (traffic.plan.arguments.github)
    std::fputs(format_annotations(to_ci_suite(report)).c_str(), took_standard_output ? stderr : stdout);
  return report.exit_code();
}

}  // namespace vfdsim
