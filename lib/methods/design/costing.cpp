#include "design/costing.hpp"

#include "cost/travel.hpp"

namespace wend {

Costing::Costing(const RoadSite& site, RoadStandard standard)
    : site_(site),
      terrain_(site.terrain()),
      standard_(std::move(standard)),
      max_slope_(std::min(standard_.slope.threshold() / 100, 10.0)),
      sample_m_(std::clamp(terrain_.frame.cell_size / 3, std::min(5.0, min_radius_m() / 2),
                           std::clamp(0.6 * min_radius_m(), 3.0, 25.0))),
      bridge_from_m_(standard_.bridges ? std::min(standard_.bridge_height_m, standard_.max_fill_m)
                                       : kInfinity),
      tunnel_from_m_(standard_.tunnels ? std::min(standard_.tunnel_depth_m, standard_.max_cut_m)
                                       : kInfinity),
      wall_rate_(standard_.prices.in_road_m(Item::kWall)),
      is_bare_(terrain_.water_depth.empty() && terrain_.vegetation.empty() &&
               terrain_.friction.empty() && terrain_.river.empty() && !standard_.mizdal_beta) {
  terrain_.elevation.for_each_cell([&](Cell c) {
    has_closed_ = has_closed_ || (is_bare_ ? std::isnan(terrain_.elevation[c]) : !passable(c));
  });
}

bool Costing::passable(Cell c) const {
  const float depth = wide_depth(terrain_, c);
  return terrain_.open(c) && terrain_.friction.get(c, 1) >= 0 &&
         std::isfinite(terrain_.friction.get(c, 1)) &&
         (depth <= standard_.water.threshold() ||
          (standard_.bridges && depth <= standard_.span_water.threshold())) &&
         (standard_.bridges || terrain_.vegetation.get(c, 0) <= standard_.vegetation.threshold());
}

CostTerms Costing::surface_terms(Point at) const {
  constexpr double kBesideRiver =
      1;  // Its banks need guarding, and where it runs in the cell is not known.
  const Cell c = terrain_.frame.cell_at(at);
  const double friction = terrain_.friction.get(c, 1);
  const float depth = wide_depth(terrain_, c);
  return {.length = friction,
          .slope = standard_.mizdal_beta && terrain_.open(c)
                       ? friction * *standard_.mizdal_beta * tilt(terrain_.gradient(c))
                       : 0,
          .water = friction * (depth > 0                            ? standard_.water.capped(depth)
                               : terrain_.river.get(c, 0) > kStream ? kBesideRiver
                                                                    : 0),
          .vegetation = friction * standard_.vegetation.capped(terrain_.vegetation.get(c, 0))};
}

GroundSample Costing::sample(Point from, Point at, Point left) const {
  constexpr float kTight =
      3;  // For an edge on closed ground, which keeps the centre line clear of it.
  const Frame& frame = terrain_.frame;
  const double aside = standard_.width_m;
  GroundSample ground{terrain_.height_at(at), 0, 1};
  const auto open = [&](Cell c) { return passable(c); };
  const Cell c = frame.cell_at(at);
  ground.closed = std::isnan(ground.height) || !terrain_.elevation.contains(c) ||
                  (has_closed_ && !frame.clear(from, at, open));
  if (ground.closed) {
    // A line that was drafted elsewhere may cross it all the same, and needs a bridge there.
    if (terrain_.elevation.contains(c))
      ground.depth_m = terrain_.open(c) ? wide_depth(terrain_, c) : kShoreDepthM;
    return ground;
  }
  ground.cross_slope = static_cast<float>(std::fmax(
      0, std::abs(terrain_.height_at(at + left * aside) - terrain_.height_at(at - left * aside)) /
             (2 * aside)));
  if (!is_bare_) {
    ground.rate = static_cast<float>(surface_terms(at).total());
    ground.friction = terrain_.friction.get(c, 1);
    ground.depth_m = terrain_.vegetation.get(c, 0) > standard_.vegetation.threshold()
                         ? static_cast<float>(standard_.water.threshold() + 1e-3)
                         : wide_depth(terrain_, c);
  }
  ground.river = site_.rivers().crossed(from, at);
  if (ground.river.size > 0) ground.lump = static_cast<float>(crossing_cost(ground.river));
  if (!site_.buildings().empty())
    ground.lump += static_cast<float>(
        building_cost() *
        static_cast<double>(site_.buildings_met(from, at, verge_m(), true).size()));
  if (!site_.roads().empty()) ground.benched = static_cast<float>(site_.on_a_road(at, left));
  for (const double side : {-0.5, 0.5})
    if (const Cell edge = frame.cell_at(at + left * (side * aside));
        edge != c && (has_closed_ ? !passable(edge) : !terrain_.elevation.contains(edge)))
      ground.rate += kTight;
  return ground;
}

double Costing::cost_on_the_ground(const Line& line) const {
  const Line steps = resample(line, std::max(sample_m_, terrain_.frame.cell_size / 4));
  double sum = 0;
  double height = terrain_.height_at(line.front());
  for (std::size_t i = 1; i < steps.size(); ++i)
    if (const double metres = distance(steps[i - 1], steps[i]); metres > 0) {
      const GroundSample ground =
          sample(steps[i - 1], steps[i], left_of(steps[i] - steps[i - 1]) * (1 / metres));
      const double rise = ground.height - std::exchange(height, ground.height);
      sum += metres * (rate(ground, ground.is_wet() ? kHeadroomM : 0, metres) +
                       (std::isnan(rise) ? 0 : slope_rate(rise / metres)));
    }
  return sum;
}

Structure Costing::structure(const GroundSample& ground, double above) const {
  if (-above > tunnel_from_m_ + ground.depth_m) return Structure::kTunnel;
  return above > bridge_from_m_ || ground.depth_m > standard_.water.threshold()
             ? Structure::kBridge
             : Structure::kSurface;
}

double Costing::works_rate(double above, double cross_slope) const {
  constexpr double kLeastClosing =
      0.08;  // A side that closes on the ground more slowly gets a wall.
  const CrossSection shape;
  const double half = standard_.width_m / 2;
  const double low = above + cross_slope * half;
  const double high = above - cross_slope * half;
  const auto wedge = [&](double gap, double falling) {
    return gap * gap / 2 /
           std::max(kLeastClosing,
                    gap > 0 ? 1 / shape.fill_slope - falling : 1 / shape.cut_slope + falling);
  };
  const double bed = low * high >= 0 ? half * std::abs(low + high)
                                     : half * (low * low + high * high) / (low - high);
  const bool walled = low > 0 && cross_slope > kSteepestFilled;
  return earth_rate() * (bed + (walled ? 0 : wedge(low, cross_slope)) + wedge(high, -cross_slope)) +
         (walled ? wall_rate_ * low : 0);
}

double Costing::span_rate(Structure structure, double above, double depth_m) const {
  return 1 + (depth_m > 0 ? standard_.span_water.capped(depth_m) : 0) +
         (structure == Structure::kBridge ? standard_.bridge.capped(std::max(0.0, above))
                                          : standard_.tunnel.capped(std::max(0.0, -above)));
}

double Costing::crossing_cost(Watercourse water) const {
  return water.size > kStream ? water.width_m * standard_.prices.in_road_m(Item::kBridge)
         : water.size > 0     ? standard_.prices.in_road_m(Item::kCulvert)
                              : 0;
}

double Costing::rate(const GroundSample& ground, double above, double length_m) const {
  constexpr double kMargin = 0.96;  // The ground between two samples may be worse.
  constexpr double kFlooded = 60;
  const Structure carried = structure(ground, above);
  const auto beyond = [](double value, double limit) {
    return kBroken * std::max(0.0, value - kMargin * limit);
  };
  if (carried == Structure::kTunnel)
    return span_rate(carried, above, ground.depth_m) + beyond(-above, standard_.tunnel.threshold());
  const double too_low = std::max(0.0, kHeadroomM - above);
  if (carried == Structure::kBridge)
    return span_rate(carried, above, ground.depth_m) + beyond(above, standard_.bridge.threshold()) +
           kFlooded * too_low + std::max(0.0, ground.lump - crossing_cost(ground.river)) / length_m;
  double sum = ground.rate + works_rate(above, ground.cross_slope);
  if (ground.benched > 0)
    sum -= ground.benched * std::clamp(3 - 2.5 * std::abs(above) / bench_error_m(), 0.0, 1.0) *
           (ground.friction * upgrade_saving() + sum - ground.rate);
  if (ground.lump > 0) sum += ground.lump / length_m;
  if (!standard_.bridges) sum += beyond(above, standard_.max_fill_m);
  if (!standard_.tunnels) sum += beyond(-above, standard_.max_cut_m);
  if (ground.depth_m > 0) sum += kFlooded * std::max(0.0, -above);
  if (ground.river.size > kStream || (ground.river.size == kStream && !standard_.fords))
    sum += kFlooded * (ground.river.size > kStream ? 2 : 0.5) * too_low * too_low / length_m;
  return sum;
}

}  // namespace wend
