#include <fmt/core.h>

#include <memory>

#include <algorithm>
#include <filesystem>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/trace/summary.h"
#include "testbenches/bench/trace_host.h"
#include "testbenches/bench/trace_identity.h"
#include "tools/vfdsim/cli/progress.h"
#include "tools/vfdsim/commands/commands.h"
#include "tools/vfdsim/deduce/board_command.h"
#include "tools/vfdsim/firmware/call_costs.h"
#include "tools/vfdsim/report/terminal.h"
#include "tools/vfdsim/run/session.h"

namespace vfdsim {
namespace {

struct TraceArguments : RunArguments {
  std::string trace;

  Option trace_option() { return {"TRACE", "", "A trace in any format, a stimulus, or - for standard input", &trace}; }
};

OpenOptions open_options(const RunArguments& arguments, Progress& progress) {
  OpenOptions options{.reverse_bits = arguments.reverse_bits,
                      .on_progress = [&progress](double share) { progress.show(share); }};
  if (!arguments.sample_rate.empty()) options.sample_rate = parse_frequency(arguments.sample_rate);
  return options;
}

std::string format_fits(const std::vector<ChipFit>& fits) {
  if (std::ranges::none_of(fits, [](const ChipFit& fit) { return fit.fits || fit.traffic; }))
    return "No chip can be tried, since its pins are not known; --map names them.\n";
  std::vector<std::vector<std::string>> rows{{"Chip", "Fits", "Why"}};
  for (const ChipFit& fit : fits) {
    rows.push_back({std::string(fit.chip->name), fit.fits ? "yes" : "no",
                    fit.fits || fit.traffic ? fit.why : "its pins are not there"});
  }
  return format_table(rows, "lll", "");
}

PinMap map_of(const RunArguments& arguments) {
  return arguments.map.empty() ? PinMap{} : parse_pin_map(fmt::format("{}", fmt::join(arguments.map, ",")));
}

/// Its numbers could pass for a log of bytes.
void refuse_source_code(const std::string& path) {
  constexpr std::array<std::string_view, 6> kExtensions{".ino", ".pde", ".c", ".cpp", ".py", ".elf"};
  if (std::ranges::count(kExtensions, to_lower(std::filesystem::path(path).extension().string())) > 0)
    refuse("{} is a program, not a trace; 'vfdsim firmware' builds and runs it", path);
}

void name_chip(RunArguments& arguments, const RereadableTrace& trace, const std::string& name,
               const OpenOptions& options) {
  arguments.chip = trace.open(options)->facts().chip;
  if (!arguments.chip.empty()) return;
  arguments.chip = choose_chip(trace.identify(options, map_of(arguments)), name).name;
  arguments.chip_was_identified = true;
}

int describe_trace(const TraceArguments& arguments) {
  Progress progress;
  const RereadableTrace trace(arguments.trace);
  const OpenOptions options = open_options(arguments, progress);
  const TraceSummary summary = summarise(*trace.open(options));
  const std::vector<ChipFit> fits = trace.identify(options, map_of(arguments));
  Progress::clear();
  const TraceFacts& facts = summary.facts;
  const std::string rate =
      facts.sample_period > 0
          ? fmt::format("{} (a sample every {})", format_frequency(facts.sample_rate), format_time(facts.sample_period))
      : facts.from_analyzer ? "not in the file; --sample-rate supplies it"
                            : "none: edges are taken as exact";
  std::vector<std::vector<std::string>> channels{{"Channel", "Bits", "Edges"}};
  for (const ChannelSummary& channel : summary.channels) {
    channels.push_back({printable(channel.name), std::to_string(channel.width),
                        channel.edges ? std::to_string(*channel.edges) : "not counted"});
  }
  std::string text = format_table({{"Format", printable(facts.format)},
                                   {"Duration", fmt::format("{} (from {} to {})", format_time(facts.end - facts.start),
                                                            format_time(facts.start), format_time(facts.end))},
                                   {"Sample rate", rate}},
                                  "ll", "") +
                     '\n' + format_table(channels, "lrr", "");
  for (const TraceWarning& warning : facts.warnings)
    text += fmt::format("warning {}: {}\n", warning.rule, printable(warning.message));
  print_output(text + '\n' + format_fits(fits));
  return 0;
}

}  // namespace

int judge_trace(const RunArguments& given, const std::string& trace) {
  refuse_source_code(trace);
  FirmwareArguments arguments{given, {.programs = {trace}}};
  Progress progress;
  OpenOptions options = open_options(arguments, progress);
  std::optional<RereadableTrace> rereadable;
  if (arguments.chip.empty() && arguments.board.empty())
    name_chip(arguments, rereadable.emplace(trace), input_name(trace), options);
  Plan plan = make_plan(arguments);
  options.bus_is_msb_first = plan.pins.buses.front()->msb_first;
  std::unique_ptr<TraceReader> reader = rereadable ? rereadable->open(options) : open_trace_or_stimulus(trace, options);
  if (arguments.reverse_bits && reader->facts().edge_times == EdgeTimes::kAll) {
    refuse("--reverse-bits is for byte-level exports, and {} holds the edges themselves", trace);
  }
  plan.board_command = board_command_line(arguments);

  TraceHost host("trace", std::move(reader), input_name(trace), plan.pins);
  host.keep_errors();
  count_recorded_calls(plan, host.facts());
  return run_session(std::move(plan), host, trace, Progress::clear);
}

Command run_command() {
  const auto arguments = std::make_shared<TraceArguments>();
  Command command{"run", "Judge a trace, and show the display", R"(Examples:
  vfdsim run capture.vcd --chip pt6302
  vfdsim run capture.sr --chip pt6312 --map STB=D0,CLK=D1,DIN=D2 --html report.html
  vfdsim run digital.csv --chip pt6314 --sample-rate 24MHz --expect-text Hello --junit results.xml
  vfdsim run hello.stim --vcd out.vcd --from 1ms --to 10ms && gtkwave out.gtkw)",
                  run_options(*arguments), [arguments] { return judge_trace(*arguments, arguments->trace); }};
  command.options.push_back(arguments->trace_option());
  for (const Option& option : trace_options(*arguments)) command.options.push_back(option);
  return command;
}

Command info_command() {
  const auto arguments = std::make_shared<TraceArguments>();
  return {"info",
          "List a trace's format, channels and rate, and the chips that it fits",
          "Example:\n  vfdsim info capture.sr",
          {arguments->trace_option(),
           trace_options(*arguments).front(),
           {"--map", "PIN=CHANNEL,...", "Which channel is which pin, if names and traffic do not show it",
            &arguments->map}},
          [arguments] { return describe_trace(*arguments); }};
}

}  // namespace vfdsim
