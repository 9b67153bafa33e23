#include "testbenches/firmware/firmware_feed.h"

#include <fmt/format.h>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/mcu/built_program.h"
#include "sim/mcu/firmware_rules.h"

namespace vfdsim {
namespace {

constexpr Time kRunStep = 10 * kMillisecond;
constexpr Time kTimeToCloseFrame = 100 * kMillisecond;
constexpr Time kLongestPauseInFrame = kSecond;
constexpr std::uint64_t kMostChangesOfASlowFrame = 2000;
constexpr int kStepsToClose = 1000;
constexpr Time kClosingStep = 10 * kMicrosecond;
/// Beyond so many edges, waiting for text would take this computer too long.
constexpr std::uint64_t kMostChangesOfAWait = 2'000'000;

std::string summarise(const LeftOut& left_out) {
  const std::size_t places = left_out.dropped.size();
  if (places == 0)
    return fmt::format("{}; no code needed {}", left_out.list_missing(left_out.missing.size()),
                       left_out.missing.size() == 1 ? "it" : "them");
  return fmt::format("{}, so code was dropped or given made-up values in {} place{}",
                     left_out.list_missing(left_out.missing.size()), places, places == 1 ? "" : "s");
}

}  // namespace

FirmwareFeed::FirmwareFeed(const BuiltProgram& program, RunSetup setup, DisplayRequest request, const std::string& name)
    : BareBoard(std::move(setup), program.mcu->pinout().names.size()),
      program_(program),
      request_(std::move(request)),
      facts_{.shows_release = true, .host_only = true},
      finder_(program, request_.chip, request_.pins, name),
      record_(program.mcu->pinout().names.size()),
      left_out_(program.left_out) {
  if (std::optional<DisplayFinder::Found> stated = finder_.stated_display()) {
    add_displays({std::move(*stated)});
  } else if (const ReadSpotter::Commands commands = finder_.read_commands(); commands.any()) {
    spotter_.emplace(record_.pins().size(), commands);
  }
  mcu_ = program.mcu->start(*this);
  if (displays_.empty()) find_first_display(name);
  facts_.format = program.mcu->description();
}

void FirmwareFeed::find_first_display(const std::string& name) {
  while (true) {
    run_a_while();
    // Someone may be waiting to press a key.
    if (setup_.is_live && request_.chip != nullptr && !displays_.empty()) break;
    const bool is_due = reached_ >= setup_.duration;
    const bool is_last_chance = is_due && !goes_on();
    if (!is_due && !record_.is_full() && reached_ < next_review_) continue;  // as only a live run does
    review(is_last_chance ? Sense::kSlight : Sense::kLikely);
    if (!displays_.empty()) break;
    if (is_last_chance) {
      stop_mcu();
      if (findings_.has_error() && finder_.search().candidates.empty())
        refuse("{}: it crashed before any bus activity{}", name, findings_.format_last_words(program_, console()));
      std::vector<std::int64_t> ids;
      std::ranges::transform(made_up(), std::back_inserter(ids), &MadeUp::id);
      throw NoDisplayError(name + ": " + finder_.explain_absence(record_, describe_run()), ids);
    }
    if (is_due) setup_.duration += kSecond;
    make_room();
  }
  if (finder_.is_chip_certain()) return;
  const ChipSpec& answered = chip();
  finder_.settle_chip(record_);
  const BenchSetup bench = request_.setup_for(chip(), assignment());
  const bool answers_alike =
      chip().keys.strobes > 0 && answered.keys.strobes > 0 && bench.presses.empty() && bench.switches.empty();
  if (&chip() != &answered && !answers_alike) {
    refuse("{}: the firmware reads the chip before its traffic shows that it is the {}; pass --chip {}", name,
           chip().name, chip().name);
  }
}

void FirmwareFeed::run_a_while() {
  while (reached_ < setup_.duration && !record_.is_full()) {
    const bool may_skip = mcu_->has_stopped() && !(setup_.is_live && !displays_.empty());
    reached_ = may_skip ? setup_.duration : std::min(reached_ + kRunStep, setup_.duration);
    mcu_->run_until(reached_);
    if (setup_.on_progress) setup_.on_progress(reached_, setup_.duration);
    if (setup_.is_live) return;
  }
}

bool FirmwareFeed::goes_on() {
  if (mcu_->has_stopped() || setup_.duration >= kLongestAutomaticRun || record_.all_changes() >= kMostChangesOfAWait)
    return false;
  if (setup_.goes_on_until_shown && !(has_shown_ && has_shown_())) return true;
  const bool has_more = setup_.goes_on_until_loop && display_code().has_more_to_run();
  waited_for_loop_ = waited_for_loop_ || has_more;
  return has_more;
}

DisplayCode FirmwareFeed::display_code() const {
  std::vector<Site> sites;
  for (const Display& display : displays_) {
    for (const auto& [site, kinds] : display.nets.edges().kinds_by_site()) sites.push_back(site);
  }
  return {program_, sites, mcu_ ? mcu_->visits() : last_visits_};
}

void FirmwareFeed::stop_mcu() {
  is_still_running_ = !mcu_->has_stopped();
  silence_hints_ = mcu_->explain_silence();
  last_visits_ = mcu_->visits();
  mcu_.reset();
}

void FirmwareFeed::review(Sense::Level least) {
  next_review_ = reached_ + kSecond;
  watch_resets();
  add_displays(finder_.review(record_, least));
}

void FirmwareFeed::watch_resets() {
  const std::span news = std::span(record_.events()).subspan(events_reviewed_);
  for (Display& display : displays_) {
    if (!display.reset) continue;
    for (const PinEvent& event : news) display.reset->see(event);
    if (display.reset->holds()) continue;
    display.nets.release_reset(display.reset->pin());
    display.reset.reset();
  }
  events_reviewed_ = record_.events().size();
}

void FirmwareFeed::make_room() {
  if (!record_.is_full()) return;
  if (finder_.is_looking()) {
    record_.thin_out(finder_.search());
  } else {
    record_.clear();
  }
  events_taken_ = events_reviewed_ = record_.events().size();
}

void FirmwareFeed::add_displays(std::vector<DisplayFinder::Found> found) {
  if (found.empty()) return;
  watch_resets();
  catch_up();
  for (DisplayFinder::Found& one : found) {
    BenchSetup bench = request_.setup_for(chip(), one.connections.assignment);
    bench.conditions.host_only = true;
    for (const PinInput& input : setup_.inputs) {
      if (std::ranges::count(one.connections.wires, input.pin, &Connections::Wire::mcu_pin) > 0)
        refuse("--input: pin {} is wired to the chip; for its keys use --press",
               program_.mcu->pinout().names[input.pin]);
    }
    displays_.push_back(
        {{std::move(one.connections), program_.mcu->pinout(), bench, one.seeks_answer_pin}, one.reset, one.doubts});
    for (const PinEvent& event : record_.events()) displays_.back().nets.take(event);
  }
}

void FirmwareFeed::catch_up() {
  const std::vector<PinEvent>& events = record_.events();
  for (Display& display : displays_) {
    for (std::size_t at = events_taken_; at < events.size(); ++at) {
      if (!is_overdue_ || display.nets.is_in_frame()) display.nets.take(events[at]);
    }
  }
  events_taken_ = events.size();
}

/// Where the run ends is the user's choice, and no fault of the firmware's, so a frame under way may finish.
void FirmwareFeed::end_run() {
  is_overdue_ = true;
  const auto is_in_frame = [](const Display& display) { return display.nets.is_in_frame(); };
  const auto last_edge = [this] {
    Time last = reached_;
    for (const Display& display : displays_) last = std::max(last, display.nets.edges().latest(kForever).time);
    return last;
  };
  // A slow frame gets as long as it keeps moving. One that never ends is cut off by its number of edges.
  const std::uint64_t last_change = record_.all_changes() + kMostChangesOfASlowFrame;
  for (Time reached = reached_; std::ranges::any_of(displays_, is_in_frame) && !mcu_->has_stopped();) {
    const bool keeps_moving = record_.all_changes() < last_change && reached < last_edge() + kLongestPauseInFrame;
    if (reached >= reached_ + kTimeToCloseFrame && !keeps_moving) break;
    reached += std::max(kClosingStep, (reached - reached_) / kStepsToClose);
    mcu_->run_until(reached);
    catch_up();
  }
  stop_mcu();
  facts_.format = program_.mcu->description();
  facts_.end = reached_;
  for (Display& display : displays_) {
    display.nets.close_sampling();
    facts_.end = std::max(facts_.end, display.nets.edges().latest(kForever).time);
  }
}

std::span<const Instant> FirmwareFeed::next() {
  for (Display& display : displays_) prune_edges(display);
  const PinLevels levels = instants_.empty() ? PinLevels{} : instants_.back().pins;
  // The judges must have seen all so far before it is asked what they show.
  if (!has_ended() && handed_over_ == reached_) {
    if (reached_ >= setup_.duration && goes_on()) setup_.duration += kSecond;
    make_room();
    if (reached_ >= setup_.duration) {
      end_run();
    } else {
      run_a_while();
      if (!setup_.is_live || record_.is_full() || reached_ >= std::min(next_review_, setup_.duration))
        review(Sense::kLightsUp);
    }
  }
  catch_up();
  handed_over_ = has_ended() ? facts_.end + 1 : reached_;
  instants_ = displays_.front().nets.take_instants_before(handed_over_);
  if (!has_ended() && (instants_.empty() || instants_.back().time < handed_over_ - 1))
    instants_.push_back({handed_over_ - 1, instants_.empty() ? levels : instants_.back().pins, false});
  others_.clear();
  for (std::size_t other = 1; other < displays_.size(); ++other) {
    DisplayNets& nets = displays_[other].nets;
    others_.push_back({nets.assignment(), nets.take_instants_before(handed_over_)});
  }
  return instants_;
}

void FirmwareFeed::attach(std::size_t display, const Probe& judge, std::function<bool()> has_shown) {
  displays_[display].judge = &judge;
  if (display == 0) has_shown_ = std::move(has_shown);
}

void FirmwareFeed::prune_edges(Display& display) {
  if (display.judge == nullptr || !display.nets.edges().is_full()) return;
  std::vector<Time> wanted;
  for (const auto& log : {display.judge->findings_so_far(), display.nets.own_findings().findings()}) {
    for (const Finding& finding : log) {
      for (const Occurrence& occurrence : finding.occurrences)
        wanted.insert(wanted.end(), {occurrence.time, occurrence.time - occurrence.measured.value_or(0)});
    }
  }
  std::ranges::sort(wanted);
  display.nets.edges().prune(wanted, handed_over_);
}

bool FirmwareFeed::may_be_wired(int pin) const { return finder_.is_looking() || spotter_ || is_wired(pin); }

bool FirmwareFeed::is_wired(int pin) const {
  return std::ranges::any_of(displays_, [pin](const Display& display) { return display.nets.is_wired(pin); });
}

void FirmwareFeed::drive(Time time, std::span<const PinDrive> changes, const Cause& cause) {
  for (const PinDrive& change : over_joins(changes)) {
    if (record_.count(change) && may_be_wired(change.pin)) record_.add(time, change, cause);
    if (spotter_) spotter_->see(change.pin, counts_as_low(change.drive));
    if (setup_.on_pin_change) setup_.on_pin_change(time, change, cause.site);
  }
}

std::optional<bool> FirmwareFeed::level_before(int pin, Time time, Reading reading, Site site) {
  if (reading == Reading::kTested) first_reads_.try_emplace(pin, time);
  if (const std::optional<bool> held = held_level(pin, time)) return held;
  // A pin that only came with its port can be the answer's if it is a data pin that was let go.
  const bool is_wanted = spotter_ && (reading != Reading::kIncidental || record_.pins()[pin].was_output);
  if (const std::optional<int> select = is_wanted && !is_overdue_ ? spotter_->spot() : std::nullopt)
    add_displays(finder_.review(record_, {*select, pin}));
  if (spotter_ || carries_answer(pin)) catch_up();
  std::optional<bool> level;
  for (Display& display : displays_) {
    DisplayNets& nets = display.nets;
    if (is_wanted && (reading != Reading::kIncidental || pin == nets.mcu_pin(PinRole::kData))) {
      nets.offer_answer_pin(
          pin, reading == Reading::kTested && spotter_->was_read_outside_frames(pin, nets.mcu_pin(PinRole::kSelect)));
    }
    const std::optional<bool> sampled = nets.sample(pin, time, site);
    if (sampled && (!level || nets.is_selected())) level = sampled;
  }
  if (is_wanted) spotter_->note_read(pin);
  return level;
}

std::map<int, bool> FirmwareFeed::buttons() const {
  std::map<int, bool> buttons;
  for (const auto& [pin, time] : first_reads_) {
    if (!is_wired(pin)) buttons[pin] = record_.pins()[pin].drive != Drive::kPulledUp;
  }
  return buttons;
}

Time FirmwareFeed::reads_inputs_from() const {
  Time latest = 0;
  for (const auto& [pin, time] : first_reads_) latest = std::max(latest, time);
  return latest;
}

bool FirmwareFeed::keeps_level(int pin, Time time) const {
  const bool may_be_of_the_bus =
      record_.pins()[pin].was_output || carries_answer(pin) || (spotter_ && !spotter_->is_only_polled(pin));
  return !may_be_of_the_bus && BareBoard::keeps_level(pin, time);
}

bool FirmwareFeed::carries_answer(int pin) const {
  return std::ranges::any_of(displays_, [&](const Display& display) { return display.nets.carries_answer(pin); });
}

void FirmwareFeed::raise(const Rule& rule, Time time, const std::string& message, Site site) {
  if (rule.name == kLeftOut.name) return left_out_.take_note(message, program_.line_of(site).value_or(SourceLine{}));
  // Every name from a missing module has a made-up value, so a name that Python lacks is the program's own mistake.
  const bool is_own_fault = message.starts_with("NameError") || message.starts_with("SyntaxError");
  if (rule.name != kFirmwareCrash.name || left_out_.dropped.empty() || is_own_fault)
    return findings_.raise(rule, time, message, site);
  Rule stalled = kFirmwareStalled;
  stalled.fix = "give the missing libraries with --lib";
  findings_.raise(stalled, time, message + "; that may be only because code was left out", site);
}

std::vector<AdvisedFinding> FirmwareFeed::findings(std::size_t display) const {
  std::vector<AdvisedFinding> findings = nets(display).own_findings().findings();
  if (display > 0) return findings;
  findings.insert(findings.begin(), findings_.findings().begin(), findings_.findings().end());
  if (const LeftOut& left_out = left_out_; !left_out.missing.empty()) {
    findings.push_back({{std::string(kLeftOut.name), kLeftOut.severity, 1, "", {{0, summarise(left_out)}}},
                        {{std::string(kLeftOut.fix)}}});
  }
  if (const std::string& map = finder_.better_map(); !map.empty()) {
    const Occurrence seen{0, "the given pins do not behave as a bus; the traffic fits --map " + map};
    findings.push_back({{std::string(kWrongMap.name), kWrongMap.severity, 1, "", {seen}},
                        {{"use --map " + map + ", or mend the firmware's pin numbers"}}});
  }
  return findings;
}

std::vector<Doubt> FirmwareFeed::doubts(std::size_t display) const {
  std::vector<Doubt> doubts = program_.doubts;
  doubts.insert(doubts.end(), displays_[display].doubts.begin(), displays_[display].doubts.end());
  for (Doubt& doubt : doubts) {
    if (doubt.place) doubt.place = program_.shown(*doubt.place);
  }
  for (const FirmwareFindings* log : {&findings_, &nets(display).own_findings()})
    std::ranges::copy(log->doubts(program_), std::back_inserter(doubts));
  return doubts;
}

Site FirmwareFeed::site_of(std::size_t display, std::string_view rule, Time time) const {
  for (const FirmwareFindings* log : {&findings_, &nets(display).own_findings()}) {
    if (const Site site = log->site_of(rule, time); site != kNoSite) return site;
  }
  const bool is_about_the_end = rule == kFirmwareCrash.name || rule == kFirmwareStopped.name;
  const EdgeLog::Edge& edge = nets(display).edges().latest(time);
  return edge.time == time && !is_about_the_end ? edge.cause.site : kNoSite;
}

std::string FirmwareFeed::describe_run() const {
  std::vector<std::string> moved;
  for (std::size_t pin = 0; pin < record_.pins().size(); ++pin) {
    if (const std::uint64_t count = record_.pins()[pin].changes; count > 0)
      moved.push_back(fmt::format("{} ({})", program_.mcu->pinout().names[pin], count));
  }
  std::string text = findings_.format_last_words(program_, console());
  if (const LeftOut& left_out = left_out_; !left_out.dropped.empty()) {
    text += fmt::format(
        "\n  these are missing, and the code that needs them was left out: {}\n  if the display's driver is among "
        "them, give its folder with --lib",
        printable(fmt::format("{}", fmt::join(left_out.missing, ", "))));
  }
  text += moved.empty() ? "\n  no pin changed"
                        : fmt::format("\n  the pins that changed, and how often: {}", fmt::join(moved, ", "));
  if (moved.size() < 3) text += "\n  a pin that is written changes only once it has been made an output, as by pinMode";
  for (const std::string& line : silence_hints_) text += "\n  " + line;
  if (is_still_running_)
    text += fmt::format("\n  it is still running after {}; a longer --for may help", format_time(reached_));
  if (!program_.found.empty()) text += "\n  what ran is " + printable(program_.found);
  return text;
}

std::string FirmwareFeed::explain_silence() const {
  std::string text = fmt::format("in {} the firmware never {} the chip while it was selected", format_time(facts_.end),
                                 assignment().bus->is_serial() ? "clocked" : "strobed");
  if (const auto idle = nets(0).idle_pins(); !idle.empty())
    text += fmt::format("\n  never toggled: {}", fmt::join(idle, ", "));
  const std::string& better = finder_.better_map();
  return text + describe_run() +
         (better.empty() ? "\n  check --map and --mcu" : "\n  the traffic fits --map " + better);
}

}  // namespace vfdsim
