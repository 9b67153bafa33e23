#include "vfdsim/pt6314.h"

#include "models/pt6314/parallel_bus.h"
#include "models/pt6314/serial_bus.h"
#include "models/roms.h"
#include "sim/module/chip_internals.h"

namespace vfdsim {

std::unique_ptr<Core> pt6314::make_controller(const Pt6314Settings& settings) {
  const ChipSpec& spec = pt6314::spec();
  check_grids(spec, settings.grids);
  const Interface& interface = spec.interfaces[static_cast<int>(settings.bus)];
  const std::int64_t fosc = choose_fosc(spec, settings.fosc);
  const Straps straps{settings.grids, settings.dls, settings.rl1, settings.rl2};
  const Font font = load_rom(spec, settings.rom);
  if (settings.bus == Pt6314Settings::Bus::kSerial)
    return std::make_unique<SerialController>(interface, fosc, straps, font);
  return std::make_unique<ParallelController>(interface, fosc, straps, font);
}

Pt6314::Pt6314(const sc_core::sc_module_name& name, const Pt6314Settings& settings) : Chip(name) {
  ChipPorts ports{.bus = {&rs_stb, &rw_wr, &e_rd_sck, &cs, &reset, &vdd},
                  .groups = {&gr, &sg, &sg_pins, nullptr},
                  .single_pins = {&sdo, &slk, &latch, &clr}};
  if (settings.bus == Pt6314Settings::Bus::kSerial) {
    ports.bus[pt6314::kSi] = &si;
    ports.read = {&so};
  } else {
    for (auto& pin : db) ports.bus.push_back(&pin);
    for (auto& pin : db_out) ports.read.push_back(&pin);
  }
  internals().connect(pt6314::make_controller(settings), ports);
}

}  // namespace vfdsim
