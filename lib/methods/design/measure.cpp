// The part of finished.hpp that measures a road.
#include "design/finished.hpp"

namespace wend {

namespace {
/// A brush with an existing road is no upgrade, and a curve that cuts its corner is still one.
std::vector<bool> find_upgrades(const Costing& costing, const Alignment& road) {
  const RoadSite& site = costing.site();
  constexpr double kLeastM = 30;
  std::vector<bool> upgraded(road.structures.size());
  for (std::size_t i = 0; i < upgraded.size() && !site.roads().empty(); ++i) {
    const Point a = road.stations[i].at;
    const Point b = road.stations[i + 1].at;
    upgraded[i] =
        site.on_a_road(between(a, b, 0.5), left_of(b - a) * (1 / distance(a, b))) >= 0.5 &&
        std::abs(road.heights[i] - road.ground[i]) <= costing.bench_error_m();
  }
  for (const bool run : {false, true})
    for (std::size_t first = 0, end = 0; first < upgraded.size(); first = end) {
      while (end < upgraded.size() && upgraded[end] == upgraded[first]) ++end;
      if (upgraded[first] == run && end - first < upgraded.size() &&
          road.stations[end].chainage - road.stations[first].chainage < kLeastM)
        for (std::size_t i = first; i < end; ++i) upgraded[i] = !run;
    }
  for (std::size_t i = 0; i < upgraded.size(); ++i)
    upgraded[i] = upgraded[i] && road.structures[i] != Structure::kTunnel;
  return upgraded;
}

/// The road's ends join the roads that they lie on, and an upgrade has the junctions that it had.
void meet_the_site(const Costing& costing, Design& design) {
  constexpr double kOnePlaceM = 10;
  const RoadSite& site = costing.site();
  const Alignment& road = design.route.alignment;
  design.upgraded = find_upgrades(costing, road);
  design.buildings.clear();
  design.crossings.clear();
  double last_m = 0;
  for (std::size_t i = 0; i < road.structures.size(); ++i) {
    const Station& from = road.stations[i];
    const Point to = road.stations[i + 1].at;
    if (road.structures[i] != Structure::kTunnel)
      for (const int building : site.buildings_met(from.at, to, costing.verge_m(), false))
        if (std::ranges::count(design.buildings, building) == 0)
          design.buildings.push_back(building);
    if (design.upgraded[i]) continue;
    for (const auto& [other, at] : site.roads_crossed(from.at, to))
      if (const double chainage = from.chainage + distance(from.at, at);
          chainage > last_m + kOnePlaceM && chainage < road.stations.back().chainage - kOnePlaceM)
        design.crossings.push_back({last_m = chainage, at, other, road.structures[i]});
  }
}

CostTerms cost_of_stretch(const Costing& costing, const Design& design, std::size_t i) {
  const Alignment& road = design.route.alignment;
  const Point middle = between(road.stations[i].at, road.stations[i + 1].at, 0.5);
  const double metres = distance(road.stations[i].at, road.stations[i + 1].at);
  const double slope = metres * costing.slope_rate(road.grade_percent(i) / 100);
  CostTerms cost{
      .curvature = metres * costing.curve_rate(
                                (road.stations[i].curvature + road.stations[i + 1].curvature) / 2)};
  if (const Structure structure = road.structures[i]; structure != Structure::kSurface) {
    const double above =
        (road.heights[i] + road.heights[i + 1] - road.ground[i] - road.ground[i + 1]) / 2;
    const Terrain& terrain = costing.terrain();
    (structure == Structure::kBridge ? cost.bridges : cost.tunnels) =
        slope + metres * costing.span_rate(structure, above,
                                           wide_depth(terrain, terrain.frame.cell_at(middle)));
    return cost;
  }
  const CostTerms own = costing.surface_terms(middle);
  return cost += {metres * own.length * (design.upgraded[i] ? 1 - costing.upgrade_saving() : 1),
                  metres * own.slope + slope, metres * own.water, metres * own.vegetation};
}
}  // namespace

std::vector<Road> Design::pieces() const {
  const Alignment& road = route.alignment;
  std::vector<Road> roads;
  for (std::size_t i = 0; i < road.structures.size(); ++i) {
    if (i == 0 || road.structures[i] != road.structures[i - 1] || upgraded[i] != upgraded[i - 1])
      roads.push_back({.line = {road.stations[i].at},
                       .existing = upgraded[i],
                       .structure = road.structures[i],
                       .heights = {road.heights[i]}});
    roads.back().line.push_back(road.stations[i + 1].at);
    roads.back().heights.push_back(road.heights[i + 1]);
    roads.back().max_grade = std::max(roads.back().max_grade, std::abs(road.grade_percent(i)));
  }
  return roads;
}

void measure(const Costing& costing, Design& design, bool coarse) {
  meet_the_site(costing, design);
  const std::vector<Road> pieces = design.pieces();
  const Measurement end =
      measure_earthworks(costing.terrain(), pieces, costing.cross_section(), coarse).back();
  design.quantities = quantities_of(pieces, end, design.culverts.size(), design.buildings.size());
  design.walled_m = end.walled_m;

  const auto in_road_m = [&](Item item) {
    return design.quantities[item] * costing.standard().prices.in_road_m(item);
  };
  CostTerms& cost = design.route.cost = {
      .water = in_road_m(Item::kCulvert),
      .earthworks =
          costing.earth_rate() * (end.so_far.cut_m3 + end.so_far.fill_m3) + in_road_m(Item::kWall),
      .buildings = design.quantities[Item::kBuilding] * costing.building_cost()};
  for (std::size_t i = 0; i < design.upgraded.size(); ++i)
    cost += cost_of_stretch(costing, design, i);
}

}  // namespace wend
