#include "design/corridor.hpp"

#include <fmt/format.h>

#include <numbers>

#include "grid/filters.hpp"
#include "grid/rescale.hpp"

namespace wend {
namespace {

/// The point's own cell, or one beside it if larger cells have closed that.
Cell stop_for(const Pricing& pricing, Point p) {
  const Frame& frame = pricing.terrain().frame;
  return frame.cell_at(
      frame.nearest(p, 2 * frame.cell_size, [&](Cell c) { return pricing.open(c); }).value_or(p));
}

}  // namespace

int coarsening_for(const Frame& frame, const RoadStandard& standard, double trip_m) {
  constexpr double kLongTripCells = 1200;
  constexpr double kFewCells = 6e4;
  const double wanted_m =
      std::max(std::clamp(standard.min_radius_m(), 8.0, 60.0), trip_m / kLongTripCells);
  return std::max(1, static_cast<int>(std::min(wanted_m / frame.cell_size,
                                               std::sqrt(frame.cells() / kFewCells) + 0.5)));
}

Grid<float> building_rates(const Costing& costing, const Frame& frame) {
  constexpr double kUnavoidable = 0.5;  // Of the buildings that a straight line would meet.
  Grid<float> built = frame.grid(0.0F);
  for (const Polygon& building : costing.site().buildings()) {
    // A convex outline is on average as wide as its length over pi.
    const double across_m = length(building.front()) / std::numbers::pi + 2 * costing.verge_m();
    const double rate =
        kUnavoidable * costing.building_cost() * across_m / frame.cell_size / frame.cell_size;
    const Line outline = resample(building.front(), frame.cell_size / 2);
    for (const Point p : outline)
      if (built.contains(frame.cell_at(p)))
        built[frame.cell_at(p)] += static_cast<float>(rate / static_cast<double>(outline.size()));
  }
  return built;
}

Terrain corridor_terrain(const Costing& costing, int factor) {
  constexpr float kBesideARoad = 0.15F;  // Buildings stand back from a road.
  const RoadSite& site = costing.site();
  Terrain coarse =
      merge_cells(site.terrain(), factor, costing.standard().vegetation.threshold() < 1);
  const Frame& frame = coarse.frame;
  site.rivers().for_each_river([&](const Line& step, float width_m) {
    for (Grid<float>* band : {&coarse.river, &coarse.river_width})
      if (band->empty()) *band = frame.grid(0.0F);
    for_each_cell_on(frame, step, [&](Cell c) {
      std::tie(coarse.river[c], coarse.river_width[c]) = std::pair(1, width_m);
    });
  });
  if (site.buildings().empty() && site.roads().empty()) return coarse;
  const Grid<float> built = building_rates(costing, frame);
  auto paved = frame.grid<std::uint8_t>(0);
  for (const Road& road : site.roads())
    if (road.structure != Structure::kTunnel)
      for_each_cell_on(frame, road.line, [&](Cell c) { paved[c] = 1; });
  coarse.friction = tabulate(frame, [&](Cell c) {
    // Friction also multiplies the cost of the grade and the hillside, which about doubles it.
    // A road has its bench already, which saves the more, the steeper the hillside is.
    const double hillside = coarse.open(c) ? std::min(0.6, norm(coarse.gradient(c))) : 0;
    const double factor = paved[c] != 0 ? kBesideARoad * built[c] / 2 +
                                              (1 - costing.upgrade_saving()) * (1 - hillside / 2)
                                        : 1 + built[c] / 2;
    return coarse.friction.get(c, 1) * static_cast<float>(factor);
  });
  return coarse;
}

std::vector<FoundLeg> find_corridor(const Pricing& pricing, const Line& points,
                                    const RouteOptions& options) {
  const Moves moves(pricing, options.mask, options.samples);
  LegOptions how = options.leg;
  how.hairpins = false;
  std::vector<FoundLeg> legs;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Leg leg{stop_for(pricing, points[i - 1]), stop_for(pricing, points[i])};
    if (!pricing.open(leg.from) || !pricing.open(leg.to)) return {};
    legs.push_back(leg.from == leg.to ? FoundLeg{{{leg.from}}, 0}
                                      : find_leg(pricing, moves, leg, how));
    if (legs.back().waypoints.empty()) return {};
  }
  return legs;
}

std::string why_no_corridor(const Terrain& terrain, const RoadStandard& standard,
                            const Line& points, const RouteOptions& options) {
  RoadStandard any_grade = standard;
  any_grade.slope = standard.slope.closed_at(1e6);
  any_grade.curves = false;
  if (!any_grade.bridges) any_grade.bridge_height_m = kInfinity;
  any_grade.tunnel_depth_m = kInfinity;
  const auto place = [&](Cell c) { return options.describe(terrain.frame.centre(c)); };
  for (const RoadStandard* own : {&std::as_const(any_grade), &standard}) {
    const Pricing pricing(terrain, *own);
    const Moves moves(pricing, options.mask, options.samples);
    for (std::size_t i = 1; i < points.size(); ++i) {
      const Leg leg{stop_for(pricing, points[i - 1]), stop_for(pricing, points[i])};
      const FoundLeg found =
          leg.from == leg.to ? FoundLeg{{{leg.from}}} : find_leg(pricing, moves, leg, options.leg);
      if (!found.waypoints.empty()) continue;
      if (own != &standard)
        return fmt::format(
            "nodata, a barrier, deep water or closed vegetation blocks the way at {}; `bridges` "
            "and a longer `max_span` cross water",
            place(found.stuck_at));
      if (found.stuck_by_turns)
        return fmt::format(
            "the least radius of {:.0f} m leaves no way past {}; lower `min_radius` or raise "
            "`max_grade`",
            standard.min_radius_m(), place(found.stuck_at));
      return fmt::format(
          "the grade limit of {:g}% leaves no way past {}; raise `max_grade`, `max_cut` or "
          "`max_fill`{}",
          standard.slope.threshold(), place(found.stuck_at),
          standard.bridges && standard.tunnels ? ", or `max_span`"
                                               : ", or allow `bridges` and `tunnels`");
    }
  }
  return {};
}

}  // namespace wend
