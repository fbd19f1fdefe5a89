// Internal: may change in any release.
#pragma once

#include <string>

#include "map/scene.hpp"

namespace wend {

/// The scene as JSON for report.js, safe inside a script element: pictures of the rasters, and the
/// features with their fields. It is thinned until it fits in a few megabytes.
std::string web_map(const Scene& scene, int size);

}  // namespace wend
