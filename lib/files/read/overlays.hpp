#pragma once

#include "grid/terrain.hpp"
#include "io/vector.hpp"

namespace wend {

// Each of these reads a raster, an OGR file or, where that makes sense, an OSM file, in any CRS.

/// The union of a file's polygons; from OSM, the largest administrative area that is whole.
Area read_boundary(const std::string& source, const Window& window);

/// Polygons are dense forest; a raster is the density as a fraction or a percentage.
void add_vegetation(Terrain& terrain, const std::string& source);

/// That of an OSM file, with its name; empty if the file holds none whole.
std::pair<Area, std::string> largest_administrative_area(const std::string& source,
                                                         const Window& window);

/// What an OSM file is of, in degrees.
struct OsmArea {
  Area area;         ///< Its largest whole administrative area, if that holds most of its places.
  std::string name;  ///< Of that area, even if it does not.
  Box places;        ///< Around its places.
};
OsmArea osm_area(const std::string& source);

/// The box around its `places` and its lesser roads. It is slow, since it reads all those roads.
Box osm_extent(const std::string& source, const Box& places);

}  // namespace wend
