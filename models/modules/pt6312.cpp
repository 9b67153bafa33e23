#include "vfdsim/pt6312.h"

#include "models/pt6312/spec.h"
#include "sim/module/chip_internals.h"

namespace vfdsim {
namespace {

void connect_variant(Pt6312Family& chip, const pt6312::Variant& variant, std::int64_t fosc, Input<Levels>* switches) {
  chip.internals().connect(pt6312::spec(variant).make_core({.fosc = fosc}),
                           {.bus = {&chip.stb, &chip.clk, &chip.din, &chip.internals().captured_answers, &chip.vdd},
                            .groups = {&chip.gr, &chip.sg, &chip.sg_gr, &chip.led},
                            .read = {&chip.dout},
                            .keys = &chip.k,
                            .switches = switches});
}

}  // namespace

Pt6312::Pt6312(const sc_core::sc_module_name& name, const Pt6312Settings& settings) : Pt6312Family(name) {
  connect_variant(*this, pt6312::kPt6312, settings.fosc, &sw);
}

Pt6311::Pt6311(const sc_core::sc_module_name& name, const Pt6312Settings& settings) : Pt6312Family(name) {
  connect_variant(*this, pt6312::kPt6311, settings.fosc, &sw);
}

Pt6315::Pt6315(const sc_core::sc_module_name& name, const Pt6312Settings& settings) : Pt6312Family(name) {
  connect_variant(*this, pt6312::kPt6315, settings.fosc, nullptr);
}

}  // namespace vfdsim
