#pragma once

#include <deque>
#include <memory>

#include "sim/base/error.h"
#include "testbenches/firmware/coverage/display_code.h"
#include "testbenches/firmware/search/display_finder.h"
#include "testbenches/firmware/wires/bare_board.h"
#include "testbenches/firmware/wires/display_nets.h"

namespace vfdsim {

/// What is known of the display before the firmware runs.
struct DisplayRequest {
  const ChipSpec* chip = nullptr;  // null where the traffic must tell
  PinRequest pins;
  /// The bench that will judge such a display. Throws InputError.
  std::function<BenchSetup(const ChipSpec& chip, const PinAssignment& pins)> setup_for;
};

/// The firmware ran, and no display was found on its pins.
struct NoDisplayError : InputError {
  NoDisplayError(const std::string& message, std::vector<std::int64_t> ids)
      : InputError(message), made_up(std::move(ids)) {}

  std::vector<std::int64_t> made_up;  // the ids of the values that it asked for
};

/// Runs firmware once, and gives the levels on its displays' pins as a trace would.
///
/// The firmware's edges are buffered. Displays are looked for in the buffer when it is full, when the run ends, and
/// when the firmware first waits for an answer. A display that is found gets the buffered edges, and every later one.
class FirmwareFeed final : public Feed, public BareBoard {
 public:
  static constexpr Time kLongestAutomaticRun = 30 * kSecond;

  /// Runs the program until its first display is found. Throws InputError.
  FirmwareFeed(const BuiltProgram& program, RunSetup setup, DisplayRequest request, const std::string& name);

  const PinAssignment& assignment() const override { return displays_.front().nets.assignment(); }
  const TraceFacts& facts() const override { return facts_; }
  std::span<const Instant> next() override;
  std::span<const OtherDisplay> others() const override { return others_; }

  /// Connects a display's checker, so that the source sites of its findings are kept. `has_shown` tells whether the
  /// display has lit anything yet.
  void attach(std::size_t display, const Probe& judge, std::function<bool()> has_shown);
  /// Ends the run soon, as if its duration were over.
  void cut_short() { setup_.duration = std::min(setup_.duration, reached_); }

  const ChipSpec& chip() const { return *finder_.chip(); }
  const DisplayNets& nets(std::size_t display) const { return displays_[display].nets; }
  /// The code that drives any of the displays, as far as the run has shown it.
  DisplayCode display_code() const;
  /// The code that was left out, by the build or during the run.
  const LeftOut& left_out() const { return left_out_; }
  const FirmwareFindings& own_findings() const { return findings_; }
  /// Those of the firmware and its wires. What concerns no one display goes with the first.
  std::vector<AdvisedFinding> findings(std::size_t display) const;
  /// The doubts about the build and the run. Those about the whole program hold for each of its displays.
  std::vector<Doubt> doubts(std::size_t display) const;
  /// What caused an occurrence of a rule, if the firmware did.
  Site site_of(std::size_t display, std::string_view rule, Time time) const;
  /// How far the firmware has run, which is ahead of the judges.
  Time reached() const { return reached_; }
  bool has_ended() const { return mcu_ == nullptr; }
  /// Whether the run was lengthened because code that drives the display had yet to run.
  bool waited_for_loop() const { return waited_for_loop_; }
  /// Whether a pin of the MCU belongs to any display.
  bool is_wired(int pin) const;
  /// Whether the firmware has read the first display's keys.
  bool reads_keys() const { return chip().keys.strobes > 0 && nets(0).was_read(); }
  /// The inputs that the firmware has tested or watched and that belong to no display, each with the level that presses
  /// it.
  std::map<int, bool> buttons() const;
  /// The time by which the firmware had begun to read every input that it reads.
  Time reads_inputs_from() const;
  /// Whether the firmware was still running when the time was up.
  bool is_still_running() const { return is_still_running_; }
  /// What to check if the first display was never clocked while selected.
  std::string explain_silence() const;

 private:
  struct Display {
    DisplayNets nets;
    std::optional<ResetWatch> reset;
    std::vector<Doubt> doubts;
    const Probe* judge = nullptr;
  };

  void drive(Time time, std::span<const PinDrive> changes, const Cause& cause) override;
  std::optional<bool> level_before(int pin, Time time, Reading reading, Site site) override;
  void watch_pin(int pin, Time time) override { first_reads_.try_emplace(pin, time); }
  bool keeps_level(int pin, Time time) const override;
  bool carries_answer(int pin) const override;
  void raise(const Rule& rule, Time time, const std::string& message, Site site) override;

  bool may_be_wired(int pin) const;
  void find_first_display(const std::string& name);
  /// Runs until the record is full, the time is up, or a live display is due.
  void run_a_while();
  bool goes_on();
  /// Looks for displays in the buffered edges, and accepts those whose traffic makes at least that much sense.
  void review(Sense::Level least);
  void watch_resets();
  void make_room();
  void add_displays(std::vector<DisplayFinder::Found> found);
  void catch_up();
  void end_run();
  void stop_mcu();
  void prune_edges(Display& display);
  std::string describe_run() const;

  const BuiltProgram& program_;
  DisplayRequest request_;
  TraceFacts facts_;
  DisplayFinder finder_;
  PinRecord record_;
  std::optional<ReadSpotter> spotter_;
  FirmwareFindings findings_;
  LeftOut left_out_;
  std::map<Marker, Visits> last_visits_;  // once the run has ended
  std::deque<Display> displays_;
  std::function<bool()> has_shown_;
  std::vector<Instant> instants_;
  std::vector<OtherDisplay> others_;
  std::vector<std::string> silence_hints_;

  Time reached_ = 0;
  Time handed_over_ = 0;
  Time next_review_ = kSecond;  // of a live run
  std::size_t events_taken_ = 0;
  std::size_t events_reviewed_ = 0;
  std::map<int, Time> first_reads_;  // of the pins that the firmware has tested, or given an interrupt
  bool waited_for_loop_ = false;
  bool is_overdue_ = false;
  bool is_still_running_ = false;
  std::unique_ptr<RunningMcu> mcu_;  // last, since it calls on the rest to its very end
};

}  // namespace vfdsim
