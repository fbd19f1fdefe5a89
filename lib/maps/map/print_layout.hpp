#pragma once

#include "map/scene.hpp"
#include "style/xml.hpp"

namespace wend {

/// A layer of a QGIS project that its legend lists.
struct LegendLayer {
  std::string id;
  std::string title;        ///< Empty if its symbols speak for themselves.
  std::size_t classes = 0;  ///< Of a raster.
};

/// Adds an A4 page with the map, its title, legend, scale bar, north arrow and credits.
void add_print_layout(const Xml& project, const Scene& scene,
                      const std::vector<LegendLayer>& legend);

}  // namespace wend
