#include "tools/vfdsim/html/glass_json.h"

#include <fmt/format.h>

#include <cmath>

namespace vfdsim {
namespace {

/// In hundredths, which keeps the numbers short.
long hundredths(double length) { return std::lround(100 * length); }

}  // namespace

Json layout_json(const Scene::Layout& layout) {
  Json json;
  json["width"] = hundredths(layout.width);
  json["height"] = hundredths(layout.height);
  json["figures"] = json["placements"] = Json::array();
  for (const Figure& figure : layout.figures) {
    std::map<std::uint64_t, std::string> paths;
    for (const Figure::Part& part : figure.parts) {
      char command = 'M';
      for (const Point& point : part.outline)
        paths[part.mask] +=
            fmt::format("{}{} {}", std::exchange(command, ' '), hundredths(point.x), hundredths(point.y));
      paths[part.mask] += 'z';
    }
    Json& entry = json["figures"].emplace_back();
    entry["print"] = figure.is_print;
    if (figure.is_led) entry["led"] = true;
    entry["parts"] = paths;
  }
  for (const Scene::Placement& placement : layout.placements) {
    json["placements"].push_back(
        std::array{static_cast<long>(placement.figure), hundredths(placement.at.x), hundredths(placement.at.y)});
  }
  return json;
}

std::string dots_text(const Scene& scene) {
  std::string dots;
  for (const Dots& cell : scene.dots)
    dots += cell.unknown != 0 ? fmt::format("{:x}/{:x} ", cell.lit, cell.unknown) : fmt::format("{:x} ", cell.lit);
  return dots;
}

Json moment_json(const Display& display, const Scene& scene) {
  return {{"dots", dots_text(scene)}, {"light", hundredths(display.brightness)}, {"text", display.text}};
}

}  // namespace vfdsim
