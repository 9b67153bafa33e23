#include "tools/vfdsim/patch/patch.h"

#include <fmt/format.h>

#include <filesystem>

#include "sim/base/text.h"
#include "sim/mcu/built_program.h"
#include "tools/builder/build_program.h"
#include "tools/vfdsim/patch/edited_file.h"
#include "tools/vfdsim/patch/mirror.h"
#include "tools/vfdsim/trials/trial_run.h"

namespace vfdsim::mend {
namespace {

constexpr int kMostTrials = 8;

/// Each different frame once, in the order in which they first came: a slower program repeats itself less often.
class SentFrames : public Observer {
 public:
  void on_transfer(const Transfer& transfer, const std::string& /*text*/) override {
    constexpr std::size_t kMostKept = 100'000;
    if (in_order.size() < kMostKept && seen_.insert(transfer.write).second) in_order.push_back(transfer.write);
  }

  Frames in_order;

 private:
  std::set<std::vector<Byte>> seen_;
};

struct Trial {
  Repairs still_needed;
  bool has_shortfalls = false;
  std::vector<Frames> sent;  // by display
  bool has_stopped = false;
  bool has_crashed = false;
};

std::vector<Shortfall> unwaived_shortfalls(const SimulatedDisplay& display, const Plan& plan) {
  std::vector<Shortfall> intervals = display.shortfalls->list();
  std::erase_if(intervals, [&](const Shortfall& one) { return plan.waivers.contains(std::string(one.rule->name)); });
  return intervals;
}

void add_needs(Trial& trial, const SimulatedDisplay& display, const FirmwareFeed& feed, std::size_t number,
               const Plan& plan, Sources& sources) {
  const std::vector<Shortfall> intervals = unwaived_shortfalls(display, plan);
  trial.has_shortfalls = trial.has_shortfalls || !intervals.empty();
  Repairs needs = find_repairs(intervals, *display.pins.bus, feed.nets(number).edges(), sources);
  Repairs& all = trial.still_needed;
  // Two displays may share a driver.
  for (const auto& [place, wait] : needs.waits) {
    if (wait.lasts > all.waits[place].lasts) all.waits[place] = wait;
  }
  if (needs.rate && (!all.rate || needs.rate->hertz < all.rate->hertz)) all.rate = needs.rate;
  all.obstacles.merge(needs.obstacles);
}

/// Builds a copy of the program with these files in place of its own, and makes each of the runs with it.
Trial run_trial(const Firmware& original, const std::vector<FirmwareArguments>& runs,
                const std::map<std::string, EditedFile>& edited) {
  const Mirror mirror(original.program->files);
  for (const auto& [path, file] : edited) mirror.replace(path, file.text());
  FirmwareArguments in_copy = original.arguments;
  for (std::vector<std::string>* paths : {&in_copy.programs, &in_copy.libraries}) {
    for (std::string& path : *paths) path = mirror.copy_of(path);
  }
  Firmware copy = original;
  if (!edited.empty()) copy.program = std::make_shared<BuiltProgram>(build_program(in_copy));
  const auto original_stack = [&](Site site) {
    std::vector<SourceLine> stack = copy.program->mcu->stack_of(site);
    for (SourceLine& line : stack) {
      line.file = mirror.original_of(line.file);
      if (edited.contains(line.file)) line.line = edited.at(line.file).original_line(line.line);
    }
    return stack;
  };
  Trial trial;
  for (const FirmwareArguments& arguments : runs) {
    std::deque<SentFrames> sent;
    const TrialRun run(runs.size() == 1 ? copy : with_arguments(copy, arguments),
                       [&](Probe& probe) { probe.observe(sent.emplace_back()); });
    Sources sources(*original.program, original_stack);
    trial.has_stopped = trial.has_stopped || !run.feed().is_still_running();
    trial.has_crashed = trial.has_crashed || run.feed().own_findings().has_error();
    for (std::size_t number = 0; number < sent.size(); ++number) {
      add_needs(trial, run.result().displays[number], run.feed(), number, run.result().plan, sources);
      trial.sent.push_back(std::move(sent[number].in_order));
    }
  }
  return trial;
}

bool sends_the_same(const Trial& before, const Trial& after) {
  if (before.has_crashed != after.has_crashed) return false;
  return std::ranges::equal(before.sent, after.sent, [&](const Frames& earlier, const Frames& later) {
    const auto [in_earlier, in_later] = std::ranges::mismatch(earlier, later);
    const bool is_cut_short = !after.has_stopped && !later.empty() && in_later == later.end();
    return is_cut_short || (in_earlier == earlier.end() && (in_later == later.end() || !before.has_stopped));
  });
}

void refuse_obstacles(const Repairs& repairs) {
  for (const auto& [rule, why] : repairs.obstacles) refuse("{} cannot be mended by a wait: {}", rule, why);
  if (!repairs.rate || (repairs.rate->setting && !repairs.rate->setting->value.empty())) return;
  refuse("{} needs an SPI clock of {} Hz or less, and {}", *repairs.rate->rules.begin(), repairs.rate->hertz,
         repairs.rate->setting ? "no divider is large enough" : "the line that sets its rate was not found");
}

Patch offer(const std::map<std::string, EditedFile>& edited, const Repairs& repairs, const BuiltProgram& program,
            const std::string& name) {
  Patch patch;
  for (const auto& [real_path, file] : edited) {
    const std::string path = program.shown_path(real_path);
    if (std::filesystem::path(path).is_absolute())
      refuse(
          "{} lies outside the current folder, where git apply cannot change it; run vfdsim from a folder that holds "
          "it",
          path);
    patch.diff += file.diff(path);
  }
  const std::size_t waits = repairs.waits.size();
  const std::string adds = waits == 0 ? "" : fmt::format("adds {} wait{}", waits, waits == 1 ? "" : "s");
  patch.account =
      fmt::format("The patch {}{}. On a copy, the timing then passed with the same bytes sent.\n{}", adds,
                  !repairs.rate ? ""
                  : waits == 0  ? "slows the SPI"
                                : " and slows the SPI",
                  name == "-" ? "" : fmt::format("Apply it with: git apply {}\n", printable(quoted_for_shell(name))));
  return patch;
}

Patch find_patch(const Traffic& traffic) {
  const BuiltProgram& program = *traffic.program;
  const FirmwareArguments& arguments = traffic.repeat.arguments;
  const std::vector<FirmwareArguments> runs =
      traffic.trials.runs_with_new_results.empty() ? std::vector{arguments} : traffic.trials.runs_with_new_results;
  if (program.mcu->dialect() == Dialect::kUnknown) refuse("the program was given already built; give its source");
  if (!program.archive.empty()) refuse("the program lies in a ZIP; unpack it first");
  Sources sources(program, {});
  const Trial unchanged = run_trial(traffic.repeat, runs, {});
  Repairs repairs;
  Trial latest = unchanged;
  for (int trials = 0; trials < kMostTrials; ++trials) {
    refuse_obstacles(latest.still_needed);
    repairs.add(latest.still_needed);
    const std::map<std::string, EditedFile> edited = edit_files(repairs, sources);
    try {
      latest = run_trial(traffic.repeat, runs, edited);
    } catch (const InputError& error) {
      refuse("the mended copy did not run: {}", error.what());
    }
    if (latest.has_shortfalls) continue;
    if (!sends_the_same(unchanged, latest))
      refuse("the timing of a mended copy passed, but it sent other bytes, as a program that shows the time may");
    return offer(edited, repairs, program, arguments.patch);
  }
  refuse("after {} trials on a copy, the timing still did not pass", kMostTrials);
}

}  // namespace

Patch make_patch(const Simulation& simulation) {
  const auto is_short = [&](const SimulatedDisplay& display) {
    return !unwaived_shortfalls(display, simulation.plan()).empty();
  };
  if (std::ranges::none_of(simulation.displays(), is_short))
    return {"", "No patch: the timing needs none, and a patch changes nothing else.\n"};
  try {
    return find_patch(simulation.traffic());
  } catch (const InputError& error) {
    std::string account = "No patch:";
    for (const std::string_view line : split(error.what(), '\n')) account += "  " + printable(line) + '\n';
    return {"", replaced(account, "No patch:  ", "No patch: ")};
  }
}

}  // namespace vfdsim::mend
