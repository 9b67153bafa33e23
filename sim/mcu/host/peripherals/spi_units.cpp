#include "sim/mcu/host/peripherals/spi_units.h"

#include <fmt/core.h>

#include "sim/base/units.h"
#include "sim/mcu/firmware_rules.h"

namespace vfdsim::host {

void SpiUnits::check_pin(int pin, std::string_view role) {
  if (!pins_.has(pin) || pins_.is_alternate(pin) || !reported_pins_.insert(pin).second) return;
  const std::string& name = pinout_.names[pin];
  if (const std::optional<Site> site = pins_.taken_back_at(pin)) {
    board_.raise(without_doubt(kPinSetup), clock_.now(),
                 fmt::format("pin {} was the SPI's {} until pinMode or the like made it a plain pin, and the SPI no "
                             "longer moves it; leave that call out, or start the SPI after it",
                             name, role),
                 *site);
    return;
  }
  board_.raise(without_doubt(kPinSetup), clock_.now(),
               fmt::format("{} is not given to the SPI as an alternate function, so its {} moves no pin; set it up "
                           "with GPIO_MODE_AF_PP, as HAL_SPI_MspInit does",
                           name, role),
               clock_.cause().site);
}

Time SpiUnits::start(const vfdsim_spi& spi, std::string_view bytes, Time not_before, const CallCosts& costs) {
  if (spi.is_software == 0) {
    check_pin(spi.clock, "clock");
    // To read over one wire, a driver makes the data pin an input on purpose.
    if (pins_.has(spi.out) && (spi.reads == 0 || pins_.is_output(spi.out))) check_pin(spi.out, "data");
  }
  if (const auto last = units_.find(spi.clock); last != units_.end() && has_rest(last->second.transfer.spi()))
    not_before = std::max(not_before, last->second.transfer.end() + half_period(last->second.transfer.spi().hertz));
  Cause origin = clock_.cause();
  origin.transfer = ++transfers_;
  const bool program_selects = spi.is_background != 0 && spi.select == VFDSIM_NO_PIN;
  const Unit unit{{spi, bytes, std::max(clock_.now(), not_before), origin, costs.pin.most - costs.pin.least},
                  program_selects ? last_lowered_ : std::nullopt,
                  clock_.cpu_lag(),
                  costs.spi.most - costs.spi.least};
  units_.insert_or_assign(spi.clock, unit);
  ++running_;
  return unit.transfer.end();
}

void SpiUnits::run_until(Time time) {
  while (running_ > 0) {
    SpiTransfer* next = nullptr;
    for (auto& [pin, unit] : units_) {
      if (!unit.transfer.is_over() && (next == nullptr || unit.transfer.next_edge() < next->next_edge()))
        next = &unit.transfer;
    }
    if (next == nullptr || next->next_edge() > time) break;
    next->step(pins_, clock_);
    if (next->is_over()) --running_;
  }
  clock_.move_to(time);
}

std::string SpiUnits::finish(int clock_pin) {
  const auto found = units_.find(clock_pin);
  if (found == units_.end()) return "";
  run_until(found->second.transfer.end());
  return found->second.transfer.received();
}

void SpiUnits::finish_all() {
  for (const auto& unit : units_) finish(unit.first);
}

void SpiUnits::note_seen(int clock_pin, const CallCosts& costs) {
  const auto found = units_.find(clock_pin);
  if (found == units_.end()) return;
  found->second.select.reset();
  note_return(found->second.transfer.spi(), costs);
}

/// On a board the call returns some time after the last clock period. --write-cost counts from the last edge instead.
void SpiUnits::note_return(const vfdsim_spi& spi, const CallCosts& costs) {
  if (costs.spi.most == costs.spi.least) return;
  clock_.may_be_longer(Unknown::kCallCost, costs.spi.most - costs.pin.least);
  if (has_rest(spi)) clock_.may_be_longer(Unknown::kSpiPauses, slowest_half_period(spi));
}

void SpiUnits::note_change(int pin) {
  if (pins_.drive(pin) == Drive::kLow) {
    last_lowered_ = pin;
    return;
  }
  if (last_lowered_ == pin) last_lowered_.reset();
  for (auto& [clock_pin, unit] : units_) {
    if (unit.select == pin) check_deselection(unit, pin);
  }
}

/// A slow CPU may raise the select late enough, and a slow SPI may end later than this one does.
void SpiUnits::check_deselection(Unit& unit, int pin) {
  unit.select.reset();
  const SpiTransfer& transfer = unit.transfer;
  const Time early = transfer.end() - clock_.now();
  if (transfer.is_over() && -early >= transfer.lag() + unit.call_tolerance) return;
  const bool is_sure = early > clock_.cpu_lag() - unit.cpu_lag_at_start;
  const std::string& name = pinout_.names[pin];
  board_.raise(
      is_sure ? kSpiStillSending : kSpiMayBeSending, clock_.now(),
      transfer.is_over()
          ? fmt::format("the SPI may still be sending when pin {} rises, since nothing waits for its end", name)
          : fmt::format("the SPI was still sending when pin {} rose, {} before the transfer's end{}", name,
                        format_time(early), is_sure ? "" : ", unless the CPU is slow"),
      clock_.cause().site);
}

}  // namespace vfdsim::host
