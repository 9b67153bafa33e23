#include "tools/vfdsim/picture/scene.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "sim/chip/font.h"

namespace vfdsim {
namespace {

constexpr double kBorder = 4;
constexpr double kSpacing = 2;
constexpr double kLegendPitch = 0.25;

Dots dots_of(Logic level) { return {level == Logic::kHigh ? 1U : 0U, level == Logic::kX ? 1U : 0U}; }

class Composer {
 public:
  Scene compose(const Display& display) {
    add_icon_rows(display);
    for (const std::vector<Display::Digit>& line : display.lines) {
      if (display.is_unknown_glass()) {
        add_segment_table(line);
      } else {
        add_line(display, line, &line == &display.lines.front());
      }
    }
    add_leds(display.leds);
    scene_.layout.width += kBorder;
    scene_.layout.height += kBorder;
    return scene_;
  }

 private:
  /// Returns its right edge.
  double place(const Figure& figure, Point at, Dots dots) {
    Scene::Layout& layout = scene_.layout;
    auto known = std::ranges::find(layout.figures, figure);
    if (known == layout.figures.end()) known = layout.figures.insert(known, figure);
    layout.placements.push_back({static_cast<std::size_t>(known - layout.figures.begin()), at});
    scene_.dots.push_back(dots);
    layout.width = std::max(layout.width, at.x + figure.width);
    layout.height = std::max(layout.height, at.y + figure.height);
    return at.x + figure.width;
  }

  double print(const std::string& text, Point at) {
    Figure figure = text_figure(text, kLegendPitch);
    figure.is_print = true;
    return place(figure, at, {});
  }

  double next_row() const { return scene_.dots.empty() ? kBorder : scene_.layout.height + kSpacing; }

  void add_icon_rows(const Display& display) {
    constexpr double kWidestRow = 70;
    Point at{kBorder, next_row()};
    for (const Display::Icon& icon : display.icons) {
      if (icon.after) continue;
      if (at.x > kWidestRow) at = {kBorder, next_row()};
      at.x = place(text_figure(icon.name, kLegendPitch), at, dots_of(icon.level)) + kSpacing;
    }
  }

  /// An LED that has no name is drawn only while it is lit, since the board may not have it.
  void add_leds(const std::vector<Display::Icon>& leds) {
    Figure lamp = dot_figure(1, 1, 7 * kLegendPitch);
    lamp.is_led = true;
    Point at{kBorder, next_row()};
    for (std::size_t led = 0; led < leds.size(); ++led) {
      if (leds[led].level != Logic::kHigh && leds[led].name == fmt::format("LED{}", led + 1)) continue;
      at.x = place(lamp, at, dots_of(leds[led].level)) + kSpacing / 2;
      at.x = print(leds[led].name, at) + kSpacing;
    }
  }

  void add_line(const Display& display, const std::vector<Display::Digit>& line, bool with_icons) {
    Point at{kBorder, next_row()};
    const bool shows_extras =
        std::ranges::any_of(line, [](const Display::Digit& digit) { return digit.extras.lit != 0; });
    for (int place_in_line = 0; place_in_line <= std::ssize(line); ++place_in_line) {
      const Display::Digit digit =
          line.empty() ? Display::Digit{} : line[std::min<std::size_t>(place_in_line, line.size() - 1)];
      const Figure figure = digit.shape == Shape::kDotMatrix ? dot_figure(kDotColumns, std::max(display.dot_rows, 7), 1)
                                                             : segment_figure(digit.shape, digit.has);
      for (const Display::Icon& icon : display.icons) {
        if (with_icons && icon.after == place_in_line)
          at.x = place(separator_figure(icon.text, figure.height), at, dots_of(icon.level)) + kSpacing;
      }
      if (place_in_line == std::ssize(line)) break;
      if (shows_extras)
        place(dot_figure(display.extras, 1, 1), {at.x + (kDotColumns - display.extras) / 2.0, at.y + figure.height + 1},
              digit.extras);
      at.x = place(figure, at, digit.dots) + kSpacing;
    }
  }

  void add_segment_table(const std::vector<Display::Digit>& digits) {
    constexpr double kPitch = 3.5;
    constexpr double kLeft = kBorder + 8;
    const int segments = std::popcount(digits.front().has);
    print("SG", {kBorder + 3, kBorder});
    for (int segment = 0; segment < segments; ++segment)
      print(std::to_string(segment + 1), {kLeft + segment * kPitch + (segment < 9 ? 0.75 : 0), kBorder});
    for (const Display::Digit& digit : digits) {
      const double y = kBorder + 3 + digit.grid * kPitch;
      print(fmt::format("GR{}", digit.grid + 1), {kBorder, y + 0.5});
      place(dot_figure(segments, 1, kPitch), {kLeft, y}, digit.dots);
    }
  }

  Scene scene_;
};

}  // namespace

Scene lay_out(const Display& display) { return Composer().compose(display); }

}  // namespace vfdsim
