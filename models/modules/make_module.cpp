#include "models/modules/make_module.h"

#include "models/pt6314/spec.h"
#include "sim/module/chip_internals.h"
#include "vfdsim/futaba.h"
#include "vfdsim/pt6302.h"
#include "vfdsim/pt6312.h"
#include "vfdsim/pt6314.h"

namespace vfdsim {
namespace {

Pt6314Settings pt6314_settings(const ChipSetup& setup) {
  const ChipSpec& spec = pt6314::spec();
  const auto bus = static_cast<Pt6314Settings::Bus>(&spec.interface(setup.bus) - spec.interfaces.data());
  const pt6314::Straps straps = pt6314::straps_of(setup);
  return {bus, straps.grids, setup.fosc, setup.rom, straps.dls, straps.rl1, straps.rl2};
}

std::unique_ptr<Chip> make_model(std::string_view model, const char* name, const ChipSetup& setup) {
  if (model == "pt6302") return std::make_unique<Pt6302>(name, Pt6302Settings{setup.fosc, setup.rom});
  if (model == "pt6311") return std::make_unique<Pt6311>(name, Pt6312Settings{setup.fosc});
  if (model == "pt6312") return std::make_unique<Pt6312>(name, Pt6312Settings{setup.fosc});
  if (model == "pt6314") return std::make_unique<Pt6314>(name, pt6314_settings(setup));
  if (model == "pt6315") return std::make_unique<Pt6315>(name, Pt6312Settings{setup.fosc});
  if (model == "8md06inkm")
    return std::make_unique<Futaba8md06inkm>(name, Futaba8md06inkmSettings{setup.fosc, setup.rom});
  throw std::logic_error(std::string(model) + " has no SystemC module");
}

}  // namespace

std::unique_ptr<Chip> make_module(const ChipSpec& spec, const char* name, ChipSetup setup) {
  if (setup.rom.empty()) setup.rom = spec.default_rom;
  std::unique_ptr<Chip> chip = make_model(spec.name, name, setup);
  chip->internals().adopt(spec);
  return chip;
}

}  // namespace vfdsim
