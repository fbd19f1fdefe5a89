#pragma once

#include "access/trip_tree.hpp"
#include "design/costing.hpp"
#include "plan/appraisal.hpp"

namespace wend {

/// Two points that a new road might well join.
struct CandidateLink {
  Point from;
  Point to;          ///< The end nearer to a facility.
  double merit = 0;  ///< Benefit for money, as today's trips and a straight line suggest.
  double benefit = 0;
  /// The places off the network at its ends, by number; negative for a point on a road.
  int from_place = -1;
  int to_place = -1;
  bool is_bridge = false;  ///< From bank to bank, whether or not a road leads there.
};

struct PlanOptions {
  Goal goal = Goal::kMinutes;
  double limit_minutes = 60;
  double budget = 0;
  /// With its prices. A link may be a little steeper than a designed rural road, and is bridged.
  RoadStandard standard = [] {
    RoadStandard rural = RoadStandard::preset("rural");
    std::tie(rural.slope, rural.bridges) = std::pair(rural.slope.closed_at(12), true);
    return rural;
  }();
  RoadRules new_road{};
  std::optional<double> facility_price{};
  std::optional<Appraisal> appraisal{};
};

/// Bridges between banks whose times differ, for those who walk round or reach nothing.
std::vector<CandidateLink> find_bridges(const TravelMap& map, const Search& today,
                                        const Costing& costing, const PlanOptions& options);

/// Spurs to the people and facilities that are off the roads, links onward from one such place to
/// the next, and shortcuts between roads. `far` tells who is not near a road. The best come first.
std::vector<CandidateLink> find_links(const TravelMap& map, const Search& today,
                                      const TripTree& trips, const Costing& costing,
                                      const PlanOptions& options,
                                      const std::function<bool(Point)>& far, std::size_t most);

/// Runs of slow road that many people use, the best first.
std::vector<Project> find_upgrades(const TravelMap& map, const TripTree& trips,
                                   const PlanOptions& options, std::size_t most);

}  // namespace wend
