#pragma once

#include "map/scene.hpp"

namespace wend {

/// The scene as a PNG whose longer side is about `size` pixels, with labels, legend and scale bar.
std::string draw_map(const Scene& scene, int size);

}  // namespace wend
