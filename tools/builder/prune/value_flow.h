#pragma once

#include "tools/builder/prune/named_code.h"
#include "tools/builder/prune/pruned_text.h"

namespace vfdsim {

/// Follows made-up values through assignments and returns, and adds the branches and settings that they reach.
void follow_made_up_values(const std::vector<const PrunedText*>& texts, const NamedCode& names, LeftOut& left_out);

}  // namespace vfdsim
