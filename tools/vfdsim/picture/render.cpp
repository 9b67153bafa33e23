#include "tools/vfdsim/picture/render.h"

#include <png.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/base/error.h"
#include "tools/vfdsim/picture/scene.h"

namespace vfdsim {
namespace {

/// In linear light.
using Colour = std::array<double, 3>;
constexpr Colour kGlass{0.002, 0.003, 0.004};
constexpr Colour kUnlitPhosphor{0.010, 0.014, 0.014};
constexpr Colour kPrint{0.16, 0.18, 0.19};
constexpr Colour kUnknown{0.30, 0.13, 0.01};
constexpr Colour kGlow{0.14, 0.82, 0.60};
constexpr Colour kLedLight{0.90, 0.03, 0.02};

bool is_inside(const std::vector<Point>& outline, Point point) {
  bool left = false;
  bool right = false;
  for (std::size_t at = 0; at < outline.size(); ++at) {
    const Point a = outline[at];
    const Point b = outline[(at + 1) % outline.size()];
    ((b.x - a.x) * (point.y - a.y) < (b.y - a.y) * (point.x - a.x) ? left : right) = true;
  }
  return left != right;
}

/// How much of each pixel is covered.
class Plane {
 public:
  Plane(int width, int height) : width_(width), height_(height), values_(static_cast<std::size_t>(width) * height) {}

  double operator[](std::size_t pixel) const { return values_[pixel]; }

  void fill(const std::vector<Point>& outline) {
    constexpr int kSamples = 4;
    const auto [left, right] = std::ranges::minmax(outline, {}, &Point::x);
    const auto [top, bottom] = std::ranges::minmax(outline, {}, &Point::y);
    const auto first = [](double edge) { return std::max(static_cast<int>(edge * kSamples), 0); };
    for (int y = first(top.y); y <= first(bottom.y) && y < height_ * kSamples; ++y) {
      for (int x = first(left.x); x <= first(right.x) && x < width_ * kSamples; ++x) {
        if (is_inside(outline, {(x + 0.5) / kSamples, (y + 0.5) / kSamples}))
          values_[y / kSamples * width_ + x / kSamples] += 1.0F / (kSamples * kSamples);
      }
    }
  }

  /// Three box blurs come close to a Gaussian.
  Plane blurred(int radius) const {
    Plane plane = *this;
    for (int pass = 0; pass < 6; ++pass) plane = plane.smeared_and_transposed(radius);
    return plane;
  }

 private:
  Plane smeared_and_transposed(int radius) const {
    Plane result(height_, width_);
    for (int y = 0; y < height_; ++y) {
      double sum = 0;
      for (int x = -radius; x < width_; ++x) {
        if (x + radius < width_) sum += values_[y * width_ + x + radius];
        if (x > radius) sum -= values_[y * width_ + x - radius - 1];
        if (x >= 0) result.values_[x * height_ + y] = static_cast<float>(sum / (2 * radius + 1));
      }
    }
    return result;
  }

  int width_;
  int height_;
  std::vector<float> values_;
};

std::uint8_t to_srgb(double light) {
  light = std::clamp(light, 0.0, 1.0);
  return static_cast<std::uint8_t>(
      std::lround(255 * (light < 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055)));
}

std::string encode_png(const std::vector<std::uint8_t>& pixels, int width, int height) {
  png_image image{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(width),
                  .height = static_cast<png_uint_32>(height),
                  .format = PNG_FORMAT_RGB};
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string file(size, '\0');
  if (png_image_write_to_memory(&image, file.data(), &size, 0, pixels.data(), 0, nullptr) == 0)
    refuse("cannot make the PNG: {}", image.message);
  file.resize(size);
  return file;
}

}  // namespace

std::string render_png(const Display& display) {
  const Scene scene = lay_out(display);
  const Scene::Layout& layout = scene.layout;
  const double scale = std::clamp(std::floor(std::min(1200 / layout.width, 700 / layout.height)), 5.0, 16.0);
  const int width = static_cast<int>(std::ceil(layout.width * scale));
  const int height = static_cast<int>(std::ceil(layout.height * scale));
  Plane unlit(width, height);
  Plane print = unlit;
  Plane unknown = unlit;
  Plane lit = unlit;
  Plane leds = unlit;
  for (std::size_t at = 0; at < scene.dots.size(); ++at) {
    const Scene::Placement& placement = layout.placements[at];
    const Figure& figure = layout.figures[placement.figure];
    for (Figure::Part part : figure.parts) {
      for (Point& point : part.outline)
        point = {(placement.at.x + point.x) * scale, (placement.at.y + point.y) * scale};
      const Dots dots = scene.dots[at] & part.mask;
      (figure.is_print ? print : dots.unknown != 0 ? unknown : unlit).fill(part.outline);
      if (dots.lit != 0) (figure.is_led ? leds : lit).fill(part.outline);
    }
  }

  const Plane halo = lit.blurred(static_cast<int>(scale / 4));
  const Plane haze = lit.blurred(static_cast<int>(scale * 1.2));
  std::vector<std::uint8_t> pixels(static_cast<std::size_t>(width) * height * 3);
  for (std::size_t at = 0; at < pixels.size(); ++at) {
    const std::size_t pixel = at / 3;
    const std::size_t channel = at % 3;
    const double glow = display.brightness * (lit[pixel] + 0.14 * halo[pixel] + 0.07 * haze[pixel]);
    pixels[at] = to_srgb(kGlass[channel] + unlit[pixel] * kUnlitPhosphor[channel] + print[pixel] * kPrint[channel] +
                         unknown[pixel] * kUnknown[channel] + glow * kGlow[channel] + leds[pixel] * kLedLight[channel]);
  }
  return encode_png(pixels, width, height);
}

}  // namespace vfdsim
