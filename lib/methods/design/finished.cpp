#include "design/finished.hpp"

#include "geometry/measure.hpp"

namespace wend {
namespace {

using Limit = Breach::Limit;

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
void choose_structures(const Costing& costing, const std::vector<GroundSample>& samples,
                       Alignment& road) {
  const RoadStandard& standard = costing.standard();
  std::vector<Structure>& all = road.structures;
  for (std::size_t i = 0; i + 1 < road.stations.size(); ++i) {
    const Structure first = costing.structure(samples[i], above_at(road, i));
    all.push_back(first != Structure::kSurface
                      ? first
                      : costing.structure(samples[i + 1], above_at(road, i + 1)));
  }
  const auto is_short = [&](std::size_t first, std::size_t end, double least_m) {
    return road.stations[end].chainage - road.stations[first].chainage < least_m;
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
      needed = needed || samples[i].depth_m > standard.water.threshold() ||
               above_at(road, i) > standard.max_fill_m || -above_at(road, i) > standard.max_cut_m;
    if (!needed) fill(first, end, Structure::kSurface);
  });
}

/// Makes a bridge of the stretches around one, as nearly of this length as they allow.
void bridge_at(Alignment& road, std::size_t stretch, double length_m) {
  std::size_t first = stretch;
  std::size_t end = stretch + 1;
  const auto at = [&](std::size_t station) { return road.stations[station].chainage; };
  const double step_m = at(end) - at(first);
  while (at(end) - at(first) + step_m / 2 < length_m && (first > 0 || end < road.structures.size()))
    if (end == road.structures.size() || (first > 0 && stretch - first < end - stretch - 1))
      --first;
    else
      ++end;
  std::fill_n(&road.structures[first], end - first, Structure::kBridge);
}

/// Crossings that lie close together are those of one stream, whose line follows the cells.
void cross_water(const Costing& costing, const std::vector<GroundSample>& samples, Design& design) {
  Alignment& road = design.route.alignment;
  for (std::size_t i = 1; i < samples.size(); ++i)
    if (samples[i].river.size > kStream && road.structures[i - 1] == Structure::kSurface)
      bridge_at(road, i - 1, samples[i].river.width_m);
  double last_m = -kInfinity;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (samples[i].depth_m == 0 && samples[i].river.size == 0) continue;
    const double chainage = (road.stations[i - 1].chainage + road.stations[i].chainage) / 2;
    if (chainage - std::exchange(last_m, chainage) >
            std::max(costing.terrain().frame.cell_size / 2, double{Rivers::kUsualWidthM}) &&
        road.structures[i - 1] == Structure::kSurface)
      design.culverts.push_back({chainage,
                                 between(road.stations[i - 1].at, road.stations[i].at, 0.5),
                                 (costing.standard().fords || samples[i].depth_m > 0) &&
                                     above_at(road, i) < Costing::kHeadroomM / 2});
  }
}

std::optional<Breach> first_breach(const Costing& costing, const std::vector<GroundSample>& samples,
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
    require(!samples[i + 1].closed, Limit::kClosed, i);
    require(std::abs(road.grade_percent(i)) <= standard.slope.threshold(), Limit::kGrade, i);
    for (const std::size_t end : {i, i + 1}) {
      const double above = above_at(road, end);
      require(above <= (structure == Structure::kBridge ? standard.bridge.threshold()
                                                        : standard.max_fill_m),
              Limit::kFill, end);
      require(-above <= (structure == Structure::kTunnel ? standard.tunnel.threshold()
                                                         : standard.max_cut_m),
              Limit::kCut, end);
      require(structure == Structure::kTunnel || samples[end].depth_m == 0 || above > -kUnderWaterM,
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
  if (const auto met = breach ? std::nullopt : meets_itself(road.stations, costing.clearance_m()))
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
  std::vector<GroundSample> samples;
  walk_along(elements, steps, [&](Pose pose, double curvature) {
    const double chainage = length_of(elements) * static_cast<double>(road.stations.size()) / steps;
    samples.push_back(costing.sample(road.stations.empty() ? pose.at : road.stations.back().at,
                                     pose.at, left_of(heading(pose.heading))));
    road.stations.push_back({pose.at, chainage, curvature});
    road.ground.push_back(samples.back().height);
    road.heights.push_back(design.geometry.profile.at(chainage).x);
  });
  road.stations.front().at = design.geometry.bends.front().centre;
  road.stations.back().at = design.geometry.bends.back().centre;
  for (const HorizontalCurve& bend : design.geometry.bends)
    if (bend.radius != 0)
      design.route.tightest_radius_m =
          std::min(design.route.tightest_radius_m, std::abs(bend.radius));
  add_structures(costing, samples, design);
  return first_breach(costing, samples, design);
}

void add_structures(const Costing& costing, const std::vector<GroundSample>& samples,
                    Design& design) {
  choose_structures(costing, samples, design.route.alignment);
  cross_water(costing, samples, design);
}

}  // namespace wend
