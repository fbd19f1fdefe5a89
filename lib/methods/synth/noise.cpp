#include "synth/noise.hpp"

#include <array>
#include <numbers>

#include "core/random.hpp"

namespace wend {

namespace {
double perlin(std::uint64_t seed, Point p) {
  static const auto gradients = [] {
    std::array<Point, 64> all;
    for (std::size_t i = 0; i < all.size(); ++i)
      all.at(i) = heading(2 * std::numbers::pi * static_cast<double>(i) / all.size());
    return all;
  }();
  const Point corner{std::floor(p.x), std::floor(p.y)};
  const auto ramp = [&](int x, int y) {
    Random random(seed, static_cast<std::int64_t>(corner.x) + x,
                  static_cast<std::int64_t>(corner.y) + y);
    return dot(gradients.at(random.below(gradients.size())), p - corner - Point{1.0 * x, 1.0 * y});
  };
  const auto blend = [](double a, double b, double t) {
    return a + (b - a) * t * t * t * (t * (6 * t - 15) + 10);
  };
  const Point t = p - corner;
  return blend(blend(ramp(0, 0), ramp(1, 0), t.x), blend(ramp(0, 1), ramp(1, 1), t.x), t.y);
}
}  // namespace

double Fbm::operator()(Point p) const {
  Random random(seed);
  double sum = 0;
  double scale = 1;
  for (int octave = 0; octave < octaves; ++octave, scale *= 2) {
    // Each octave is shifted, or all would be zero at the same lattice points.
    const Point shift{random.uniform(), random.uniform()};
    sum += perlin(random.next(), p * (scale / wavelength_m) + shift) / scale;
  }
  return relief_m * (0.5 + 0.6 * sum);
}

}  // namespace wend
