#pragma once

#include <set>

#include "graph/road_graph.hpp"
#include "read/access.hpp"

namespace wend {

struct GroundCover : Cover {
  std::set<float> codes{};
  Path narrowed{};  ///< The cells that a closed class narrower than they are has closed.
  Speeds speeds{};  ///< Of the classes that it has, or of "ground" if there is no cover.
};

/// From a raster of classes. Without a source, all ground has the table's class "ground", or is
/// walked. The `paths` are codes of ways that are no all-season roads.
GroundCover read_ground_cover(const std::string& source, const Terrain& terrain,
                              const Speeds& speeds, const std::set<float>& paths = {});

/// A user's speeds, of which some rows are for the cover and some for roads.
struct SpeedTable {
  Speeds by_class;
  std::map<std::string, std::string> labels;  ///< The class that each names.

  /// With a label as a second name of its class.
  Speeds all() const;
  /// Without the rows of a cover, whose codes and labels a road's class may happen to share.
  Speeds for_roads(const std::set<float>& cover_codes, bool has_cover) const;
  /// Those of roads that are labelled as paths or tracks, or are walked while others are driven.
  std::set<float> path_codes() const;
  /// Names the rows that are the speed of no road and no class of the cover.
  void note_idle_rows(const std::string& source, const RoadGraph& roads,
                      const std::set<float>& cover_codes) const;
};

/// A table as AccessMod's, with the columns class, speed in km/h, mode and perhaps label.
SpeedTable read_speed_table(const std::string& source);

}  // namespace wend
