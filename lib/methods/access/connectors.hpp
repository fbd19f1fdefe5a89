#pragma once

#include "access/access_nodes.hpp"
#include "access/region.hpp"

namespace wend {

/// How a site is left and reached.
struct SnappedLocation {
  struct Connector {
    Index state;
    BothWays minutes;  ///< From the site.
    bool to_road = false;
  };
  /// A facility so near that the walk needs no cell between.
  struct Neighbour {
    std::size_t facility;
    BothWays minutes;
  };
  std::optional<Point> point;  ///< Unless it is simply in its cells.
  std::vector<Connector> connectors;
  std::vector<Neighbour> neighbours;
};

/// The snapped locations of some sites, of which the first are the facilities. A connector's state
/// is as yet a cell's place in a grid or, to a road, the number of one of the `stops`.
///
/// With roads, a point walks its true distance to the cells and roads around it, and is on a road
/// within kOnRoadM. On closed ground it can only go to the nearest road. Without roads, a site is
/// in its cells.
std::vector<SnappedLocation> snap_sites(std::span<const Address* const> sites,
                                        std::size_t facilities, const RoadGraph& graph,
                                        const Incidence& incidence, const Walking& ground,
                                        std::vector<Stop>& stops);

}  // namespace wend
