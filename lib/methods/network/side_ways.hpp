#pragma once

#include <span>
#include <vector>

#include "graph/road_grid.hpp"
#include "network/level_of_detail.hpp"

namespace wend {

/// Lays further ways that start from finished ones, and leave their lines as they are.
class SideWays {
 public:
  /// The surface prices the new ways. It and the `finished` ways must outlive this.
  SideWays(const Frame& frame, const Surface& surface, const LevelOfDetail& detail,
           const std::vector<Road>& finished);

  /// Joins the ends of each line by the cheapest course near it, unless a way serves them already.
  void replace(const Lines& lines);

  /// Gives each place that has no way a branch to the nearest, if one can be reached. Those nearest
  /// to the ways come first, so that the others branch from theirs.
  void branch_to(const Line& places);

  /// The new ways, of this kind, with their ends on the finished ones. Dead ends that lead to none
  /// of the `places` are left out.
  std::vector<Road> drawn(const Line& places, WayKind kind);

 private:
  void lay(const Path& path);

  const Frame& frame_;
  const Surface& surface_;
  const LevelOfDetail& detail_;
  const std::vector<Road>& finished_;
  RoadGrid grid_;
  Path cells_;  ///< Of all ways.
  SparseGrid<std::uint8_t> is_finished_;
};

/// The finished ways, and then the added ones. An end of those that is within reach of a finished
/// way moves onto it, and cuts it.
std::vector<Road> joined_to(std::vector<Road> finished, std::vector<Road> added,
                            double reach_m = 0.01);

}  // namespace wend
