#include "sim/mcu/avr/peripherals/io_ports.h"

#include <bit>

#include "sim/check/checker.h"

namespace vfdsim::avr {
namespace {

bool is_driven(Drive drive) { return drive == Drive::kLow || drive == Drive::kHigh; }

}  // namespace

Ports::Ports(IoSpace& io, Outside& outside, const McuType& type, const RegisterMap& map)
    : Peripheral(io), outside_(outside), spec_(*type.spec) {
  for (int number = 0; const McuPin pin : type.pins()) ports_.at(pin.port - 'A').pins.at(pin.bit).number = number++;
  for (const RegisterMap::Port& registers : map.ports) {
    Port& port = ports_.at(registers.name - 'A');
    port.registers = registers;
    connect(port);
  }
  io.on_write(spec_.control.pull_ups_off.address, [this](std::uint8_t) { refresh_all(outside_.site()); });
}

void Ports::connect(Port& port) {
  const RegisterMap::Port& registers = port.registers;
  for (const unsigned address : {registers.output, registers.direction}) {
    io_.on_write(address, [this, &port](std::uint8_t) { follow_registers(port); });
  }
  io_.on_read(registers.input, IoSpace::Reading::kSteady, [this, &port] { return read(port); });
  io_.masks(registers.input).strobes = 0xFF;
  if (spec_.is_old()) return;
  io_.on_write(registers.input, [this, &port](std::uint8_t toggled) {
    io_.bytes[port.registers.output] ^= toggled;
    follow_registers(port);
  });
}

void Ports::follow_registers(Port& port) {
  const std::uint8_t output = io_.bytes[port.registers.output];
  const std::uint8_t direction = io_.bytes[port.registers.direction];
  const unsigned changed =
      (std::exchange(port.output, output) ^ output) | (std::exchange(port.direction, direction) ^ direction);
  if (changed == 0) return;
  mark_stale(port, changed);
  update(outside_.site());
}

void Ports::mark_stale(Port& port, unsigned pins) {
  if (port.stale == 0) stale_ports_.push_back(&port);
  port.stale |= static_cast<std::uint8_t>(pins);
}

void Ports::refresh_all(Site site) {
  for (Port& port : ports_) mark_stale(port, 0xFF);
  update(site);
}

void Ports::override_pin(McuPin pin, Overrider overrider, Override setting) {
  if (!pin.exists()) return;
  Port& port = ports_[pin.port - 'A'];
  if (std::exchange(port.pins[pin.bit].overrides[static_cast<int>(overrider)], setting) != setting)
    mark_stale(port, pin.mask());
}

Drive Ports::work_out_drive(const Port& port, int bit) const {
  const auto [by_timer, by_serial] = port.pins[bit].overrides;
  const Override setting = by_serial != Override::kNone ? by_serial : by_timer;
  const bool port_bit = (port.output >> bit & 1) != 0;
  if (setting == Override::kUnknown) return Drive::kUnknown;
  if ((port.direction >> bit & 1) != 0 && setting != Override::kInput) {
    return (setting == Override::kNone ? port_bit : setting == Override::kHigh) ? Drive::kHigh : Drive::kLow;
  }
  return port_bit && !io_.is_set(spec_.control.pull_ups_off) ? Drive::kPulledUp : Drive::kFloating;
}

void Ports::update(Site site, std::uint32_t spi_byte, std::uint32_t spi_hertz) {
  for (Port* port : stale_ports_) {
    for (unsigned stale = std::exchange(port->stale, 0); stale != 0; stale &= stale - 1) {
      const int bit = std::countr_zero(stale);
      Pin& pin = port->pins[bit];
      const Drive drive = work_out_drive(*port, bit);
      if (pin.number < 0 || drive == pin.drive) continue;
      pin.earlier_drive = std::exchange(pin.drive, drive);
      pin.changed_at = io_.now();
      pin.was_output = pin.was_output || is_driven(drive);
      changes_.push_back({pin.number, drive});
      if (edge_observer_) follow_level(*port, bit);
    }
  }
  stale_ports_.clear();
  if (changes_.empty()) return;
  cause_.site = site;
  cause_.runner.is_interrupt = SiteTable::is_in_interrupt(site);
  cause_.transfer = spi_byte;
  cause_.spi_hertz = spi_hertz;
  cause_.left_out = outside_.cpu().left_out();
  outside_.board().drive(outside_.now(), changes_, cause_);
  changes_.clear();
  if (outside_.board().joins_pins()) take_board_levels();
}

std::optional<bool> Ports::level_of(McuPin pin) const {
  const Pin& known = pin_at(pin);
  if (is_driven(known.drive)) return known.drive == Drive::kHigh;
  if (known.given || carries_answer(pin)) return known.given;
  return known.drive == Drive::kFloating ? std::nullopt : std::optional(true);
}

void Ports::note_interrupt(McuPin pin) const {
  if (const int number = pin_at(pin).number; number >= 0) outside_.board().watch_pin(number, outside_.now());
}

void Ports::on_edge(std::function<void(McuPin, bool)> observe) {
  edge_observer_ = std::move(observe);
  for (Port& port : ports_) {
    for (int bit = 0; bit < 8; ++bit) {
      if (port.pins[bit].number >= 0) port.pins[bit].is_high = level_of({port.registers.name, bit}).value_or(false);
    }
  }
}

void Ports::follow_level(Port& port, int bit) {
  const McuPin pin(port.registers.name, bit);
  const std::optional<bool> level = level_of(pin);
  if (level && std::exchange(port.pins[bit].is_high, *level) != *level) edge_observer_(pin, *level);
}

bool Ports::sample(McuPin pin, Time time, Reading reading, Site site) const {
  const Pin& known = pin_at(pin);
  // What the instruction before this one wrote has not yet passed the synchroniser.
  const Drive drive = known.changed_at == io_.now() ? known.earlier_drive : known.drive;
  if (is_driven(drive)) return drive == Drive::kHigh;
  const bool asks = reading != Reading::kIncidental || may_carry_answer(known);
  const std::optional<bool> level =
      asks ? outside_.board().level_before(known.number, time, reading, site) : known.given;
  return level.value_or(drive != Drive::kFloating);
}

std::uint8_t Ports::read(const Port& port) {
  // The synchroniser latches the pins half a cycle before the cycle that reads them.
  const Time latched = outside_.now() - outside_.clock().edge(1) / 2;
  const unsigned tested = outside_.cpu().tested_bits();
  const Site site = outside_.site();
  unsigned levels = 0;
  for (int bit = 0; bit < 8; ++bit) {
    const Pin& pin = port.pins[bit];
    if (pin.number < 0) continue;
    if (pin.changed_at == io_.now() || (!is_driven(pin.drive) && may_carry_answer(pin))) io_.disturb();
    const Reading reading = (tested >> bit & 1) != 0 ? Reading::kTested : Reading::kIncidental;
    if (sample({port.registers.name, bit}, latched, reading, site)) levels |= 1U << bit;
  }
  return static_cast<std::uint8_t>(levels);
}

/// Takes the board's input levels as a read would find them now, and asks to be woken when they next change.
void Ports::take_board_levels() {
  const Time half_cycle = outside_.clock().edge(1) / 2;
  const Time latched = std::max<Time>(outside_.now() - half_cycle, 1);
  for (Port& port : ports_) {
    for (int bit = 0; bit < 8; ++bit) {
      Pin& pin = port.pins[bit];
      if (pin.number < 0) continue;
      pin.given = outside_.board().held_level(pin.number, latched);
      if (edge_observer_) follow_level(port, bit);
    }
  }
  const Time next = outside_.board().next_input_change(latched - 1);
  wake_at(next == kForever ? kNoCycle : outside_.clock().cycle_at(next + half_cycle) + 1);
}

void Ports::wake() { take_board_levels(); }

void Ports::reset() {
  for (Port& port : ports_) {
    port.output = port.direction = 0;
    for (Pin& pin : port.pins) pin.overrides = {};
  }
  refresh_all(kNoSite);
  take_board_levels();
}

std::vector<McuPin> Ports::outputs() const {
  std::vector<McuPin> pins;
  for (const Port& port : ports_) {
    for (int bit = 0; bit < 8; ++bit) {
      if (port.pins[bit].number >= 0 && (port.direction >> bit & 1) != 0) pins.emplace_back(port.registers.name, bit);
    }
  }
  return pins;
}

}  // namespace vfdsim::avr
