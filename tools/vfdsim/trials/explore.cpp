#include "tools/vfdsim/trials/explore.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/base/text.h"
#include "sim/os/subprocess.h"
#include "sim/os/thread.h"
#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/trials/trial_run.h"

namespace vfdsim {
namespace {

constexpr std::size_t kMostPresses = 3;
constexpr std::size_t kMostRuns = 200;

/// A key of the chip, as "KS2:K3", or a pin of the MCU with the level that presses it, as "2=0".
struct Control {
  bool is_key;
  std::string name;
};

using Presses = std::vector<Control>;

/// What a run in another process sends back.
struct Outcome {
  std::set<std::string> broken, undecided, warned;  // names of rules
  Coverage coverage;
  std::map<int, bool> buttons;

  auto severity() const { return std::tuple(broken.size(), undecided.size(), warned.size()); }
};

std::string pack(const TrialSummary& run) {
  std::string bytes;
  nlohmann::json::to_cbor(
      std::tie(run.broken, run.undecided, run.warned, run.coverage.ran, run.coverage.never_ran, run.buttons), bytes);
  return bytes;
}

Outcome unpack(const std::string& bytes) {
  const nlohmann::json parts = nlohmann::json::from_cbor(bytes);
  return {parts[0], parts[1], parts[2], {parts[3], parts[4]}, parts[5]};
}

std::string in_milliseconds(Time time) { return fmt::format("{}ms", (time + kMillisecond - 1) / kMillisecond); }

class Explorer {
 public:
  Explorer(const Firmware& firmware, const TrialSummary& plain, TrialResults& results)
      : firmware_(firmware),
        results_(results),
        worst_(unpack(pack(plain))),
        least_duration_(firmware.arguments.duration.empty() ? 0 : plain.duration) {
    // A press lasts two turns of the main loop, and long enough for the usual debouncing.
    constexpr Time kShortestPress = 150 * kMillisecond;
    constexpr Time kLongestPress = 3 * kSecond;
    first_press_ = plain.completed_loops.empty() ? plain.duration : plain.reads_inputs_from;
    for (const auto& [marker, visits] : plain.completed_loops) {
      first_press_ = std::max(first_press_, visits.second);
      press_duration_ = std::max(press_duration_, 2 * (visits.second - visits.first));
    }
    first_press_ += kShortestPress / 3;
    press_duration_ = std::clamp(press_duration_, kShortestPress, kLongestPress);
    if (const ChipSpec* chip = plain.chip_with_keys) {
      for (int key = 0; key < chip->keys.strobes * chip->keys.inputs; ++key)
        controls_.push_back({true, fmt::format("KS{}:K{}", key / chip->keys.inputs + 1, key % chip->keys.inputs + 1)});
    }
    add_buttons(plain.buttons);
    results_.coverage.add(plain.coverage);
    broken_ = plain.broken;
  }

  void search() {
    std::vector<Presses> promising{{}};
    for (std::size_t depth = 1; depth <= kMostPresses && !promising.empty(); ++depth) {
      std::vector<Presses> batch;
      for (const Presses& earlier : std::exchange(promising, {})) {
        for (const Control& control : controls_) batch.emplace_back(earlier).push_back(control);
      }
      was_cut_short_ = was_cut_short_ || batch.size() > kMostRuns - runs_;
      batch.resize(std::min(batch.size(), kMostRuns - runs_));
      run_batch(batch, depth, promising);
    }
  }

  FirmwareArguments worst_arguments() const {
    return worst_presses_.empty() ? firmware_.arguments : arguments_for(worst_presses_);
  }

  std::string account() const {
    if (controls_.empty()) return "--explore found nothing to press: the program read no key and no button.";
    const auto keys = static_cast<std::size_t>(std::ranges::count(controls_, true, &Control::is_key));
    std::string text = fmt::format("--explore pressed {} and {}, in {} of up to {} presses{}. ", counted(keys, "key"),
                                   counted(controls_.size() - keys, "button"), counted(runs_, "run"), kMostPresses,
                                   was_cut_short_ ? ", which is its limit" : "");
    if (worst_presses_.empty()) return text + "None was worse than this run, which has no press.";
    const FirmwareArguments worst = worst_arguments();
    text += "This is the worst; to repeat it, give:";
    for (const std::string& press : worst.press) text += " --press " + quoted_for_shell(press);
    for (const std::string& input : worst.inputs) text += " --input " + quoted_for_shell(input);
    return text + " --for " + worst.duration;
  }

 private:
  void add_buttons(const std::map<int, bool>& buttons) {
    for (const auto& [pin, level] : buttons) {
      const std::string name = fmt::format("{}={:d}", firmware_.program->mcu->pinout().names[pin], level);
      if (std::ranges::count(controls_, name, &Control::name) == 0) controls_.push_back({false, name});
    }
  }

  FirmwareArguments arguments_for(const Presses& presses) const {
    FirmwareArguments arguments = firmware_.arguments;
    Time time = first_press_;
    for (const Control& control : presses) {
      (control.is_key ? arguments.press : arguments.inputs)
          .push_back(
              fmt::format("{}@{}..{}", control.name, in_milliseconds(time), in_milliseconds(time + press_duration_)));
      time += 2 * press_duration_;
    }
    arguments.duration = in_milliseconds(std::max(time + press_duration_, least_duration_));
    return arguments;
  }

  void run_batch(const std::vector<Presses>& batch, std::size_t depth, std::vector<Presses>& promising) {
    const std::size_t at_a_time = 4 * processor_count();
    Progress progress(fmt::format("Exploring, {} deep", counted(depth, "key")));
    for (std::size_t first = 0; first < batch.size(); first += at_a_time) {
      progress.show(static_cast<double>(first) / static_cast<double>(batch.size()));
      const auto work = [&](std::size_t at) {
        return pack(try_firmware(with_arguments(firmware_, arguments_for(batch[first + at]))));
      };
      std::size_t at = first;
      for (const ProcessResult& run :
           run_in_parallel(std::min(at_a_time, batch.size() - first), "", static_cast<int>(processor_count()), work)) {
        if (run.exit_code != 0) refuse("a run of --explore ended with code {}. {}", run.exit_code, trim(run.errors));
        if (take(batch[at], unpack(run.output))) promising.push_back(batch[at]);
        ++at;
      }
    }
  }

  /// Returns whether the run reached new places.
  bool take(const Presses& presses, const Outcome& outcome) {
    ++runs_;
    const auto before = std::pair(results_.coverage.ran.size(), broken_.size());
    results_.coverage.add(outcome.coverage);
    broken_.insert(outcome.broken.begin(), outcome.broken.end());
    add_buttons(outcome.buttons);
    if (std::pair(results_.coverage.ran.size(), broken_.size()) != before)
      results_.runs_with_new_results.push_back(arguments_for(presses));
    if (outcome.severity() > worst_.severity()) {
      worst_ = outcome;
      worst_presses_ = presses;
    }
    return results_.coverage.ran.size() > before.first;
  }

  const Firmware& firmware_;
  TrialResults& results_;
  Outcome worst_;
  Presses worst_presses_;
  Time least_duration_;
  Time first_press_ = 0;
  Time press_duration_ = 0;
  std::vector<Control> controls_;
  std::set<std::string> broken_;
  std::size_t runs_ = 0;
  bool was_cut_short_ = false;
};

}  // namespace

void explore(Firmware& firmware, TrialResults& results) {
  if (firmware.arguments.live) refuse("--explore presses the keys itself, and cannot be combined with --live");
  const TrialSummary plain = try_firmware(firmware);
  if (!plain.was_judged) return;
  Explorer explorer(firmware, plain, results);
  results.runs_with_new_results.push_back(firmware.arguments);
  explorer.search();
  results.explored = explorer.account();
  firmware = with_arguments(firmware, explorer.worst_arguments());
}

}  // namespace vfdsim
