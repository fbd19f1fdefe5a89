#include "design/along.hpp"

namespace wend {

namespace {
std::vector<Station> stations_on(const Line& corners, double spacing_m) {
  std::vector<Station> stations{{corners.front()}};
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Line part = resample({corners[i - 1], corners[i]}, spacing_m);
    for (std::size_t k = 1; k < part.size() && corners[i - 1] != corners[i]; ++k)
      stations.push_back({part[k], stations.back().chainage + distance(part[k - 1], part[k]), 0,
                          static_cast<double>(i - 1) +
                              static_cast<double>(k) / static_cast<double>(part.size() - 1)});
  }
  stations.back().at = corners.back();
  return stations;
}

/// Where there is no ground, the last that was known goes on.
std::vector<GroundSample> ground_under(const Costing& costing,
                                       const std::vector<Station>& stations) {
  std::vector<GroundSample> samples;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    const Point before = stations[i == 0 ? 0 : i - 1].at;
    const Point way = stations[std::max<std::size_t>(i, 1)].at - before;
    samples.push_back(costing.sample(before, stations[i].at, left_of(way) * (1 / norm(way))));
  }
  const auto known =
      std::ranges::find_if(samples, [](const GroundSample& s) { return !std::isnan(s.height); });
  double last = known == samples.end() ? 0 : known->height;
  for (GroundSample& sample : samples)
    last = sample.height = std::isnan(sample.height) ? last : sample.height;
  return samples;
}
}  // namespace

Design design_along(const Costing& costing, const DraftLine& draft, std::vector<Station> stations) {
  constexpr double kDeckAboveWaterM = 3;
  const Terrain& terrain = costing.terrain();
  const std::vector<GroundSample> samples = ground_under(costing, stations);
  Design design;
  Alignment& road = design.route.alignment = {std::move(stations)};
  std::vector<double> wanted;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double corner = road.stations[i].corner;
    const auto step = std::min(static_cast<std::size_t>(corner) + 1, draft.corners.size() - 1);
    const Structure planned = draft.planned.empty() ? Structure::kSurface : draft.planned[step];
    double height = road.ground.emplace_back(samples[i].height);
    if (planned != Structure::kSurface)
      height =
          std::lerp(terrain.height_at(draft.corners[step - 1]),
                    terrain.height_at(draft.corners[step]), corner - static_cast<double>(step - 1));
    if ((samples[i].river.size > kStream ||
         costing.structure(samples[i], 0) == Structure::kBridge) &&
        planned != Structure::kTunnel && i > 0 && i + 1 < samples.size())
      height = std::max(height, samples[i].height + kDeckAboveWaterM);
    wanted.push_back(height);
  }
  road.heights = fit_heights(road.stations, wanted, draft.limits, 2 * costing.standard().width_m);
  add_structures(costing, samples, design);
  return design;
}

std::optional<Design> design_along(const Costing& costing, const DraftLine& draft,
                                   double spacing_m) {
  const RoadLimits& limits = draft.limits;
  Curve curve = draft.curves ? curve_through(costing.terrain(), draft.corners, limits, spacing_m)
                             : Curve{stations_on(draft.corners, spacing_m)};
  if (curve.stations.size() < 2 ||
      (limits.engineered() &&
       (!curve.too_tight.empty() || !curve.obstructed.empty() || meets_itself(curve.stations, 1))))
    return {};
  Design design = design_along(costing, draft, std::move(curve.stations));
  if (limits.any() && !(design.route.alignment.steepest_percent() <= limits.grade_percent))
    return {};
  return design;
}

Quantities quantities_along(const Costing& costing, const Line& line) {
  constexpr double kSpacingM = 10;
  std::vector<Station> stations = stations_on(line, kSpacingM);
  if (stations.size() < 2) return {};
  Design design =
      design_along(costing, {.corners = line, .limits = {costing.standard().slope.threshold()}},
                   std::move(stations));
  measure(costing, design, true);
  return design.quantities;
}

}  // namespace wend
