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
  TransferWriter(OutputFile& file, const std::vector<BoardKey>& keys) : file_(file), keys_(keys) {}
  void on_transfer(const Transfer& transfer, const std::string& text) override {
    file_.write(format_json(transfer, with_key_names(text, keys_)));
  }

 private:
  OutputFile& file_;
  const std::vector<BoardKey>& keys_;
};

bool is_pipe(const std::string& source) {
  std::error_code error;
  return std::filesystem::is_other(source == "-" ? "/dev/stdin" : source, error);
}

TimelineWatch::Listener timeline_writer(OutputFile& file, bool has_every_change, const std::string& source) {
  return [&file, has_every_change, is_live = is_pipe(source)](const TimelineEntry& entry, const Picture&) {
    file.write(format_timeline_entry(entry, has_every_change));
    if (is_live) file.show_so_far();
  };
}

/// The picture is of the time of --at, or else of the first failure, or else of the end. Without --png-of, it is of
/// the display that failed first.
Picture picture_to_draw(const Simulation& simulation) {
  const Plan& plan = simulation.plan();
  const std::string& select = plan.arguments.png_of;
  if (select.empty() && simulation.picture()) return *simulation.picture();
  const Probe* probe = simulation.displays().front().probe;
  const ExpectationResult::Failure* first = nullptr;
  for (const SimulatedDisplay& display : simulation.displays()) {
    if (!select.empty() && !is_selected_by(display.pins, select)) continue;
    if (!select.empty()) probe = display.probe;
    if (display.checks && display.checks->picture()) return *display.checks->picture();
    for (const auto& [text, failure] : display.expectations) {
      if (failure && failure->picture && (first == nullptr || failure->time < first->time)) first = &*failure;
    }
  }
  return first != nullptr && first->picture ? *first->picture : probe->picture(simulation.host().facts().end);
}

/// Those that watch the first display while it is simulated, and those that need only the report.
class RunOutputs {
 public:
  RunOutputs(RunFiles& files, Simulation& simulation)
      : files_(files), simulation_(simulation), plan_(simulation.plan()) {
    Bench& bench = simulation.bench();
    const TraceHost& host = simulation.host();
    if (files.transfers != nullptr) bench.probe().observe(transfer_writer_.emplace(*files.transfers, plan_.board.keys));
    if (files.html != nullptr) recording_.emplace(bench.probe(), plan_.board.keys);
    if (const bool all = plan_.arguments.timeline_all; files.timeline != nullptr) {
      simulation.show_to(timeline_.emplace(bench.probe(), plan_.board.glass, host.facts().start, all,
                                           timeline_writer(*files.timeline, all, simulation.traffic().path)));
    }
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
    if (timeline_) timeline_->finish(report.facts.end);
    if (files_.json != nullptr) files_.json->write(format_json(report));
    if (files_.junit != nullptr) files_.junit->write(format_junit({to_ci_suite(report)}));
    if (files_.png != nullptr)
      files_.png->write(render_png(show(picture_to_draw(simulation_), plan_.board.glass, *report.chip)));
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
  std::optional<TimelineWatch> timeline_;
  std::optional<WaveDump> dump_;
  std::optional<ScanProgress> progress_;
  std::optional<LiveView> live_view_;
};

}  // namespace

Judged judge(const Traffic& traffic) {
  RunFiles files(traffic.plan, traffic.path);
  Simulation simulation(traffic, {});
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
