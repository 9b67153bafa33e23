#pragma once

#include "models/glass/display.h"
#include "tools/vfdsim/picture/figures.h"

namespace vfdsim {

/// A display laid out. The PNG and the HTML page both draw this, so they cannot differ.
struct Scene {
  struct Placement {
    std::size_t figure;
    Point at;
    bool operator==(const Placement&) const = default;
  };

  struct Layout {
    double width = 0;
    double height = 0;
    std::vector<Figure> figures;
    std::vector<Placement> placements;
    bool operator==(const Layout&) const = default;
  };

  Layout layout;
  std::vector<Dots> dots;  // for each placement
};

Scene lay_out(const Display& display);

}  // namespace vfdsim
