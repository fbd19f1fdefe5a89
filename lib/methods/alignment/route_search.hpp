#pragma once

#include "alignment/moves.hpp"

namespace wend {

/// The corners of a route on the grid.
struct Waypoint {
  Cell cell;
  Structure arrival = Structure::kSurface;  ///< Of the step that ends here.
};
using Waypoints = std::vector<Waypoint>;

struct Leg {
  Cell from;
  Cell to;
  Cell arrival{};  ///< The step by which the road came to `from`, if it did.
};

struct LegOptions {
  int corridor = 30;   ///< Cells around the route without curvature; zero searches everywhere.
  bool refine = true;  ///< Try every span near the ends of those that sampling found.
  bool hairpins =
      true;  ///< Where turns close the way or add much to its cost, try longer steps too.
};

struct FoundLeg {
  Waypoints waypoints;  ///< Empty if there is no way.
  double cost = kInfinity;
  Cell stuck_at{};  ///< Then: the cell nearest to the goal that one end can reach.
  bool stuck_by_turns = false;
};

/// The cheapest way over the moves: the anisotropic shortest path of Galin and others (2010).
///
/// A search back from the goal that ignores turns gives each cell a cost that is never too high.
/// That guides an A* over cells and headings, which so visits few of them.
FoundLeg find_leg(const Pricing& pricing, const Moves& moves, const Leg& leg,
                  const LegOptions& options);

}  // namespace wend
