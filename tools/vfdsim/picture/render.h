#pragma once

#include <string>

#include "models/glass/display.h"

namespace vfdsim {

/// The glass as a PNG file. Light is in proportion to the pulse width; what is unknown is amber.
std::string render_png(const Display& display);

}  // namespace vfdsim
