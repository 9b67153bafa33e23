#include "models/diagnosis/identify.h"

#include <algorithm>

#include "models/chips.h"
#include "sim/base/error.h"

namespace vfdsim {

std::vector<ChipFit> identify_chip(const std::function<Frames(const ChipSpec&)>& frames_for) {
  std::vector<ChipFit> fits;
  for (const ChipSpec* chip : all_chips()) {
    ChipFit& fit = fits.emplace_back(ChipFit{chip});
    try {
      fit.why = fit.traffic.emplace(*chip, frames_for(*chip)).explain();
    } catch (const InputError& error) {
      fit.why = error.what();
    }
  }
  for (ChipFit& fit : fits) {
    if (!fit.traffic) continue;
    const auto is_better = [&](const ChipFit& other) {
      return other.traffic && other.traffic->is_clearly_better_than(*fit.traffic);
    };
    fit.fits = fit.traffic->passes_cleanly() || (fit.traffic->is_plausible() && std::ranges::none_of(fits, is_better));
  }
  return fits;
}

const ChipSpec& choose_chip(const std::vector<ChipFit>& fits, const std::string& source) {
  const auto count = std::ranges::count_if(fits, &ChipFit::fits);
  const auto first = std::ranges::find_if(fits, &ChipFit::fits);
  // A stray byte or two can look like anything, so going ahead takes a display that is both written and switched on.
  if (count == 1 && (!first->traffic || first->traffic->lights_up())) return *first->chip;
  if (count == 0 && std::ranges::none_of(fits, [](const ChipFit& fit) { return fit.traffic.has_value(); }))
    refuse("name the chip with --chip {}, or give a --board. It cannot be told from the traffic: {}", list_chips(),
           fits[0].why);
  std::string list;
  for (const ChipFit& fit : fits) {
    if (fit.traffic && (fit.fits || count == 0)) list += fmt::format("\n  {}: {}", fit.chip->name, fit.why);
  }
  refuse("{}: name the chip with --chip, or give a --board. {}:{}", source,
         count == 0   ? "The traffic fits none"
         : count == 1 ? "The traffic is too little to be sure, but fits"
                      : "The traffic fits each of these",
         list);
}

}  // namespace vfdsim
