#include "vfdsim/futaba.h"

#include "models/futaba/spec.h"
#include "sim/module/chip_internals.h"

namespace vfdsim {

Futaba8md06inkm::Futaba8md06inkm(const sc_core::sc_module_name& name, const Futaba8md06inkmSettings& settings)
    : Chip(name) {
  internals().connect(futaba::spec().make_core({.fosc = settings.fosc, .rom = settings.rom}),
                      {.bus = {&csb, &clkb, &din, &rstb, &vdd}, .groups = {&gr, &sg, &ad}});
}

}  // namespace vfdsim
