#pragma once

#include "map/scene.hpp"

namespace wend {

/// An SVG element with a small map of zones in their colours, the area's outline, and a key.
std::string draw_districts(const Layer& zones, const VectorStyle& style, const Scene& scene);

}  // namespace wend
