#include "testbenches/bench/trace_host.h"

#include "sim/base/error.h"
#include "sim/base/units.h"
#include "testbenches/stimulus/stimulus.h"

namespace vfdsim {
namespace {

bool is_stopped() { return sc_core::sc_get_status() == sc_core::SC_STOPPED; }

void settle_instant() {
  while (!is_stopped() && sc_core::sc_pending_activity_at_current_time()) sc_core::sc_start(sc_core::SC_ZERO_TIME);
}

}  // namespace

OpenOptions with_stimuli(OpenOptions options) {
  options.script = {looks_like_stimulus,
                    [on_progress = options.on_progress](const std::string& name, const std::string& text) {
                      return open_stimulus(name, text, on_progress);
                    }};
  return options;
}

std::unique_ptr<TraceReader> open_trace_or_stimulus(const std::string& path, const OpenOptions& options) {
  return open_trace(path, with_stimuli(options));
}

TraceHost::TraceHost(const sc_core::sc_module_name& name, std::shared_ptr<Feed> feed, const std::string& trace_name)
    : sc_module(name), feed_(std::move(feed)), instants_(feed_->next()), facts_(feed_->facts()) {
  if (instants_.empty()) refuse("{}: no bus activity: the trace holds no values", trace_name);
  facts_.start = instants_.front().time;
  SC_METHOD(play);
  sensitive << next_instant_;
}

TraceHost::TraceHost(const sc_core::sc_module_name& name, std::unique_ptr<TraceReader> reader,
                     const std::string& trace_name, const PinRequest& request)
    : TraceHost(name, std::make_shared<PinFeed>(std::move(reader), trace_name, request), trace_name) {}

void TraceHost::attach(Chip& chip, Wires::Kind wires) {
  Conditions& conditions = socket_of(chip).conditions();
  adopt_facts(conditions, facts_);
  conditions.strictness.slow_edges = pins().slow_edges;
  wires_.emplace(chip, pins(), wires);
  chip_ = &chip;
}

void TraceHost::hand_others_to(std::function<void(std::span<const OtherDisplay>)> take) {
  take_others_ = std::move(take);
  take_others_(feed_->others());
}

bool TraceHost::run_until(Time time) {
  horizon_ = time;
  if (!sc_core::sc_start_of_simulation_invoked()) sc_core::sc_start(sc_core::SC_ZERO_TIME);
  settle_instant();
  while (!error_ && !finished_ && !is_stopped() && trace_time() < time) {
    if (time == kForever) {
      sc_core::sc_start();
    } else {
      sc_core::sc_start(to_sc_time(time - trace_time()));
    }
    settle_instant();
  }
  horizon_ = kNever;
  if (error_) std::rethrow_exception(error_);
  return trace_time() >= time;
}

void TraceHost::run_on(Time time) const {
  if (time <= trace_time()) return;
  sc_core::sc_start(to_sc_time(time - trace_time()));
  settle_instant();
}

void TraceHost::play() {
  if (instants_.empty()) {
    finished_ = true;
    // A user's own sc_start runs for as long as it was told to.
    if (horizon_ != kNever) sc_core::sc_pause();
    return;
  }
  const Time now = instants_.front().time;
  run_ahead();
  if (!instants_.empty() && instants_.front().time == now) {
    follow_gap();
    wires_->write(instants_.front().pins);
    pass(1);
  }
  const Time next = instants_.empty() ? std::max(facts_.end, latest_instant_) : instants_.front().time;
  next_instant_.notify(to_sc_time(next - now));
}

/// Hands over every instant before the next time at which another process, or the program, may look at the chip.
void TraceHost::run_ahead() {
  Socket& socket = socket_of(*chip_);
  // The first instant goes by the wires, since the chip reads them as it begins.
  if (latest_instant_ == kNever || horizon_ == kNever || !socket.can_run_ahead()) return;
  const Time now = instants_.front().time;
  Time end = horizon_;
  if (sc_core::sc_pending_activity())
    end = std::min(end, now + static_cast<Time>(sc_core::sc_time_to_pending_activity().value()));
  while (!instants_.empty() && instants_.front().time < end) {
    follow_gap();
    const auto stop =
        std::ranges::find_if(instants_, [&](const Instant& one) { return one.time >= end || one.in_gap != in_gap_; });
    const auto count = static_cast<std::size_t>(stop - instants_.begin());
    socket.run_ahead(instants_.first(count));
    pass(count);
  }
}

void TraceHost::follow_gap() {
  if (instants_.front().in_gap == in_gap_) return;
  in_gap_ = !in_gap_;
  socket_of(*chip_).set_gap(instants_.front().time, in_gap_);
}

void TraceHost::pass(std::size_t count) {
  for (const Instant& instant : instants_.first(count)) {
    if (latest_instant_ != kNever) closest_instants_ = std::min(closest_instants_, instant.time - latest_instant_);
    latest_instant_ = instant.time;
  }
  instants_ = instants_.subspan(count);
  if (instants_.empty()) refill();
}

void TraceHost::refill() {
  try {
    instants_ = feed_->next();
    if (take_others_) take_others_(feed_->others());
  } catch (const InputError&) {
    if (!keeps_errors_) throw;
    error_ = std::current_exception();
    return;
  }
  if (!instants_.empty()) return;
  facts_.end = feed_->facts().end;
  facts_.warnings = feed_->facts().warnings;
  // A scope's slow edges are put between its samples.
  if (facts_.edge_times == EdgeTimes::kAll && !pins().slow_edges && closest_instants_ < facts_.sample_period / 2) {
    facts_.warnings.push_back(
        {"wrong-sample-rate",
         fmt::format("edges are as little as {} apart, which a sample rate of {} cannot give; check --sample-rate",
                     format_time(closest_instants_), format_frequency(facts_.sample_rate))});
  }
}

}  // namespace vfdsim
