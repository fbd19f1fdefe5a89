#pragma once

#include "design/costing.hpp"
#include "earthworks/grading.hpp"
#include "geometry/layer.hpp"
#include "read/terrain_file.hpp"

namespace wend {

/// Roads with heights, and what else is built with them or is in their bill.
struct Works {
  std::vector<Road> roads;
  std::size_t culverts = 0;
  std::size_t demolitions = 0;
  std::vector<Pad> pads{};
  std::size_t fords = 0;  ///< Of a network's trails, which are among the roads.
};

/// A route's own, unless the user says otherwise. The preset may be empty.
RoadStandard standard_of(const Layer& roads, const std::string& path, std::string preset,
                         std::optional<double> width_m);

/// From the roads of a file, and the layers beside them. With `own_widths`, a line keeps the width
/// of its field or its kind. `buildings` may be empty, and a file of villages then gives its own.
/// The terrain may be a part of a `file`.
Works read_works(const std::string& source, const Layer& roads, const std::string& buildings,
                 const Terrain& terrain, const std::optional<TerrainFile>& file,
                 const RoadStandard& standard, bool own_widths);

}  // namespace wend
