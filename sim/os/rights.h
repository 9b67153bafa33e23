#pragma once

#include <functional>

namespace vfdsim {

/// Calls `start` such that the programs which it starts have none of root's powers but those over files, and can never
/// gain any. This process keeps its own. Throws InputError, and what `start` throws.
void start_without_rights(const std::function<void()>& start);

}  // namespace vfdsim
