#include "testbenches/tests/lockstep/random_traffic.h"

#include "models/pt6314/spec.h"
#include "models/roms.h"

namespace vfdsim::lockstep {

RandomTraffic::RandomTraffic(Setup& setup, std::uint64_t seed, Cycle cycles, Watch watch)
    : setup_(setup),
      chip_(*setup.bench.chip),
      bus_(setup.bus()),
      sleeps_(watch != Watch::kAlways),
      ties_keys_(watch == Watch::kInWindowsKeysTied),
      random_(seed),
      timing_(setup),
      script_(setup, [this](Time now, Step step) { return pace(now, step); }) {
  if (chip_.dot_rows > 0) {
    const Font font = load_rom(chip_, setup.bench.chip_setup.rom);
    for (Byte code = 0; code < 256; ++code) {
      if (font.lists(code)) listed_codes_.push_back(code);
    }
  }
  if (sleeps_) setup.windows.clear();
  initialise();
  while (script_.now() < timing_.edge_after(0, cycles)) {
    longest_step_ = (one_in(4) ? 100 : 1500) * kNanosecond;
    for (int count = 1 + below(16); count > 0; --count) {
      if (one_in(50)) noise();
      command();
    }
    if (one_in(sleeps_ ? 20 : 100)) reset();
    if (chip_.keys.inputs > 0) move_contacts();
    idle();
  }
  if (!sleeps_) return;
  // So that even a short run has a window.
  watch_soon();
  script_.wait_until(setup.windows.back().to);
}

Time RandomTraffic::pace(Time now, Step step) {
  if (step == Step::kWriteEdge && one_in(16)) return timing_.edge(timing_.slot_after(now)) + below(3) - 1;
  if (step != Step::kPulse && one_in(4)) return now;
  return one_in(8) ? timing_.edge_after(now) : now + 1 + below(longest_step_);
}

void RandomTraffic::idle() {
  // The model skips whole frames only after some 64 slots on the PT6302, 104 on the PT6315 and 160 on the PT6314.
  const int slots = one_in(sleeps_ ? 3 : 60) ? 300 : one_in(3) ? 40 : 3;
  script_.wait_until(timing_.edge_after(script_.now(), 1 + below(slots * timing_.slot_cycles())) + below(2));
  if (sleeps_ && one_in(2)) watch_soon();
}

/// Either the window or the next write wakes the model.
void RandomTraffic::watch_soon() {
  const Time from = timing_.edge_after(script_.now(), one_in(2) ? -below(100) : below(1000)) + below(2);
  if (!setup_.windows.empty() && from <= setup_.windows.back().to) return;
  setup_.windows.push_back({from, timing_.edge_after(from, 1 + below(30 * timing_.slot_cycles()))});
}

Byte RandomTraffic::character() {
  if (listed_codes_.empty() || one_in(30)) return below(256);
  return one_in(4) ? below(chip_.name == "pt6314" ? 16 : 8) : listed_codes_[below(std::ssize(listed_codes_))];
}

std::vector<Byte> RandomTraffic::with_data(Byte command, int count) {
  std::vector<Byte> bytes{command};
  for (; count > 0; --count) bytes.push_back(character());
  return bytes;
}

/// Fills the RAM, so that little is masked.
void RandomTraffic::initialise() {
  if (chip_.name == "pt6302") {
    for (const auto& bytes : {with_data(0x10, 16), with_data(0x20, 40), with_data(0x30, 16), {0x70}})
      script_.frame(bytes);
  } else if (chip_.name == "pt6314") {
    if (!bus_.is_serial()) script_.resynchronise();
    script_.access(false, 0x40);
    for (int count = 0; count < 64; ++count) script_.access(true, below(256));
    script_.access(false, 0x80);
    for (int count = 0; count < 80; ++count) script_.access(true, character());
    script_.access(false, 0x0C);
  } else {
    script_.frame({0x40});
    script_.frame(with_data(0xC0, chip_.most_grids * chip_.segments / 8));
    script_.frame({0x88 + below(8)});
  }
}

void RandomTraffic::reset() {
  const int reset_pin = bus_.find(PinRole::kReset);
  script_.pulse_low(reset_pin < 0 || one_in(3) ? bus_.find(PinRole::kSupply) : reset_pin);
  timing_.reset_ended(script_.now());
  // What reset leaves, unknown RAM included, is seen only before the next initialisation.
  for (int count = one_in(3) ? 0 : below(40); count > 0; --count) command();
  for (int count = below(3); count > 0; --count) {
    noise();
    idle();
  }
  initialise();
}

/// Any pins change, often several at one instant, to any level.
void RandomTraffic::noise() {
  const bool resets = one_in(10);
  const PinLevels idle_levels = script_.instants().front().pins;
  const int select = bus_.find(PinRole::kSelect);
  const auto is_powered = [&] {
    const int reset_pin = bus_.find(PinRole::kReset);
    return script_.pins()[bus_.find(PinRole::kSupply)] != Logic::kLow &&
           (reset_pin < 0 || script_.pins()[reset_pin] != Logic::kLow);
  };
  const int steps = 2 + below(120);
  bool was_reset = false;
  for (int step = steps; step >= 0; --step) {
    script_.pause(Step::kPulse);
    const bool was_powered = is_powered();
    for (int pin = 0; pin < std::ssize(bus_.pins); ++pin) {
      const PinRole role = bus_.pins[pin].role;
      if (step == 0) {
        script_.set(pin, idle_levels[pin]);
      } else if (role == PinRole::kReset || role == PinRole::kSupply) {
        script_.set(pin, to_logic(!resets || !one_in(30)));
      } else if (pin == select || bus_.pins[pin].name == "CS") {
        script_.set(pin, to_logic(one_in(bus_.is_serial() ? 60 : 4)));
      } else {
        script_.set(pin, static_cast<Logic>(below(one_in(20) ? 4 : 2)));
      }
    }
    if (is_powered() && !was_powered) timing_.reset_ended(script_.now());
    was_reset = was_reset || !is_powered();
  }
  if (was_reset) {
    idle();
    initialise();
  } else if (!bus_.is_serial() && !one_in(4)) {
    script_.resynchronise();
  }
}

/// Sometimes broken off, and sometimes with the clock idling low.
void RandomTraffic::send(const std::vector<Byte>& bytes) {
  if (one_in(10)) {
    script_.pause(Step::kPulse);
    script_.set(bus_.find(PinRole::kClock), Logic::kLow);
  }
  script_.frame(bytes, one_in(12) ? 1 + below(8) : 0);
}

void RandomTraffic::command() {
  if (chip_.name == "pt6302") pt6302_command();
  if (chip_.name == "pt6314") pt6314_command();
  if (chip_.keys.inputs > 0) pt6312_command();
}

void RandomTraffic::pt6302_command() {
  const int kind = below(10);
  if (kind < 4) {
    send(with_data(0x10 + below(0x30), below(one_in(4) ? 45 : 6)));
  } else if (kind < 7) {
    send({0x40 + below(0x30)});
  } else if (kind < 9) {
    send({0x70 + (one_in(3) ? below(16) : 0)});
  } else {
    send(with_data(below(256), below(4)));
  }
}

void RandomTraffic::pt6312_command() {
  const int kind = below(20);
  if (kind < 1) {
    send(with_data(below(0x40), below(2)));
  } else if (kind < 5) {
    send(with_data(0x80 + (below(0x40) | (one_in(4) ? 0 : 8)), below(2)));
  } else if (kind < 10) {
    send(with_data(0xC0 + below(0x40), below(one_in(4) ? 40 : 4)));
  } else if (kind < 14) {
    send(with_data(0x40 + below(0x40), below(6)));
  } else if (kind < 18 || chip_.keys.switches == 0) {
    send(with_data(0x42, 3 + below(3)));
  } else {
    script_.frame({0x43, kUnknownByte, kUnknownByte});
    // A switch moves as the command samples it, or a picosecond either side.
    const Time sampled = script_.rises()[7] + below(3) - 1;
    const Time length = 1 + below(kMillisecond);
    setup_.bench.switches.push_back(
        {1 + below(4), one_in(2) ? Span{sampled, sampled + length} : Span{sampled - length, sampled}});
  }
}

void RandomTraffic::move_contacts() {
  const Time from = timing_.edge_after(script_.now(), 1 + below(1000)) + below(2);
  const Span span{from, timing_.edge_after(from, 1 + below(sleeps_ ? 80'000 : 30'000))};
  const int input = 1 + below(chip_.keys.inputs);
  if (ties_keys_) {
    if (one_in(3)) setup_.tied_inputs.push_back({input, span});
  } else if (!sleeps_ || one_in(8)) {
    setup_.bench.presses.push_back({1 + below(chip_.keys.strobes), input, span});
  }
}

Byte RandomTraffic::pt6314_instruction() {
  constexpr std::array<Byte, 12> kNearWraps{0x80, 0xA7, 0xA8, 0xBF, 0xC0, 0xCF, 0xD0, 0xE7, 0xE8, 0xFF, 0x40, 0x7F};
  if (one_in(8)) return kNearWraps[below(kNearWraps.size())];
  if (one_in(100)) return below(2);
  // Each instruction is as likely as any other, however many operand bits it has.
  const Byte opcode = 2 << below(7);
  const Byte instruction = opcode + below(opcode);
  return opcode == 0x08 && !one_in(4) ? instruction | 0x04 : instruction;
}

void RandomTraffic::pt6314_command() {
  const int kind = below(20);
  if (kind < 9) {
    const Byte instruction = pt6314_instruction();
    const bool is_shift = (instruction & 0xF0) == 0x10;
    for (int count = is_shift && one_in(8) ? below(90) : 1; count > 0; --count) script_.access(false, instruction);
  } else if (kind < 14) {
    for (int count = 1 + below(one_in(10) ? 50 : 3); count > 0; --count) script_.access(true, character());
  } else if (kind < 19) {
    for (int count = 1 + below(3); count > 0; --count) script_.access(!one_in(3), kUnknownByte);
  } else if (bus_.is_serial()) {
    const Byte start = (pt6314::kSyncBits + below(8)) ^ (one_in(3) ? 8 << below(5) : 0);
    send(with_data(start, below(4)));
  } else {
    script_.strobe(one_in(2), one_in(2) ? kUnknownByte : below(256));
    if (one_in(2)) script_.resynchronise();
  }
}

}  // namespace vfdsim::lockstep
