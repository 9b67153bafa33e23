#include "vfdsim/pt6302.h"

#include "models/pt6302/spec.h"
#include "sim/module/chip_internals.h"

namespace vfdsim {

Pt6302::Pt6302(const sc_core::sc_module_name& name, const Pt6302Settings& settings) : Chip(name) {
  internals().connect(pt6302::spec().make_core({.fosc = settings.fosc, .rom = settings.rom}),
                      {.bus = {&csb, &clkb, &din, &rstb, &vdd}, .groups = {&gr, &sg, &ad, &p}});
}

}  // namespace vfdsim
