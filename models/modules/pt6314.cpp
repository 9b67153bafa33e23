#include "vfdsim/pt6314.h"

#include "models/pt6314/spec.h"
#include "sim/module/chip_internals.h"

namespace vfdsim {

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
  const ChipSpec& spec = pt6314::spec();
  check_grids(spec, settings.grids);
  const ChipSetup setup{.fosc = settings.fosc,
                        .rom = settings.rom,
                        .bus = std::string(spec.interfaces[static_cast<int>(settings.bus)].bus.name),
                        .grids = settings.grids,
                        .straps = {{"DLS", settings.dls}, {"RL1", settings.rl1}, {"RL2", settings.rl2}}};
  internals().connect(spec.make_core(setup), ports);
}

}  // namespace vfdsim
