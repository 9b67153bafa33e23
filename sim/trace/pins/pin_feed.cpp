#include "sim/trace/pins/pin_feed.h"

#include <algorithm>
#include <array>

#include "sim/base/text.h"
#include "sim/os/thread.h"
#include "sim/trace/instant_merger.h"
#include "sim/trace/pins/bus_choice.h"
#include "sim/trace/pins/pin_thresholds.h"
#include "sim/trace/pins/serial_inference.h"

namespace vfdsim {
namespace {

constexpr std::size_t kChangesPerRead = 1024;
constexpr std::size_t kInstantsPerBlock = 16384;
constexpr std::size_t kBlocks = 6;

/// Reads the start of the trace, to find its pins in. Unless it `waits`, it stops where a pipe has no more yet.
std::vector<Change> look_ahead(TraceReader& reader, bool waits) {
  std::vector<Change> changes;
  for (std::size_t count = 1; count > 0 && changes.size() < DisplaySearch::kRecordSize;) {
    const std::size_t held = changes.size();
    if (!waits && held > 0 && reader.would_block()) break;
    changes.resize(held + kChangesPerRead);
    count = reader.read(std::span(changes).subspan(held));
    changes.resize(held + count);
  }
  return changes;
}

}  // namespace

struct PinFeed::State {
  struct Block {
    std::unique_ptr<Instant[]> instants =
        std::make_unique_for_overwrite<Instant[]>(kInstantsPerBlock + kChangesPerRead + 1);
    Instant* end = instants.get();
    std::vector<SlowEdge> slow_edges;
    std::vector<OtherDisplay> others;

    std::size_t size() const { return static_cast<std::size_t>(end - instants.get()); }
  };

  void connect(const std::string& trace_name, const PinRequest& request);
  bool fill(Block& block);
  void mark_time(Block& block, Time reached) const;

  PinAssignment assignment;
  TraceFacts facts;
  std::array<Block, kBlocks> blocks;
  std::vector<OtherDisplay> others;

  // Only `fill` touches these until the trace has ended.
  std::unique_ptr<TraceReader> reader;
  std::vector<Change> changes;
  std::span<const Change> unmerged;
  std::optional<InstantMerger> merger;
  std::optional<OtherDisplaySearch> watch;
  std::optional<Instant> latest;  // of those handed over
  bool has_ended = false;

  std::optional<WorkAhead> work;  // last, so that it stops first
};

void PinFeed::State::connect(const std::string& trace_name, const PinRequest& request) {
  const ChannelIndex index(reader->channels());
  Wiring wiring = choose_bus(index, request, trace_name);
  std::vector<Tap> taps;
  std::string seen;
  VoltageTrace* const voltages = reader->voltages();
  const bool is_serial = wiring.bus->is_serial();
  assignment.inferred = is_serial && lacks_required_pin(wiring);
  // A scope's spare channel would add its slow edges to the bus's.
  const bool seeks_others = request.seeks_other_displays && is_serial &&
                            !wiring.pins[wiring.bus->find(PinRole::kSelect)].stated &&
                            (voltages == nullptr || assignment.inferred);
  if (assignment.inferred || seeks_others) taps = wires_to_watch(index, wiring);
  const auto has_spare_wire = [&] {
    return std::ranges::any_of(taps, [&](Tap tap) { return !wiring.uses(index, tap); });
  };
  const bool looks_ahead = assignment.inferred ? !taps.empty() : wiring.has_loose_fit && has_spare_wire();
  if (looks_ahead) {
    reader->select(taps);
    changes = look_ahead(*reader, assignment.inferred);
    if (assignment.inferred) {
      seen = infer_serial_pins(index, taps, changes, request.sense_of, wiring);
    } else {
      assignment.inferred = correct_select(index, taps, changes, request.sense_of, wiring);
    }
  }
  require_complete(wiring, index, trace_name, seen + list_warnings(reader->facts()));

  assignment.bus = wiring.bus;
  assignment.hints = wiring.hints;
  std::vector<std::uint64_t> pins_of_tap;
  std::uint64_t inverted_pins = 0;
  PinLevels initial_levels;
  for (std::size_t pin = 0; pin < wiring.pins.size(); ++pin) {
    const std::optional<Tap>& tap = wiring.pins[pin].tap;
    assignment.channels.push_back(tap ? wiring.channel_name(index, pin) : "");
    initial_levels.set(static_cast<int>(pin), tap ? Logic::kX : wiring.bus->pins[pin].when_absent);
    if (!tap) continue;
    const auto place = static_cast<std::size_t>(std::ranges::find(taps, index.canonical(*tap)) - taps.begin());
    if (place == taps.size()) taps.push_back(index.canonical(*tap));
    pins_of_tap.resize(taps.size());
    pins_of_tap[place] |= std::uint64_t{3} << (2 * pin);
    if (wiring.pins[pin].inverted) inverted_pins |= std::uint64_t{3} << (2 * pin);
  }
  if (voltages != nullptr) {
    assignment.slow_edges = std::make_shared<SlowEdges>();
    voltages->select_anew(taps, choose_thresholds(*voltages, taps, wiring, request, assignment));
  } else if (!looks_ahead) {
    reader->select(taps);
  }
  if (voltages != nullptr || !looks_ahead) {
    changes.resize(kChangesPerRead);
    changes.resize(reader->read(changes));  // only now is the start known
  }
  facts = reader->facts();
  const Time start = changes.empty() ? facts.start : std::min(facts.start, changes.front().time);
  merger.emplace(std::move(pins_of_tap), initial_levels, start, inverted_pins);
  unmerged = changes;
  if (seeks_others && has_spare_wire()) watch.emplace(index, taps, wiring, request.sense_of, start);
}

bool PinFeed::State::fill(Block& block) {
  block.end = block.instants.get();
  while (!has_ended && block.size() < kInstantsPerBlock) {
    throw_if_cancelled();
    if (unmerged.empty()) {
      if (reader->would_block()) {
        if (reader->facts().end > merger->latest_time()) block.end = merger->close_instant(block.end);
        mark_time(block, reader->facts().end);
        if (block.size() > 0) break;
      }
      changes.resize(kChangesPerRead);
      unmerged = std::span(changes).first(reader->read(changes));
      has_ended = unmerged.empty();
    }
    const std::span some = unmerged.first(std::min(kChangesPerRead, unmerged.size()));
    unmerged = unmerged.subspan(some.size());
    block.end = has_ended ? merger->close_instant(block.end) : merger->add(some, block.end);
    if (!watch) continue;
    watch->add(some);
    if (has_ended) watch->finish();
    if (has_ended || watch->instants_waiting() < kInstantsPerBlock) continue;
    mark_time(block, merger->latest_time());
    if (block.size() > 0) break;
  }
  if (block.size() == 0) return false;
  latest = block.end[-1];
  if (watch) block.others = watch->take();
  block.slow_edges.clear();
  if (VoltageTrace* const voltages = reader->voltages()) voltages->take_slow_edges(block.slow_edges);
  return true;
}

// Adds an instant that changes nothing, to show how far the trace has come. It lies at least a sample from its
// neighbours, which would otherwise suggest a higher sample rate.
void PinFeed::State::mark_time(Block& block, Time reached) const {
  const std::optional<Instant> last = block.size() > 0 ? block.end[-1] : latest;
  const Time distance = std::max<Time>(reader->facts().sample_period, 1);
  if (!last || reached - last->time < 2 * distance) return;
  *block.end++ = {reached - distance, last->pins, last->in_gap};
}

std::string list_warnings(const TraceFacts& facts) {
  std::string text;
  for (const TraceWarning& warning : facts.warnings) text += "\n  " + printable(warning.message);
  return text;
}

PinMap PinAssignment::entries() const {
  PinMap map;
  for (std::size_t pin = 0; pin < channels.size(); ++pin) {
    if (!channels[pin].empty()) map.emplace_back(bus->pins[pin].name, channels[pin]);
  }
  return map;
}

PinFeed::PinFeed(std::unique_ptr<TraceReader> reader, const std::string& trace_name, const PinRequest& request)
    : state_(std::make_unique<State>()) {
  state_->reader = std::move(reader);
  state_->connect(trace_name, request);
  state_->work.emplace(kBlocks, [&state = *state_](std::size_t slot) { return state.fill(state.blocks[slot]); });
}

PinFeed::~PinFeed() = default;

const PinAssignment& PinFeed::assignment() const { return state_->assignment; }

const TraceFacts& PinFeed::facts() const { return state_->facts; }

std::span<const OtherDisplay> PinFeed::others() const { return state_->others; }

std::span<const Instant> PinFeed::next() {
  State& state = *state_;
  const std::optional<std::size_t> slot = state.work->next();
  if (!slot) {
    state.facts = state.reader->facts();
    if (state.watch) state.others = state.watch->take();
    return {};
  }
  State::Block& block = state.blocks[*slot];
  state.others = std::move(block.others);
  if (state.assignment.slow_edges) state.assignment.slow_edges->add(block.slow_edges);
  return {block.instants.get(), block.end};
}

}  // namespace vfdsim
