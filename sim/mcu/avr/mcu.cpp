#include "sim/mcu/avr/mcu.h"

#include <fmt/format.h>

#include <cstring>

#include "sim/mcu/avr/peripherals/eeprom.h"
#include "sim/mcu/avr/peripherals/gaps.h"
#include "sim/mcu/avr/serial/empty_i2c_bus.h"
#include "sim/mcu/avr/serial/usart.h"
#include "sim/mcu/avr/serial/usb_serial.h"
#include "sim/mcu/avr/spec/arduino_boards.h"
#include "sim/mcu/avr/timers/timer.h"
#include "sim/mcu/firmware_rules.h"

namespace vfdsim::avr {

Mcu::Mcu(const McuType& type, const RegisterMap& map, const Firmware& firmware, const CallGraph& graph,
         SiteTable& sites, std::int64_t hertz, bool is_arduino, Surroundings& surroundings)
    : spec_(*type.spec),
      firmware_(firmware),
      cpu_(map.cpu, firmware, io_),
      idle_loops_(cpu_, io_, map.cpu.ram_end),
      outside_(surroundings, sites, cpu_, io_, hertz),
      ports_(io_, outside_, type, map),
      pin_interrupts_(io_, outside_, ports_, spec_.family),
      watchdog_(io_, outside_, map.watchdog, is_arduino),
      console_(outside_) {
  const auto watch = [this](Marker marker, int times) {
    cpu_.set_breakpoint(static_cast<std::uint32_t>(marker), times,
                        [this, marker] { visits_[marker].add(outside_.clock().edge(cpu_.now())); });
  };
  for (const CallGraph::Loop& loop : graph.loops) watch(loop.start, 2);
  for (const CallGraph::Step& step : graph.steps) watch(step.marker, 1);
  if (map.spi) spi_.emplace(io_, outside_, ports_, *map.spi, spec_.spi);
  for (const TimerSpec& timer : timer_specs(spec_.family))
    others_.push_back(std::make_unique<Timer>(io_, outside_, ports_, timer));
  for (std::size_t at = 0; at < map.usarts.size(); ++at) {
    others_.push_back(std::make_unique<Usart>(io_, outside_, ports_, map.usarts[at], spec_.usarts.at(at),
                                              at == 0 ? &console_ : nullptr));
  }
  if (spec_.family == Family::kAtmega32u4) others_.push_back(std::make_unique<UsbSerial>(io_, outside_, console_));
  if (map.twi) others_.push_back(std::make_unique<EmptyI2cBus>(io_, outside_, *map.twi));
  if (map.adc) others_.push_back(std::make_unique<BlindAdc>(io_, outside_, *map.adc));
  others_.push_back(std::make_unique<Eeprom>(io_, outside_, map.eeprom, firmware, spec_.is_old()));
  others_.push_back(std::make_unique<Gaps>(io_, outside_, spec_));
}

void Mcu::reset() {
  io_.reset(spec_.ram_start);
  cpu_.reset();
  state_ = State::kRunning;
}

void Mcu::run_until(Time time) {
  if (state_ == State::kUnpowered) reset();
  const Cycle limit = outside_.clock().cycle_at(time);
  while (cpu_.now() < limit) step(limit);
}

void Mcu::step(Cycle limit) {
  Cpu::Event event = Cpu::Event::kNone;
  if (state_ == State::kRunning) {
    event = idle_loops_.run(limit);
  } else {
    wait(limit);
  }
  io_.advance(cpu_.now());
  follow(event);
  if (watchdog_.has_expired() && state_ != State::kStopped) {
    outside_.raise_mishap(kFirmwareReset, fmt::format("the watchdog reset the MCU, which was at {}", position()));
    reset();
  }
  if (state_ == State::kAsleep || (state_ == State::kRunning && cpu_.takes_interrupts())) {
    if (const IoSpace::Interrupt* interrupt = io_.pending_interrupt()) take_interrupt(*interrupt);
  }
}

void Mcu::follow(Cpu::Event event) {
  switch (event) {
    case Cpu::Event::kNone: return;
    case Cpu::Event::kSleep: return begin_sleep();
    case Cpu::Event::kWatchdogFed: return watchdog_.feed();
    case Cpu::Event::kEndlessLoop: return get_stuck(describe_endless_loop());
    case Cpu::Event::kJumpToZero: return follow_jump_to_zero();
    case Cpu::Event::kMissingPin: return note_missing_pin();
    case Cpu::Event::kMadeUp: return give_made_up_value();
    case Cpu::Event::kFault: return crash(fmt::format("the firmware crashed at {}: it {}", position(), cpu_.fault()));
  }
}

void Mcu::take_interrupt(const IoSpace::Interrupt& interrupt) {
  io_.set_clocks(Clocks::kAll);
  entered_vector_ = interrupt.vector;
  if (interrupt.on_entry) interrupt.on_entry();
  cpu_.enter_interrupt(entered_vector_, std::exchange(state_, State::kRunning) == State::kAsleep);
  entered_at_ = cpu_.now();
  io_.advance(entered_at_);
  if (!cpu_.fault().empty()) follow(Cpu::Event::kFault);
}

/// avr-libc's vector for a missing handler jumps to a jump to 0.
void Mcu::follow_jump_to_zero() {
  constexpr Cycle kTwoJumps = 6;
  if (entered_vector_ != 0 && cpu_.now() - entered_at_ <= kTwoJumps) {
    return crash(fmt::format("the firmware crashed: interrupt {} has no handler", entered_vector_));
  }
  outside_.raise(kFirmwareReset, fmt::format("the firmware jumped to address 0 from {}, and starts again", position()));
}

void Mcu::begin_sleep() {
  const McuSpec::Control& control = spec_.control;
  if (!io_.is_set(control.sleep_enabled)) return;
  state_ = State::kAsleep;
  if (!io_.is_set(control.sleep_is_idle)) {
    io_.set_clocks(io_.is_set(control.sleep_stops_clocks) ? Clocks::kNone : Clocks::kOnlyAsynchronous);
  }
  if (!cpu_.interrupts_are_on()) get_stuck("the firmware went to sleep for good, with interrupts off");
}

void Mcu::wait(Cycle limit) {
  if (state_ == State::kAsleep && io_.next_due() == kNoCycle) {
    outside_.raise_mishap(kFirmwareStopped, "the firmware went to sleep for good: nothing is left to wake it");
    state_ = State::kStopped;
  }
  cpu_.idle_until(std::min(limit, io_.next_due()));
}

/// avr-libc's exit() is CLI and a jump to itself, in no function.
std::string Mcu::describe_endless_loop() const {
  constexpr std::uint16_t kCli = 0x94F8;
  const std::uint32_t address = cpu_.address();
  const bool follows_cli = address > 0 && cpu_.word_at(address - 1) == kCli;
  std::string loop = fmt::format("the firmware stopped in an endless loop with interrupts off, at {}", position());
  if (!follows_cli || firmware_.function_at(2 * address) != nullptr) return loop;
  return firmware_.functions.empty() ? loop + ", as it does when main() returns"
                                     : "main() returned, or exit() was called";
}

void Mcu::get_stuck(const std::string& how) {
  state_ = watchdog_.will_reset() ? State::kStuck : State::kStopped;
  if (state_ == State::kStopped) outside_.raise(kFirmwareStopped, how);
}

/// The id comes in r22 to r25, and the value goes there.
void Mcu::give_made_up_value() {
  std::uint8_t* const registers = &io_.bytes[22];
  std::int32_t number = 0;
  std::memcpy(&number, registers, sizeof number);
  number = static_cast<std::int32_t>(outside_.board().made_up_value(number, outside_.site()));
  std::memcpy(registers, &number, sizeof number);
}

void Mcu::note_missing_pin() {
  const std::uint32_t pin = cpu_.missing_pin();
  if (std::ranges::count(missing_pins_, pin) > 0) return;
  missing_pins_.push_back(pin);
  std::vector<std::string> options;
  for (const ArduinoBoard& board : arduino_boards()) {
    if (board.find_pin(std::to_string(pin))) options.push_back(fmt::format("--mcu {}", board.name));
  }
  outside_.raise(kMissingPin,
                 fmt::format("this board has no pin {}, so the Arduino core touches some other register; {} has it",
                             pin, fmt::join(options, " or ")));
}

void Mcu::crash(const std::string& message) {
  state_ = State::kStopped;
  if (missing_pins_.empty()) return outside_.raise_mishap(kFirmwareCrash, message);
  Rule rule = kFirmwareCrash;
  rule.fix = kMissingPin.fix;
  outside_.raise(rule,
                 fmt::format("{}, after it had used pin {}, which this board lacks", message, missing_pins_.back()));
}

std::vector<std::string> Mcu::explain_silence() const {
  std::vector<std::string> lines;
  if (spi_ && !spi_->fault().empty()) lines.push_back(spi_->fault());
  if (!has_stopped()) lines.push_back("when the time was up, the CPU was at " + position());
  return lines;
}

}  // namespace vfdsim::avr
