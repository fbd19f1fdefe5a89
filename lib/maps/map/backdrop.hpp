#pragma once

#include "map/scene.hpp"

namespace wend {

constexpr Colour kWater{0x9cc7e4};

/// The scene's rasters as 0xRRGGBB pixels: shaded relief, forest, settlement, then any other band.
Grid<std::uint32_t> backdrop(const Scene& scene, const Frame& pixels);

/// How much to stretch heights so that any relief shades well.
double exaggeration(const Terrain& terrain);

/// A scene's backdrop with these rasters, whichever are shown.
Grid<std::uint32_t> backdrop(const Scene& scene, const Frame& pixels,
                             const std::vector<const Scene::Raster*>& rasters);

}  // namespace wend
