#pragma once

#include "design/rivers.hpp"
#include "graph/network.hpp"

namespace wend {

/// What is on the ground beside the terrain's own layers.
struct Surroundings {
  Area buildings{};
  std::vector<Road> roads{};
  std::vector<Waterway> waterways{};
  std::vector<Gully> gullies{};
};

/// All that a road may meet, indexed for a search.
class RoadSite {
 public:
  /// The terrain must outlive it.
  explicit RoadSite(const Terrain& terrain, Surroundings surroundings = {});

  const Terrain& terrain() const { return terrain_; }
  const Rivers& rivers() const { return rivers_; }
  const Area& buildings() const { return around_.buildings; }
  const std::vector<Road>& roads() const { return around_.roads; }

  /// The buildings that a step comes within `reach_m` of. With `anew`, only those that its start is
  /// farther from.
  std::vector<int> buildings_met(Point from, Point to, double reach_m, bool anew) const;

  /// 1 where a road runs on an existing one, and falling to 0 as it leaves that. `left` is the unit
  /// vector across it.
  double on_a_road(Point at, Point left) const;

  /// The existing roads above ground that a step crosses, with the places.
  std::vector<std::pair<int, Point>> roads_crossed(Point from, Point to) const;

 private:
  const Terrain& terrain_;
  Surroundings around_;
  Rivers rivers_;
  SegmentIndex walls_;
  SegmentIndex centre_lines_;
};

}  // namespace wend
