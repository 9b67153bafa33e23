#pragma once

#include "tools/vfdsim/plan/plan.h"

namespace vfdsim {

/// Reads --expect and its short forms. This needs no chip, so it can be done before firmware runs.
/// Throws InputError.
std::vector<Expectation> parse_expectations(const RunArguments& arguments, const Board& board);

/// Adds the expectations and the stored timeline. Throws InputError.
void plan_expectations(Plan& plan);

}  // namespace vfdsim
