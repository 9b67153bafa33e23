// Holding the statements against the glass that fits them best.
#pragma once

#include "sim/chip/font.h"
#include "tools/vfdsim/deduce/deduction.h"
#include "tools/vfdsim/deduce/layout_search.h"

namespace vfdsim::deduce {

/// One character of one statement, and what its digit drew.
struct Sighting {
  const Statement* statement;
  int digit;
  char32_t stated;
  std::uint64_t strokes;
  std::u32string readings;
};

/// Those that no wiring could mend. Throws InputError.
void refuse_plain_contradictions(const std::vector<Statement>& statements, Shape shape);

/// Throws InputError where a font's whims cannot explain a sighting.
void refuse_contradictions(const std::vector<Sighting>& sightings, const Fitter& fitter);

/// In bits: how unlikely it is that the digits drew the stated characters by chance, if the wiring were given.
float support_from(const std::vector<Sighting>& sightings, Shape shape);

/// Gives the glass the forms that it needs to read as it was said to.
void add_own_characters(const std::vector<Sighting>& sightings, const Fitter& fitter, Deduction& deduction);

}  // namespace vfdsim::deduce
