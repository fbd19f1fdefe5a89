#include "design/finished.hpp"

#include "geometry/measure.hpp"

namespace wend {
namespace {

using Limit = Breach::Limit;

Point left_at(const Alignment& road, std::size_t stretch) {
  const Point way = road.stations[stretch + 1].at - road.stations[stretch].at;
  return left_of(way) * (1 / norm(way));
}

double above_at(const Alignment& road, std::size_t station) {
  return road.heights[station] - road.ground[station];
}

template <class Visit>
void for_each_run(const std::vector<Structure>& structures, Visit visit) {
  for (std::size_t first = 0, end = 0; first < structures.size(); first = end) {
    while (end < structures.size() && structures[end] == structures[first]) ++end;
    visit(first, end);
  }
}

/// By the height above the ground, without stubs of structure or of ground between two.
void choose_structures(const Costing& costing, const std::vector<Footing>& footings,
                       Alignment& road) {
  const RoadStandard& standard = costing.standard();
  const double spacing = road.stations[1].chainage;
  std::vector<Structure>& all = road.structures;
  for (std::size_t i = 0; i + 1 < road.stations.size(); ++i) {
    const Structure first = costing.structure(footings[i], above_at(road, i));
    all.push_back(first != Structure::kSurface
                      ? first
                      : costing.structure(footings[i + 1], above_at(road, i + 1)));
  }
  const auto is_short = [&](std::size_t first, std::size_t end, double least_m) {
    return static_cast<double>(end - first) * spacing < least_m;
  };
  const auto fill = [&](std::size_t first, std::size_t end, Structure structure) {
    std::fill_n(&all[first], end - first, structure);
  };
  for_each_run(all, [&](std::size_t first, std::size_t end) {
    if (all[first] == Structure::kSurface && first > 0 && end < all.size() &&
        all[first - 1] == all[end] && is_short(first, end, 3 * standard.width_m) &&
        standard.max_span_m == 0)
      fill(first, end, all[end]);
  });
  for_each_run(all, [&](std::size_t first, std::size_t end) {
    bool needed = !is_short(first, end, standard.min_span_m);
    for (std::size_t i = first; i <= end; ++i)
      needed = needed || footings[i].depth_m > standard.water.threshold() ||
               above_at(road, i) > standard.max_fill_m || -above_at(road, i) > standard.max_cut_m;
    if (!needed) fill(first, end, Structure::kSurface);
  });
}

/// Crossings that lie close together are those of one river, whose line follows the cells.
void cross_water(const Costing& costing, const std::vector<Footing>& footings, Design& design) {
  Alignment& road = design.route.alignment;
  const double spacing = road.stations[1].chainage;
  const auto reach =
      static_cast<std::size_t>(std::ceil(Costing::kRiverBridgeM / spacing / 2 - 0.5));
  const bool fords = costing.standard().fords;
  double last_m = -kInfinity;
  for (std::size_t i = 1; i < footings.size(); ++i) {
    const bool shallow = footings[i].depth_m > 0 && road.structures[i - 1] == Structure::kSurface;
    if (footings[i].river == 0 && !shallow) continue;
    const double chainage = road.stations[i].chainage - spacing / 2;
    const bool is_new = chainage - std::exchange(last_m, chainage) >
                        std::max(costing.terrain().frame.cell_size / 2, Costing::kRiverBridgeM);
    if (road.structures[i - 1] == Structure::kTunnel) continue;
    if (costing.bridges(footings[i].river))
      std::fill(
          road.structures.begin() + static_cast<std::ptrdiff_t>(i - 1 - std::min(i - 1, reach)),
          road.structures.begin() +
              static_cast<std::ptrdiff_t>(std::min(i + reach, road.structures.size())),
          Structure::kBridge);
    else if (is_new && road.structures[i - 1] == Structure::kSurface)
      design.culverts.push_back(
          {chainage, between(road.stations[i - 1].at, road.stations[i].at, 0.5),
           (fords || shallow) && above_at(road, i) < Costing::kHeadroomM / 2});
  }
}

std::optional<Point> meets_itself(const Costing& costing, const Alignment& road) {
  Line line;
  for (const Station& station : road.stations) line.push_back(station.at);
  const double gap = costing.clearance_m();
  const SegmentIndex index({line}, 2 * gap);
  std::optional<Point> met;
  for (std::size_t i = 0; i < line.size() && !met; ++i)
    index.near(Box{line[i], line[i]}.grown(gap), [&](const SegmentIndex::Segment& s) {
      if (road.stations[s.vertex].chainage > road.stations[i].chainage + 2 * gap &&
          distance(line[i], foot_of(line[i], s.from, s.to)) < gap)
        met = line[i];
    });
  return met;
}

std::optional<Breach> first_breach(const Costing& costing, const std::vector<Footing>& footings,
                                   const Design& design) {
  constexpr double kUnderWaterM = 1;  // What a DEM's surface of water may be off by.
  const RoadStandard& standard = costing.standard();
  const Alignment& road = design.route.alignment;
  std::optional<Breach> breach;
  const auto require = [&](bool kept, Limit limit, std::size_t station) {
    if (!kept && !breach) breach = {limit, road.stations[station].at};
  };
  for (std::size_t i = 0; i < road.structures.size(); ++i) {
    const Structure structure = road.structures[i];
    require(!footings[i + 1].closed, Limit::kClosed, i);
    require(std::abs(road.grade_percent(i)) <= standard.slope.threshold(), Limit::kGrade, i);
    for (const std::size_t end : {i, i + 1}) {
      const double above = above_at(road, end);
      require(above <= (structure == Structure::kBridge ? standard.bridge.threshold()
                                                        : standard.max_fill_m),
              Limit::kFill, end);
      require(-above <= (structure == Structure::kTunnel ? standard.tunnel.threshold()
                                                         : standard.max_cut_m),
              Limit::kCut, end);
      require(
          structure == Structure::kTunnel || footings[end].depth_m == 0 || above > -kUnderWaterM,
          Limit::kWater, end);
    }
  }
  const Profile& profile = design.geometry.profile;
  for (std::size_t i = 1; i + 1 < profile.corners.size(); ++i)
    require(profile.curve_m(i) >= 1.005 * standard.min_k * 100 *
                                      std::abs(profile.slope_to(i + 1) - profile.slope_to(i)),
            Limit::kK, static_cast<std::size_t>(profile.corners[i].x / road.stations[1].chainage));
  for_each_run(road.structures, [&](std::size_t first, std::size_t end) {
    require(road.structures[first] == Structure::kSurface || standard.max_span_m == 0 ||
                road.stations[end].chainage - road.stations[first].chainage <= standard.max_span_m,
            Limit::kSpan, first);
  });
  if (const auto met = breach ? std::nullopt : meets_itself(costing, road))
    breach = {Limit::kItself, *met};
  return breach;
}

}  // namespace

std::optional<Breach> finish(const Costing& costing, Design& design) {
  const std::vector<Element> elements = elements_of(design.geometry.bends);
  const double wanted_m = std::clamp(
      std::min(costing.min_radius_m() / 4, costing.terrain().frame.cell_size / 2), 1.0, 10.0);
  const int steps = std::max(2, static_cast<int>(std::ceil(length_of(elements) / wanted_m)));
  design.route = {};
  design.culverts.clear();
  Alignment& road = design.route.alignment;
  std::vector<Footing> footings;
  walk_along(elements, steps, [&](Pose pose, double curvature) {
    const double chainage = length_of(elements) * static_cast<double>(road.stations.size()) / steps;
    footings.push_back(costing.footing(road.stations.empty() ? pose.at : road.stations.back().at,
                                       pose.at, left_of(heading(pose.heading))));
    road.stations.push_back({pose.at, chainage, curvature});
    road.ground.push_back(footings.back().ground);
    road.heights.push_back(design.geometry.profile.at(chainage).x);
  });
  road.stations.front().at = design.geometry.bends.front().centre;
  road.stations.back().at = design.geometry.bends.back().centre;
  for (const Bend& bend : design.geometry.bends)
    if (bend.radius != 0)
      design.route.tightest_radius_m =
          std::min(design.route.tightest_radius_m, std::abs(bend.radius));
  choose_structures(costing, footings, road);
  cross_water(costing, footings, design);
  return first_breach(costing, footings, design);
}

void measure(const Costing& costing, Design& design) {
  const Alignment& road = design.route.alignment;
  const Terrain& terrain = costing.terrain();
  CostTerms& cost = design.route.cost = {};
  for (std::size_t i = 0; i < road.structures.size(); ++i) {
    const Point a = road.stations[i].at;
    const Point b = road.stations[i + 1].at;
    const double metres = distance(a, b);
    const double slope = metres * costing.slope_rate(road.grade_percent(i) / 100);
    cost.curvature +=
        metres *
        costing.curve_rate((road.stations[i].curvature + road.stations[i + 1].curvature) / 2);
    if (const Structure structure = road.structures[i]; structure != Structure::kSurface) {
      const double rate =
          costing.span_rate(structure, (above_at(road, i) + above_at(road, i + 1)) / 2,
                            wide_depth(terrain, terrain.frame.cell_at(between(a, b, 0.5))));
      (structure == Structure::kBridge ? cost.bridges : cost.tunnels) += metres * rate + slope;
      continue;
    }
    const CostTerms own = costing.surface_terms(between(a, b, 0.5));
    cost += {metres * own.length, metres * own.slope + slope, metres * own.water,
             metres * own.vegetation};
  }
  for (const Culvert& culvert : design.culverts) {
    const Point along =
        left_of(
            left_at(road, static_cast<std::size_t>(culvert.chainage / road.stations[1].chainage))) *
        road.stations[1].chainage;
    cost.water +=
        costing.crossing_cost(costing.rivers().crossed(culvert.at - along, culvert.at + along));
  }
  const std::vector<Road> pieces = road.pieces();
  const Measurement end = measure_earthworks(terrain, pieces, {costing.standard().width_m}).back();
  cost.earthworks = costing.earth_rate() * (end.so_far.cut_m3 + end.so_far.fill_m3);
  design.quantities = quantities_of(pieces, end.so_far, design.culverts.size());
  design.walled_m = end.walled_m;
}

}  // namespace wend
