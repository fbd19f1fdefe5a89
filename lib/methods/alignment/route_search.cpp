#include "alignment/route_search.hpp"

#include "alignment/route_graph.hpp"
#include "alignment/turning_search.hpp"
#include "grid/neighbourhood.hpp"

namespace wend {

namespace {
void mark_around(Grid<std::uint8_t>& marks, Cell centre, int radius, std::uint8_t mark) {
  for_each_offset(radius, [&](Cell o) {
    if (squared(o) <= radius * radius && marks.contains(centre + o))
      marks[centre + o] = std::max(marks[centre + o], mark);
  });
}

/// Keeps the graph to `radius` cells around a route, or everywhere if that is zero.
void narrow(RouteGraph& graph, const Waypoints& route, int radius, bool refine) {
  constexpr int kFocusCells = 6;
  std::fill(graph.zones.begin(), graph.zones.end(),
            radius > 0 ? RouteGraph::kOutside : RouteGraph::kInside);
  Path corners;
  for (const Waypoint& waypoint : route) corners.push_back(waypoint.cell);
  const Path cells = fill_in(corners);
  for (std::size_t i = 0; i < cells.size(); i += 1 + radius / 4)
    mark_around(graph.zones, cells[i], radius, RouteGraph::kInside);
  mark_around(graph.zones, cells.back(), radius, RouteGraph::kInside);
  for (std::size_t i = 1; refine && i < route.size(); ++i)
    if (route[i].arrival != Structure::kSurface)
      for (const Cell end : {route[i - 1].cell, route[i].cell})
        mark_around(graph.zones, end, kFocusCells, RouteGraph::kFocus);
}
}  // namespace

FoundLeg find_leg(const Pricing& pricing, const Moves& moves, const Leg& leg,
                  const LegOptions& options) {
  const Frame& frame = pricing.terrain().frame;
  RouteGraph graph{pricing, moves, leg, frame.grid(RouteGraph::kInside)};
  CostToGoal to_goal(graph);
  FoundLeg plain = to_goal.route();
  if (plain.waypoints.empty()) return plain;
  const bool refine =
      options.refine && moves.sampled() && std::ranges::any_of(plain.waypoints, [](Waypoint w) {
        return w.arrival != Structure::kSurface;
      });
  if (!pricing.standard().curves) {
    if (!refine) return plain;
    constexpr int kRefiningCells = 10;
    narrow(graph, plain.waypoints, kRefiningCells, true);
    return CostToGoal(graph).route();
  }
  const int turning_room =
      static_cast<int>(4 * pricing.standard().min_radius_m() / frame.cell_size);
  for (int radius = options.corridor == 0 ? 0 : std::max(options.corridor, turning_room);;
       radius *= 4) {
    if (radius > std::max(frame.width, frame.height)) radius = 0;
    narrow(graph, plain.waypoints, radius, refine);
    // More spans can lower the costs to the goal, which must stay lower bounds.
    const std::optional<CostToGoal> refined =
        refine ? std::optional<CostToGoal>(graph) : std::nullopt;
    const CostToGoal& bounds = refined ? *refined : to_goal;
    FoundLeg found = search_with_turns(graph, bounds, moves.steps());
    constexpr double kMuchDearer = 1.25;
    if (options.hairpins && found.cost > kMuchDearer * plain.cost &&
        moves.hairpin_steps().size() > moves.steps().size())
      found = search_with_turns(graph, bounds, moves.hairpin_steps());
    if (!found.waypoints.empty() || radius == 0) return found;
  }
}

}  // namespace wend
