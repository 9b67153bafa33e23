// The glass, as glass.js draws it.
#pragma once

#include <string>

#include "tools/vfdsim/picture/scene.h"
#include "tools/vfdsim/views/json.h"

namespace vfdsim {

Json layout_json(const Scene::Layout& layout);
std::string dots_text(const Scene& scene);
/// `scene` is the display's.
Json moment_json(const Display& display, const Scene& scene);

}  // namespace vfdsim
