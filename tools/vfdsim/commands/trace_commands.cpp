#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/trace/summary.h"
#include "tools/vfdsim/commands/commands.h"
#include "tools/vfdsim/outputs/judge.h"
#include "tools/vfdsim/terminal/terminal.h"

namespace vfdsim {
namespace {

struct TraceArguments : RunArguments {
  std::string trace;

  Option trace_option() { return {"TRACE", "", "A trace in any format, a stimulus, or - for standard input", &trace}; }
};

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

Command run_command() {
  const auto arguments = std::make_shared<TraceArguments>();
  Command command{"run", "Judge a trace, and show the display", R"(Examples:
  vfdsim run capture.vcd --chip pt6302
  vfdsim run capture.sr --chip pt6312 --map STB=D0,CLK=D1,DIN=D2 --html report.html
  vfdsim run digital.csv --chip pt6314 --sample-rate 24MHz --expect-text Hello --junit results.xml
  vfdsim run hello.stim --vcd out.vcd --from 1ms --to 10ms && gtkwave out.gtkw)",
                  run_options(*arguments),
                  [arguments] { return judge_and_print(open_trace_traffic(*arguments, arguments->trace)); }};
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
