#pragma once

#include "core/random.hpp"
#include "geometry/segment_index.hpp"
#include "villages/sites.hpp"

namespace wend {

/// The base of a kind of building, in metres, with its door at the origin and its body towards +y.

struct BuildingType {
  std::string name;
  Line outline;  ///< A closed ring.
  double clearance_m = 3;
  double weight = 1;  ///< How often it is chosen, beside the others.

  /// From any outline whose front faces south; the door is in the middle of the front.
  static BuildingType from_outline(std::string name, Line outline, double clearance_m,
                                   double weight);
  static BuildingType rectangle(std::string name, double width_m, double depth_m,
                                double clearance_m, double weight);
};

std::vector<BuildingType> usual_building_types();

struct Building {
  std::string type;
  Line outline;
  double clearance_m = 0;
  Point door;
  Point road;  ///< The nearest point of a road, where its lane ends.
};

/// Up to `count` buildings within a site, clear of the roads and of each other and each other's
/// lanes. Each faces the nearest road, and has a straight lane to it over dry ground.
std::vector<Building> place_buildings(const Terrain& terrain, const Site& site,
                                      const SegmentIndex& roads,
                                      const std::vector<BuildingType>& types, int count,
                                      Random random, const std::vector<Building>& others);

}  // namespace wend
