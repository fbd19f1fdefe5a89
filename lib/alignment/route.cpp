#include "alignment/route.hpp"

#include "core/error.hpp"

namespace wend {

namespace {
class Planner {
 public:
  Planner(const Terrain& terrain, const RoadStandard& standard, const Line& points,
          const RouteOptions& options)
      : terrain_(terrain),
        standard_(standard),
        points_(points),
        options_(options),
        pricing_(terrain, standard),
        moves_(pricing_, options.mask, options.samples) {}

  /// A path on the grid may fail once it is smoothed. It is then sought again, without the corner
  /// that failed or with a gentler grade.
  Planned plan() {
    constexpr int kAttempts = 16;
    constexpr int kEasings = 2;
    if (!find_stops()) return {{}, failure_};
    std::optional<Route> best;
    double least_stray = kInfinity;
    double grade_share = 1;
    for (int attempt = 0, eased = 0; attempt < kAttempts && eased <= kEasings; ++attempt) {
      const Waypoints found = search();
      if (found.empty()) break;
      const Waypoints waypoints = straighten(found);
      Line corners;
      std::vector<Structure> planned;
      for (const Waypoint& waypoint : waypoints) {
        corners.push_back(terrain_.frame.centre(waypoint.cell));
        planned.push_back(waypoint.arrival);
      }
      const CostTerms cost = cost_of(pricing_, found);
      Curve curve = fit(corners);
      if (close_failed_corners(curve, waypoints)) continue;
      const double limit = standard_.slope.threshold();
      Route route{
          raise_profile(terrain_, standard_, corners, planned, std::move(curve.stations), limit),
          cost, curve.tightest_radius_m};
      if (const double steepest = route.alignment.steepest_percent(); steepest > limit) {
        failure_ = fmt::format(
            "with its curves, the road to {} needs a grade of {:.1f}%; raise --max-grade",
            options_.describe(points_.back()), steepest);
      } else {
        ++eased;
        if (const double stray = furthest_stray(route.alignment, planned); stray < least_stray)
          std::tie(least_stray, best) = std::pair(stray, std::move(route));
        if (least_stray <= 2 * standard_.tunnel_depth_m) break;
      }
      grade_share *= 0.92;
      pricing_.use_share_of_grade(grade_share);
    }
    return {best, best ? "" : failure_};
  }

 private:
  bool find_stops() {
    for (const Point p : points_) {
      const Cell c = terrain_.frame.cell_at(p);
      if (!pricing_.open(c))
        failure_ =
            options_.describe(p) +
            " is off the terrain, or in water or vegetation that is closed to this road; move it";
      if (stops_.empty() || stops_.back() != c) stops_.push_back(c);
    }
    if (stops_.size() < 2)
      failure_ = "the two ends are in the same cell; move them apart or use a finer terrain";
    return failure_.empty();
  }

  /// Returns whether there were any.
  bool close_failed_corners(const Curve& curve, const Waypoints& waypoints) {
    for (const auto& [bad, why] :
         {std::pair(&curve.too_tight, "has no room for the least radius"),
          {&curve.obstructed, "cannot keep both the least radius and clear of closed ground"}})
      for (const std::size_t corner : *bad) {
        const Cell c = waypoints[corner].cell;
        failure_ = fmt::format("the curve at {} {}; lower --min-radius",
                               options_.describe(terrain_.frame.centre(c)), why);
        if (!is_stop(c)) pricing_.close(c);
      }
    return !curve.too_tight.empty() || !curve.obstructed.empty();
  }

  bool is_stop(Cell c) const { return std::ranges::count(stops_, c) > 0; }

  /// Curves shorten a road, so that one held to its grade leaves the ground where no structure was
  /// planned. This is the most that it does.
  static double furthest_stray(const Alignment& road, const std::vector<Structure>& planned) {
    double most = 0;
    for (std::size_t i = 0; i < road.stations.size(); ++i) {
      const std::size_t step =
          std::min(static_cast<std::size_t>(road.stations[i].corner) + 1, planned.size() - 1);
      if (planned[step] == Structure::kSurface)
        most = std::max(most, std::abs(road.heights[i] - road.ground[i]));
    }
    return most;
  }

  /// Empty if there is no way.
  Waypoints search() {
    Waypoints all{{stops_.front()}};
    for (std::size_t i = 1; i < stops_.size(); ++i) {
      const Leg leg{stops_[i - 1], stops_[i],
                    all.size() > 1 ? all.back().cell - all[all.size() - 2].cell : Cell{}};
      const FoundLeg found = find_leg(pricing_, moves_, leg, options_.leg);
      if (found.waypoints.empty()) {
        if (failure_.empty()) failure_ = explain(leg, found);
        return {};
      }
      all.insert(all.end(), found.waypoints.begin() + 1, found.waypoints.end());
    }
    return all;
  }

  std::string explain(const Leg& leg, const FoundLeg& found) const {
    const auto place = [&](Cell c) { return options_.describe(terrain_.frame.centre(c)); };
    if (found.stuck_by_turns)
      return fmt::format(
          "the least radius of {:.0f} m leaves no way past {}; lower --min-radius or raise "
          "--max-grade",
          standard_.min_radius_m(), place(found.stuck_at));
    RoadStandard any_grade = standard_;
    any_grade.slope = standard_.slope.closed_at(1e6);
    any_grade.curves = false;
    if (!any_grade.bridges) any_grade.bridge_height_m = kInfinity;
    const Pricing pricing(terrain_, any_grade);
    const FoundLeg steep =
        find_leg(pricing, Moves(pricing, options_.mask, options_.samples), leg, {});
    if (steep.waypoints.empty())
      return fmt::format(
          "nodata, a barrier, deep water or closed vegetation blocks the way at {}; --bridges and "
          "a longer --max-span cross water",
          place(steep.stuck_at));
    return fmt::format(
        "the grade limit of {:g}% leaves no way past {}; raise --max-grade or --neighbours, or "
        "allow --bridges and --tunnels",
        standard_.slope.threshold(), place(found.stuck_at));
  }

  /// Drops each corner that the grid forced: one whose removal keeps the limits and costs no more.
  Waypoints straighten(Waypoints route) const {
    const auto cost_near = [&](const Waypoints& all, std::size_t first, std::size_t last) {
      return cost_of(pricing_, {all.begin() + static_cast<std::ptrdiff_t>(first),
                                all.begin() + static_cast<std::ptrdiff_t>(last) + 1})
          .total();
    };
    for (std::size_t before = 0; before != route.size();) {
      before = route.size();
      for (std::size_t i = 1; i + 1 < route.size(); ++i) {
        if (route[i].arrival != Structure::kSurface ||
            route[i + 1].arrival != Structure::kSurface || is_stop(route[i].cell) ||
            route[i - 1].cell == route[i + 1].cell)
          continue;
        const std::size_t first = i < 2 ? 0 : i - 2;
        const std::size_t last = std::min(i + 2, route.size() - 1);
        const double with = cost_near(route, first, last);
        const auto place = route.begin() + static_cast<std::ptrdiff_t>(i);
        const Waypoint corner = *place;
        const auto gap = route.erase(place);
        if (!(cost_near(route, first, last - 1) <= with * (1 + 1e-6))) route.insert(gap, corner);
      }
    }
    return route;
  }

  /// Moves the ends from their cells' centres to the very points, if the curves allow.
  Curve fit(Line& corners) const {
    const Frame& frame = terrain_.frame;
    const auto passable = [&](Cell c) { return pricing_.passable(c); };
    const double radius = standard_.min_radius_m();
    const CurveOptions options{radius, frame.cell_size / 3,
                               std::clamp(std::min(radius / 4, frame.cell_size / 2), 1.0, 10.0),
                               [&](Point a, Point b) { return frame.clear(a, b, passable); }};
    Curve curve = fit_clothoids(corners, options);
    for (const bool start : {true, false}) {
      Line moved = corners;
      (start ? moved.front() : moved.back()) = start ? points_.front() : points_.back();
      const std::size_t end = start ? 1 : moved.size() - 1;
      Curve trial = fit_clothoids(moved, options);
      if (trial.too_tight.empty() && trial.obstructed.empty() &&
          options.clear(moved[end - 1], moved[end]))
        std::tie(corners, curve) = std::pair(moved, std::move(trial));
    }
    return curve;
  }

  const Terrain& terrain_;
  const RoadStandard& standard_;
  const Line& points_;
  const RouteOptions& options_;
  Pricing pricing_;
  Moves moves_;
  Path stops_;
  std::string failure_;
};
}  // namespace

Planned plan_route(const Terrain& terrain, const RoadStandard& standard, const Line& points,
                   const RouteOptions& options) {
  return Planner(terrain, standard, points, options).plan();
}

}  // namespace wend
