#include "design/corridor.hpp"

#include <fmt/format.h>

#include "design/rivers.hpp"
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

Terrain corridor_terrain(const Terrain& terrain, const RoadStandard& standard, int factor) {
  return merge_cells(terrain, factor, standard.vegetation.threshold() < 1);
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
            "nodata, a barrier, deep water or closed vegetation blocks the way at {}; --bridges "
            "and a longer --max-span cross water",
            place(found.stuck_at));
      if (found.stuck_by_turns)
        return fmt::format(
            "the least radius of {:.0f} m leaves no way past {}; lower --min-radius or raise "
            "--max-grade",
            standard.min_radius_m(), place(found.stuck_at));
      return fmt::format(
          "the grade limit of {:g}% leaves no way past {}; raise --max-grade, --max-cut or "
          "--max-fill{}",
          standard.slope.threshold(), place(found.stuck_at),
          standard.bridges && standard.tunnels ? ", or --max-span"
                                               : ", or allow --bridges and --tunnels");
    }
  }
  return {};
}

}  // namespace wend
