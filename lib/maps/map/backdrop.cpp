#include "map/backdrop.hpp"

#include "core/parallel.hpp"

namespace wend {

namespace {
Colour over(Colour below, Colour above) { return mix(below, {above.rgb}, above.alpha); }

/// The mean of `value(cell)` around a point, weighted bilinearly.
template <class ValueAt>
double blend(const Frame& frame, Point p, ValueAt value) {
  const Point at = frame.to_grid(p) - Point{0.5, 0.5};
  const Cell corner{static_cast<int>(std::floor(at.x)), static_cast<int>(std::floor(at.y))};
  double sum = 0;
  for (const Cell c : {corner, corner + Cell{1, 0}, corner + Cell{0, 1}, corner + Cell{1, 1}})
    sum += (1 - std::abs(at.x - c.x)) * (1 - std::abs(at.y - c.y)) * value(c);
  return sum;
}

Colour ground(const Terrain& terrain, const Ramp& tints, double stretch, Point p) {
  const Frame& frame = terrain.frame;
  const Cell c = frame.cell_at(p);
  if (!terrain.open(c)) return {0xf1f3f5};
  const double light = blend(frame, p, [&](Cell near) {
    const Point slope = terrain.open(near) ? terrain.gradient(near) * stretch : Point{};
    return (1 + dot(slope, {0.707, -0.707})) /
           std::sqrt(1 + dot(slope, slope));  // Lit from the north-west.
  });
  static const Ramp settled = ramp_of("settlement", 0, 1);
  const auto smoothly = [&](const Grid<float>& grid) {
    return grid.empty() ? 0 : blend(frame, p, [&](Cell near) { return grid.get(near, 0); });
  };
  Colour colour = over(tints.at(terrain.height_at(p)),
                       {kForest.rgb, kForest.alpha * smoothly(terrain.vegetation)});
  colour = over(colour, settled.at(smoothly(terrain.settlement)));
  return over(colour, light < 1 ? Colour{0x2e3440, std::min(0.7, 0.6 * (1 - light))}
                                : Colour{0xffffff, std::min(0.7, light - 1)});
}

/// Where cells are smaller than pixels, the strongest one shows, so that thin lines survive.
float strongest(const Scene::Raster& raster, Point p, double pixel_m) {
  const Cell centre = raster.frame.cell_at(p);
  float value = raster.values.get(centre, kNoData);
  for_each_offset(std::min(3, static_cast<int>(pixel_m / raster.frame.cell_size / 1.5)),
                  [&](Cell o) {
                    if (const float near = raster.values.get(centre + o, kNoData);
                        std::abs(near) > std::abs(value))
                      value = near;
                  });
  return value;
}
}  // namespace

double exaggeration(const Terrain& terrain) {
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < terrain.elevation.size(); i += 1 + terrain.elevation.size() / 50'000)
    if (const Cell c = terrain.elevation.cell(i); terrain.open(c)) {
      sum += norm(terrain.gradient(c));
      ++count;
    }
  return sum > 0 ? std::clamp(0.22 * count / sum, 0.6, 8.0) : 1;
}

Grid<std::uint32_t> backdrop(const Scene& scene, const Frame& pixels) {
  std::vector<const Scene::Raster*> shown;
  for (const Scene::Raster& raster : scene.rasters)
    if (raster.shown) shown.push_back(&raster);
  return backdrop(scene, pixels, shown);
}

Grid<std::uint32_t> backdrop(const Scene& scene, const Frame& pixels,
                             const std::vector<const Scene::Raster*>& rasters) {
  auto picture = pixels.grid<std::uint32_t>(0);
  const double stretch = scene.terrain ? exaggeration(*scene.terrain) : 1;
  parallel_rows(pixels.height, [&](int y) {
    for (int x = 0; x < pixels.width; ++x) {
      const Point p = pixels.centre({x, y});
      Colour colour = scene.terrain ? ground(*scene.terrain, scene.rasters.front().ramp, stretch, p)
                                    : Colour{0xfbfaf7};
      if (scene.in_sea && !scene.terrain->open(scene.terrain->frame.cell_at(p))) colour = kSea;
      for (const Scene::Raster* raster : rasters)
        if (const float value =
                strongest(*raster, p, raster->ramp.classes.empty() ? pixels.cell_size : 0);
            !std::isnan(value))
          colour = over(colour, raster->ramp.at(value));
      picture[Cell{x, y}] = colour.rgb;
    }
  });
  return picture;
}

}  // namespace wend
