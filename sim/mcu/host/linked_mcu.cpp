#include "sim/mcu/host/linked_mcu.h"

#include <fmt/core.h>

#include <cstring>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/check/checker.h"
#include "sim/mcu/firmware_rules.h"

namespace vfdsim::host {
namespace {

static_assert(VFDSIM_LOOP_LENGTH == static_cast<int>(Unknown::kLoop) && VFDSIM_LOOP_LENGTH + 1 == kUnknowns);

constexpr int kByteValues = 256;

/// Takes a struct from the payload's front. Fields beyond the payload's end are 0.
template <typename Head>
Head take_head(std::string_view& payload) {
  Head head{};
  const std::size_t size = std::min(payload.size(), sizeof head);
  std::copy_n(payload.data(), size, reinterpret_cast<char*>(&head));
  payload.remove_prefix(size);
  return head;
}

Unknown unknown_in(const vfdsim_message& message) {
  return static_cast<Unknown>(std::clamp<int>(message.pin, 0, kUnknowns - 1));
}

}  // namespace

LinkedMcu::LinkedMcu(HostProgram& program, std::unique_ptr<Link> link, Surroundings& board)
    : program_(program),
      board_(board),
      link_(std::move(link)),
      pins_(program.pinout().names.size(), board),
      spi_(program.pinout(), pins_, clock_, board),
      costs_(program.costs()) {}

LinkedMcu::~LinkedMcu() {
  board_.print(std::min(clock_.now(), limit_), link_->take_stray_output());
  if (at_end_) raise(*at_end_);
}

void LinkedMcu::run_until(Time time) {
  limit_ = time;
  for (vfdsim_message message{}; !has_stopped_ && (clock_.now() < time || is_in_call_);) {
    if (link_->receive(message)) {
      act(message);
    } else {
      clock_.cause().site = kNoSite;
      crash(link_->explain_end(), "its last calls may be missing from the result");
    }
  }
}

void LinkedMcu::act(const vfdsim_message& message) {
  if (message.operation == VFDSIM_VISIT) return visits_[message.value].add(clock_.now());
  Cause& cause = clock_.cause();
  cause.site = message.site;
  const std::string_view text = link_->payload();
  switch (message.operation) {
    case VFDSIM_DELAY: return delay(message.value);
    case VFDSIM_TICK: tick_of_delay_ = RangedClock::bounded(message.value); return;
    case VFDSIM_LONGER: return clock_.may_be_longer(unknown_in(message), message.value);
    case VFDSIM_LEFT_OUT: ++cause.left_out; return;
    case VFDSIM_MADE_UP: return link_->answer(board_.made_up_value(message.value, cause.site));
    case VFDSIM_CLOCK:
      if (message.value > 0) poll_clock(RangedClock::bounded(message.value));
      return link_->answer(clock_.now());
    case VFDSIM_ALARM: alarm_ = message.value; return;
    case VFDSIM_PEEK: return link_->answer(peek(message.pin, message.value));
    case VFDSIM_WATCH:
      if (pins_.has(message.pin)) board_.watch_pin(message.pin, clock_.now());
      return link_->answer(peek(message.pin, 1));
    case VFDSIM_IDLE: return poll(IdleClock::kLongestStep);
    case VFDSIM_INPUT: return answer_input(message.value);
    case VFDSIM_NEXT_INPUT: {
      const Time next = board_.next_input_change(clock_.now() - 1);
      return link_->answer(next == kForever ? -1 : next);
    }
    case VFDSIM_CPU_CLOCK:
      program_.set_cpu_clock(message.value);
      costs_ = program_.costs();
      return;
    case VFDSIM_CRYSTAL: return clock_.set_crystal_tolerance(message.value);
    case VFDSIM_TASK:
      cause.runner.task = static_cast<std::uint16_t>(message.pin);
      cause.runner.is_interrupt = message.value != 0;
      return;
    case VFDSIM_LOCKS: cause.runner.locks = static_cast<std::uint64_t>(message.value); return;
    case VFDSIM_SPI_RESULT: {
      std::string received = spi_.finish(message.pin);
      received.resize(std::clamp<std::int64_t>(message.value, 0, Link::kLargestPayload));
      return link_->answer(received);
    }
    case VFDSIM_SPI_SEEN: return spi_.note_seen(message.pin, costs_);
    case VFDSIM_SPI: return transfer(text);
    case VFDSIM_LOOP: return count_loop(text);
    case VFDSIM_PRINT: board_.print(clock_.now(), text); return idle_after_print();
    case VFDSIM_SITE: return program_.define_site(message.site, text);
    case VFDSIM_PLATFORM:
      program_.set_platform(text);
      costs_ = program_.costs();
      return;
    case VFDSIM_FIND_PIN: return link_->answer(program_.pinout().find(text).value_or(VFDSIM_NO_PIN));
    case VFDSIM_EXPLAIN: return program_.explain(unknown_in(message), text);
    case VFDSIM_RAISE: return raise({std::string(text), clock_.now(), cause.site});
    case VFDSIM_WARN: return raise({std::string(text), clock_.now(), cause.site, /*may_doubt=*/false});
    case VFDSIM_END:
      raise({std::string(text), clock_.now(), cause.site});
      has_stopped_ = true;
      return spi_.finish_all();
    case VFDSIM_AT_END:
      at_end_.reset();
      if (!text.empty()) at_end_ = {std::string(text), clock_.now(), cause.site};
      return;
    default: return act_on_pin(message);
  }
}

void LinkedMcu::note_work() {
  idle_.note_work(clock_.now());
  is_waiting_on_clock_ = false;
}

void LinkedMcu::pay_for_call(TimeRange cost) {
  pass(cost.least);
  clock_.note_call(cost);
}

void LinkedMcu::delay(Time time) {
  const Time tick = std::exchange(tick_of_delay_, 0);
  if (time <= 0) return poll(IdleClock::kLongestStep);
  pass(time);
  spi_rest_ = std::max<Time>(spi_rest_ - time, 0);
  note_work();
  if (tick == 0) return;
  // How much of the first tick is left is known only as well as the time since the last such wait is.
  const Time first_tick = (time - 1) % tick + 1;
  const Time drift = lag_at_last_tick_ ? clock_.cpu_lag() - *lag_at_last_tick_ : tick;
  clock_.may_be_shorter(Unknown::kSleep, std::min(drift, first_tick));
  if (drift >= first_tick) clock_.may_be_longer(Unknown::kSleep, tick - first_tick);
  clock_.note_assumed(first_tick - std::min(drift, first_tick));
  lag_at_last_tick_ = clock_.cpu_lag();
}

LinkedMcu::LoopFate LinkedMcu::fate_of_loop(Site site) {
  const auto [known, is_new] = loop_fates_.try_emplace(site, LoopFate::kNotTheUsers);
  if (const std::vector<SourceLine> stack = is_new ? program_.stack_of(site) : std::vector<SourceLine>{};
      !stack.empty())
    known->second = program_.loop_has_effect(stack.front()) ? LoopFate::kKept : LoopFate::kMayBeDropped;
  return known->second;
}

void LinkedMcu::count_loop(std::string_view payload) {
  const auto loop = take_head<vfdsim_loop>(payload);
  const LoopFate fate = loop.is_kept != 0 ? LoopFate::kKept : fate_of_loop(clock_.cause().site);
  if (fate == LoopFate::kNotTheUsers) return;
  const Time least = RangedClock::bounded(loop.least);
  pass(least);
  clock_.may_be_longer(Unknown::kLoop, RangedClock::bounded(loop.most) - least);
  if (fate == LoopFate::kKept) return clock_.note_assumed(least);
  clock_.may_be_shorter(Unknown::kLoop, least);
}

/// A poll lets time pass only up to the next interrupt, which may be what the program is waiting for.
void LinkedMcu::poll(Time tick) {
  const Time next = idle_.after_poll(clock_.cause().site, clock_.now(), tick);
  spi_.run_until(alarm_ > clock_.now() ? std::min(next, alarm_) : next);
}

void LinkedMcu::poll_clock(Time tick) {
  const Time before = clock_.now();
  poll(tick);
  const Time step = clock_.now() - before;
  clock_.note_clocked(step);
  if (step == 0 || std::exchange(is_waiting_on_clock_, true)) return;
  // On a real board, the wait may begin anywhere within a tick.
  clock_.may_be_shorter(Unknown::kSleep, std::min(step, tick));
  clock_.may_be_longer(Unknown::kSleep, tick - step);
}

/// Printing takes no time, unless the program does nothing else.
void LinkedMcu::idle_after_print() {
  constexpr int kPrintsOfALoop = 10'000;
  prints_at_one_time_ = last_print_ == clock_.now() ? prints_at_one_time_ + 1 : 0;
  if (prints_at_one_time_ > kPrintsOfALoop) pass(IdleClock::kLongestStep);
  last_print_ = clock_.now();
}

std::int64_t LinkedMcu::peek(int first, std::int64_t count) {
  constexpr std::int64_t kMostPins = 63;
  std::int64_t levels = 0;
  for (int bit = 0; bit < std::min(count, kMostPins) && pins_.has(first + bit); ++bit) {
    if (pins_.read(first + bit, clock_.now(), Reading::kIncidental, clock_.cause().site))
      levels |= std::int64_t{1} << bit;
  }
  return levels;
}

void LinkedMcu::read_pin(int pin, std::int64_t known) {
  const bool exists = pins_.has(pin);
  const int level = exists && pins_.read(pin, clock_.now(), Reading::kTested, clock_.cause().site) ? 1 : 0;
  if (known == 0) return link_->answer(level | (exists ? pins_.promise_for(pin, clock_.now()) : VFDSIM_STAYS));
  if ((known & VFDSIM_READS_HIGH) == level) return;
  refuse(
      "pin {} was polled for so long that it was taken for a button, but it now carries the chip's answer; name every "
      "pin of the chip with --map",
      exists ? program_.pinout().names[pin] : std::to_string(pin));
}

void LinkedMcu::act_on_pin(const vfdsim_message& message) {
  const int pin = message.pin;
  const int operation = message.operation;
  const bool exists = pins_.has(pin);  // the platforms ignore a call on a pin that does not exist
  const Site site = clock_.cause().site;
  if (!std::exchange(is_in_call_, message.joined != 0)) {
    pay_for_call(operation == VFDSIM_STORE ? costs_.store : costs_.pin);
    if (operation == VFDSIM_READ) poll(IdleClock::kLongestStep);
  }
  if (operation == VFDSIM_READ) return read_pin(pin, message.value);
  if (exists) {
    const Drive before = pins_.drive(pin);
    if (operation == VFDSIM_MODE) {
      pins_.set_mode(pin, static_cast<int>(message.value), site);
    } else if (operation == VFDSIM_UNKNOWN_LEVEL) {
      pins_.make_unknown(pin);
    } else {
      pins_.write(pin, message.value == VFDSIM_TOGGLE ? !pins_.latch(pin) : message.value != 0);
    }
    if (pins_.drive(pin) != before) spi_.note_change(pin);
  }
  if (is_in_call_ || !pins_.commit(clock_.now(), clock_.cause())) return;
  spi_rest_ = 0;
  follows_transfer_ = false;
  note_work();
}

/// What an SPI call costs beyond a pin call may lie before its edges or after them, so it is sure to pass only between
/// two transfers.
void LinkedMcu::transfer(std::string_view payload) {
  const auto spi = take_head<vfdsim_spi>(payload);
  constexpr std::uint32_t kLongestSeconds = 3600;
  if (spi.hertz == 0 || spi.bits > 8 * payload.size() || spi.bits / spi.hertz > kLongestSeconds)
    return crash(fmt::format("the SPI cannot run at {} Hz", spi.hertz), "give the SPI its clock rate");
  spi_.finish(spi.clock);
  const bool is_second = follows_transfer_ && spi.bits > 0;  // the first transfer has added the tolerance
  pay_for_call(is_second ? TimeRange{costs_.spi.least, costs_.spi.least}
                         : TimeRange{costs_.pin.least, costs_.spi.most});
  idle_spi_pins(spi, pins_);
  // A clock that first has to reach its idle level stays there for a call.
  if (pins_.commit(clock_.now(), clock_.cause()) && spi.bits > 0) pay_for_call(costs_.pin);
  if (spi.bits == 0) return;
  const Time end = spi_.start(spi, payload, clock_.now() + std::exchange(spi_rest_, 0), costs_);
  follows_transfer_ = spi.is_background == 0;
  if (spi.is_background != 0) return link_->answer(end);
  const std::string received = spi_.finish(spi.clock);
  if (has_rest(spi)) spi_rest_ = half_period(spi.hertz);
  spi_.note_return(spi, costs_);
  note_work();
  link_->answer(received);
}

void LinkedMcu::answer_input(std::int64_t index) {
  const std::string& input = board_.serial_input();
  poll(IdleClock::kLongestStep);
  const bool is_there = index >= 0 && index < std::ssize(input);
  link_->answer(is_there ? (std::ssize(input) - index) * kByteValues + static_cast<unsigned char>(input[index]) : 0);
}

void LinkedMcu::raise(const RawFinding& finding) {
  std::vector<std::string_view> parts = split(finding.text, '\0');
  parts.resize(3);
  const auto* const found = std::ranges::find(kFirmwareRules, parts[0], &Rule::name);
  Rule rule = found != kFirmwareRules.end() ? **found : kUnsimulated;
  if (!parts[2].empty()) rule.fix = parts[2];
  board_.raise(finding.may_doubt ? rule : without_doubt(rule), finding.time, std::string(parts[1]), finding.site);
}

void LinkedMcu::crash(const std::string& cause, std::string_view advice) {
  has_stopped_ = true;
  Rule rule = kFirmwareCrash;
  rule.fix = advice;
  board_.raise(rule, clock_.now(), cause, clock_.cause().site);
}

}  // namespace vfdsim::host
