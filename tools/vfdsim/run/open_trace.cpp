#include <algorithm>
#include <filesystem>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "testbenches/bench/trace_host.h"
#include "tools/vfdsim/cli/typed_options.h"
#include "tools/vfdsim/run/traffic.h"

namespace vfdsim {
namespace {

/// Its numbers could pass for a log of bytes.
void refuse_source_code(const std::string& path) {
  if (is_named_as_program(path)) refuse("{} is a program, not a trace; 'vfdsim firmware' builds and runs it", path);
}

}  // namespace

OpenOptions open_options(const RunArguments& arguments, Progress& progress) {
  OpenOptions options{.reverse_bits = arguments.reverse_bits,
                      .on_progress = [&progress](double share) { progress.show(share); }};
  if (!arguments.sample_rate.empty()) options.sample_rate = parse_frequency(arguments.sample_rate);
  return options;
}

Traffic open_trace_traffic(RunArguments arguments, const std::string& path) {
  refuse_source_code(path);
  Traffic traffic{.path = path, .progress = std::make_unique<Progress>()};
  OpenOptions options = open_options(arguments, *traffic.progress);
  if (arguments.chip.empty() && arguments.board.empty()) {
    const RereadableTrace& trace = traffic.rereadable.emplace(path);
    arguments.chip = trace.open(options)->facts().chip;
    traffic.chip_was_identified = arguments.chip.empty();
    if (traffic.chip_was_identified)
      arguments.chip = choose_chip(trace.identify(options, map_of(arguments)), input_name(path)).name;
  }
  traffic.plan = make_plan(arguments);
  traffic.plan.board_command = board_command_line({arguments, {.programs = {path}}});
  options.bus_is_msb_first = traffic.plan.pins.buses.front()->msb_first;
  std::unique_ptr<TraceReader> reader =
      traffic.rereadable ? traffic.rereadable->open(options) : open_trace_or_stimulus(path, options);
  if (arguments.reverse_bits && reader->facts().edge_times == EdgeTimes::kAll)
    refuse("--reverse-bits is for byte-level exports, and {} holds the edges themselves", path);
  traffic.feed = std::make_shared<PinFeed>(std::move(reader), input_name(path), traffic.plan.pins);
  return traffic;
}

}  // namespace vfdsim
