#pragma once

#include "io/json.hpp"
#include "map/scene.hpp"

// The values that a click on a report's raster shows.
namespace wend {

/// A value in words, with its unit.
std::string reading_of(const Ramp& ramp, double value);

/// A list of texts, and a picture whose pixels are places in it. If that would take more than
/// `most_bytes`, each pixel stands for a square of cells and has the value of the middle one.
Json readings_of(const Scene& scene, const Scene::Raster& raster, std::size_t most_bytes);

}  // namespace wend
