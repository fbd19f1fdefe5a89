#pragma once

#include "map/scene.hpp"

namespace wend {

/// A QGIS project whose layers are named relative to `folder`, where it is to be kept.
std::string qgis_project(const Scene& scene, const std::string& folder);

/// One page that needs no other file: the map, any scores, and how each input was made.
std::string html_report(const Scene& scene, int map_size);

}  // namespace wend
