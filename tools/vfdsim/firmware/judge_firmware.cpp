#include <fmt/format.h>

#include "models/chips.h"
#include "models/diagnosis/identify.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/check/common_rules.h"
#include "testbenches/firmware/board/firmware_host.h"
#include "testbenches/firmware/inference/pin_finder.h"
#include "tools/vfdsim/cli/progress.h"
#include "tools/vfdsim/deduce/board_command.h"
#include "tools/vfdsim/firmware/call_costs.h"
#include "tools/vfdsim/firmware/firmware_command.h"
#include "tools/vfdsim/firmware/live_view.h"
#include "tools/vfdsim/run/key_options.h"
#include "tools/vfdsim/run/session.h"

namespace vfdsim {
namespace {

Time choose_duration(const FirmwareArguments& arguments) {
  constexpr Time kLongestRun = kSecond * 3600 * 24;
  if (arguments.duration.empty()) return arguments.live ? kLongestRun : kSecond;
  const Time duration = for_option("--for", [&] { return parse_time(arguments.duration); });
  if (duration <= 0 || duration > kLongestRun) refuse("--for {} is not above 0 and within a day", arguments.duration);
  return duration;
}

PinInput parse_input(std::string_view text, const Pinout& mcu) {
  const std::vector<std::string_view> sides = split(text.substr(0, text.find('@')), '=');
  const std::string level = to_lower(sides.back());
  const bool is_high = level == "1" || level == "high";
  if (sides.size() != 2 || (!is_high && level != "0" && level != "low"))
    refuse("--input '{}' is not PIN=0 or PIN=1, perhaps with a time, as in 2=0@500ms..600ms", text);
  return {require_pin(mcu, fmt::format("--input {}", text), sides.front()), is_high,
          parse_span_after_at(text, "--input")};
}

std::function<void(Time, Time)> reporter_to(Progress& progress) {
  return
      [&progress](Time reached, Time end) { progress.show(static_cast<double>(reached) / static_cast<double>(end)); };
}

/// Makes the run without a chip when it is first needed.
class Survey {
 public:
  Survey(McuProgram& program, RunSetup setup, std::string name)
      : program_(program), setup_(std::move(setup)), name_(std::move(name)) {}

  const ChipSpec& identify(const std::vector<std::string>& map) {
    if (map.empty() && find_serial_buses(activity(), *all_chips().front()).empty())
      refuse_silence("", "name the chip with --chip, and its pins with --map");
    const auto frames_for = [&](const ChipSpec& chip) {
      const BusSpec& bus = chip.interfaces.front().bus;
      PinRequest request{.buses = {&bus}};
      if (!map.empty()) request.map = parse_pin_map(fmt::format("{}", fmt::join(map, ",")));
      const SerialPins given = serial_pins_of(bus, stated_pins(program_.pinout(), chip, request).mcu_pins);
      const std::vector<SerialPins> buses = find_serial_buses(activity(), chip, given);
      if (buses.empty()) refuse("no three pins behave as its bus");
      return decode_frames(activity(), buses.front(), bus.msb_first);
    };
    return choose_chip(identify_chip(frames_for), name_);
  }

  Connections find_connections(const Plan& plan) {
    const ChipSpec& chip = *plan.bench.chip;
    const Pinout& mcu = program_.pinout();
    const StatedPins stated = stated_pins(mcu, chip, plan.pins);
    if (stated.is_complete || !stated.bus->is_serial()) return connect(mcu, chip, plan.pins);
    if (auto found = infer_connections(program_, chip, plan.pins, activity())) return std::move(*found);

    const SerialPins given = serial_pins_of(*stated.bus, stated.mcu_pins);
    const std::vector<SerialPins> others = find_serial_buses(activity(), chip);
    refuse_silence(given == SerialPins{} ? "" : "that agree with the map ",
                   others.empty() ? "name the pins with --map " + format_serial_map(mcu, *stated.bus, given) +
                                        (plan.pins.buses.size() > 1 ? "; a parallel bus always needs a --map" : "")
                                  : "the traffic fits --map " + format_serial_map(mcu, *stated.bus, others.front()));
  }

 private:
  const PinActivity& activity() {
    if (!dry_run_) {
      Progress progress("Finding the pins");
      setup_.on_progress = reporter_to(progress);
      dry_run_.emplace(program_, setup_);
    }
    return dry_run_->activity();
  }

  [[noreturn]] void refuse_silence(std::string_view which, const std::string& advice) {
    const std::string story = dry_run_->explain(program_);
    if (dry_run_->has_crashed()) refuse("{}: it crashed before any bus activity{}", name_, story);
    refuse("{}: no bus activity: no three pins {}behave as a serial bus{}\n  {}", name_, which, story, advice);
  }

  McuProgram& program_;
  RunSetup setup_;
  std::string name_;
  std::optional<DryRun> dry_run_;
};

void refuse_inputs_on_the_bus(const RunSetup& setup, const Connections& connections, const Pinout& mcu) {
  for (const PinInput& input : setup.inputs) {
    if (std::ranges::count(connections.wires, input.pin, &Connections::Wire::mcu_pin) > 0)
      refuse("--input: pin {} is wired to the chip; for its keys use --press", mcu.names[input.pin]);
  }
}

std::string advise_longer_run(const Report& report, const FirmwareHost& host, const RunSetup& setup) {
  if (!host.is_still_running() || setup.is_live) return "";
  const bool is_dark = report.finding(kDarkDisplay.name) != nullptr;
  const auto is_blank = [](const std::string& line) { return trim(line).empty(); };
  const bool is_empty = report.chip->dot_rows > 0 && std::ranges::all_of(report.display.text, is_blank);
  if (!is_dark && !is_empty && !host.changed_lately()) return "";
  return fmt::format("The run ended after {} with the display {}; a longer --for may help.",
                     format_time(setup.duration), is_dark || is_empty ? "showing nothing" : "still changing");
}

void add_firmware_facts(Report& report, const FirmwareHost& host, McuProgram& program, const RunSetup& setup) {
  FirmwareReport& firmware = report.firmware.emplace();
  for (const Finding& finding : report.findings) {
    for (const Occurrence& occurrence : finding.occurrences) {
      if (const auto source = find_source(program, host.site_of(finding.rule, occurrence.time)))
        firmware.sources[{finding.rule, occurrence.time}] = *source;
    }
  }
  firmware.map = report.pins.inferred ? host.map_in_use() : report.pins.as_map();
  firmware.printed.assign(host.console().lines().begin(), host.console().lines().end());
  firmware.lines_left_out = host.console().left_out();
  firmware.advice = advise_longer_run(report, host, setup);
  if (const CallLedger* ledger = host.ledger())
    add_call_costs(report, *ledger, program.call_costs(), [&](Site site) { return find_source(program, site); });
}

}  // namespace

int judge_firmware(const FirmwareArguments& arguments) {
  const bool names_chip = !arguments.chip.empty() || !arguments.board.empty();
  Plan plan = names_chip ? make_plan(arguments) : Plan{};
  RunSetup setup{.duration = choose_duration(arguments), .serial_in = arguments.serial_in, .is_live = arguments.live};
  if (arguments.live) require_terminal();
  std::unique_ptr<Progress> progress = Progress::wait("Building");
  const std::unique_ptr<McuProgram> program = load_program(arguments);
  progress.reset();
  for (const std::string& input : arguments.inputs) setup.inputs.push_back(parse_input(input, program->pinout()));
  const std::string& name = arguments.programs.front();
  Survey survey(*program, setup, input_name(name));
  if (!names_chip) {
    RunArguments identified = arguments;
    identified.chip = survey.identify(arguments.map).name;
    identified.chip_was_identified = true;
    plan = make_plan(identified);
  }
  Connections connections = survey.find_connections(plan);
  refuse_inputs_on_the_bus(setup, connections, program->pinout());
  plan.board_command = board_command_line(arguments);
  plan.strings = deduce::string_literals_in(program->files());
  plan.other_inputs = program->files();
  plan.other_inputs.insert(plan.other_inputs.end(), arguments.programs.begin(), arguments.programs.end());

  progress = std::make_unique<Progress>("Running");
  if (!arguments.live) setup.on_progress = reporter_to(*progress);
  FirmwareHost host("firmware", *program, std::move(connections), setup);
  std::optional<LiveView> view;
  if (arguments.live) view.emplace("live", host, plan.board.glass);
  plan.complete_report = [&](Report& report) { add_firmware_facts(report, host, *program, setup); };
  return run_session(std::move(plan), host, name, [&] {
    progress->clear();
    if (view) view->erase();
  });
}

}  // namespace vfdsim
