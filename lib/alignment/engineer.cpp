#include "alignment/engineer.hpp"

#include "alignment/pricing.hpp"
#include "alignment/profile.hpp"
#include "alignment/standards.hpp"
#include "core/parallel.hpp"

namespace wend {

namespace {
/// The road is there already, so a stretch that the standard would close is merely very dear.
/// Earthworks keep it to `built_percent`, whatever the ground does.
double ground_cost(const Pricing& pricing, Point a, Point b, double built_percent) {
  constexpr double kThroughWater = 100;
  const Terrain& terrain = pricing.terrain();
  const Transfer& slope = pricing.standard().slope;
  const double run = distance(a, b);
  const double grade =
      std::min(built_percent,
               100 * std::fmax(0, std::abs(terrain.height_at(b) - terrain.height_at(a))) / run);
  if (!pricing.open(terrain.frame.cell_at(b))) return run * kThroughWater;
  return run * (1 + slope.capped(grade)) * std::max(1.0, std::pow(grade / slope.threshold(), 2));
}

/// The cheapest way along a line's own vertices, on the ground or by spans between them.
std::pair<Line, std::vector<Structure>> add_spans(const Pricing& pricing, const Line& line,
                                                  double built_percent) {
  const RoadStandard& standard = pricing.standard();
  const Frame& frame = pricing.terrain().frame;
  const double longest = standard.longest_span_m(frame.cell_size);
  std::vector<double> costs(line.size());
  std::vector<std::pair<std::size_t, Structure>> arrivals(line.size());
  for (std::size_t j = 1; j < line.size(); ++j) {
    costs[j] = costs[j - 1] + ground_cost(pricing, line[j - 1], line[j], built_percent);
    arrivals[j] = {j - 1, Structure::kSurface};
    for (std::size_t i = 0; i + 1 < j && (standard.bridges || standard.tunnels); ++i) {
      const double run = distance(line[i], line[j]);
      const Cell from = frame.cell_at(line[i]);
      const Cell to = frame.cell_at(line[j]);
      if (run <= standard.min_span_m || run >= longest || from == to || !pricing.open(from) ||
          !pricing.open(to))
        continue;
      if (const Pricing::Span span = pricing.span(from, to); costs[i] + span.cost < costs[j]) {
        costs[j] = costs[i] + span.cost;
        arrivals[j] = {i, span.structure};
      }
    }
  }
  Line corners{line.front()};
  std::vector<Structure> planned{Structure::kSurface};
  for (std::size_t j = line.size() - 1; j > 0; j = arrivals[j].first) {
    corners.insert(corners.begin() + 1, line[j]);
    planned.insert(planned.begin() + 1, arrivals[j].second);
  }
  return {corners, planned};
}

std::vector<Station> unsmoothed(const Line& corners, double spacing) {
  std::vector<Station> stations{{corners.front()}};
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Line part = resample({corners[i - 1], corners[i]}, spacing);
    for (std::size_t k = 1; k < part.size(); ++k)
      stations.push_back({part[k], stations.back().chainage + distance(part[k - 1], part[k]), 0,
                          static_cast<double>(i - 1) +
                              static_cast<double>(k) / static_cast<double>(part.size() - 1)});
  }
  return stations;
}

double spacing_for(const Terrain& terrain, const RoadLimits& limits) {
  return std::max(2.0, std::min(terrain.frame.cell_size / 8,
                                limits.radius_m > 0 ? limits.radius_m / 2 : kInfinity));
}

Curve curve_through(const Terrain& terrain, const Line& corners, const RoadLimits& limits) {
  constexpr double kMargin = 1.001;
  return fit_clothoids(corners, {kMargin * limits.radius_m, terrain.frame.cell_size / 10,
                                 spacing_for(terrain, limits), [&](Point a, Point b) {
                                   return terrain.frame.clear(
                                       a, b, [&](Cell c) { return terrain.open(c); });
                                 }});
}

/// The road along some corners, unless it breaks the limits.
std::optional<Alignment> align(const Terrain& terrain, const RoadStandard& standard,
                               const Line& corners, const std::vector<Structure>& planned,
                               bool smooth, const RoadLimits& limits) {
  constexpr double kAnyGrade = 1e6;
  Curve curve = smooth ? curve_through(terrain, corners, limits)
                       : Curve{unsmoothed(corners, spacing_for(terrain, limits))};
  if (limits.engineered() && !(curve.too_tight.empty() && curve.obstructed.empty())) return {};
  Alignment alignment =
      raise_profile(terrain, standard, corners, planned, std::move(curve.stations),
                    limits.any() ? limits.grade_percent : kAnyGrade, limits.lifts_m);
  if (limits.any() && !(alignment.steepest_percent() <= limits.grade_percent)) return {};
  return alignment;
}

std::vector<Road> engineer_one(const Pricing& pricing, const Road& road, bool smooth,
                               RoadLimits limits) {
  limits.lifts_m = road.lifts_m;
  const Terrain& terrain = pricing.terrain();
  RoadStandard standard = pricing.standard();
  if (road.existing) standard.bridges = standard.tunnels = false;
  const auto on_the_ground = [&](const Line& corners, const RoadLimits& kept) {
    return align(terrain, standard, corners, std::vector<Structure>(corners.size()),
                 smooth && !road.existing, kept);
  };
  const Line dense = subdivide(road.line, terrain.frame.cell_size);
  std::optional<Alignment> alignment;
  if (!road.existing && (standard.bridges || standard.tunnels)) {
    const auto [corners, planned] =
        add_spans(pricing, dense, limits.engineered() ? limits.grade_percent : kInfinity);
    if (corners.size() < dense.size())
      alignment = align(terrain, standard, corners, planned, smooth, limits);
  }
  if (!road.existing && !alignment && limits.any()) alignment = on_the_ground(road.line, limits);
  if (!alignment) alignment = on_the_ground(dense, {.lifts_m = road.lifts_m});
  std::vector<Road> pieces = alignment.value().pieces();
  for (Road& piece : pieces) {
    Road whole = road;
    whole.cost *= length(piece.line) / alignment.value().stations.back().chainage;
    std::tie(whole.line, whole.heights, whole.max_grade) =
        std::tie(piece.line, piece.heights, piece.max_grade);
    if (!road.existing) whole.structure = piece.structure;
    piece = std::move(whole);
  }
  return pieces;
}

}  // namespace

std::optional<Alignment> plain_alignment(const Terrain& terrain, const Line& corners,
                                         const RoadLimits& limits) {
  static const RoadStandard kPlain =
      RoadStandard::preset("rural");  // No spans; it only eases crests.
  auto road = align(terrain, kPlain, corners, std::vector<Structure>(corners.size()), true, limits);
  for (std::size_t i = 0; road && i < road->heights.size(); ++i)
    if (!(std::abs(road->heights[i] - road->ground[i]) <= limits.earthwork_m)) return {};
  return road;
}

bool can_engineer(const Terrain& terrain, const Line& corners, const RoadLimits& limits) {
  return plain_alignment(terrain, corners, limits).has_value();
}

std::vector<Road> engineer(const Terrain& terrain, const RoadStandard& standard,
                           const std::vector<Road>& roads, bool smooth) {
  return engineer(terrain, standard, roads, smooth, {});
}

std::vector<Road> engineer(const Terrain& terrain, const RoadStandard& standard,
                           const std::vector<Road>& roads, bool smooth, const RoadLimits& limits) {
  const Pricing pricing(terrain, standard);
  std::vector<std::vector<Road>> parts(roads.size());
  parallel_for(roads.size(), [&](std::size_t i) {
    if (length(roads[i].line) > 0) parts[i] = engineer_one(pricing, roads[i], smooth, limits);
  });
  std::vector<Road> all;
  for (const auto& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

}  // namespace wend
