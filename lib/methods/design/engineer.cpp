#include "design/engineer.hpp"

#include "core/parallel.hpp"
#include "design/along.hpp"
#include "design/level_crossings.hpp"

namespace wend {

namespace {
/// The road is there already, so a stretch that the standard would close is merely very costly.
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
DraftLine add_spans(const Pricing& pricing, const Line& line, double built_percent) {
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

/// With spans if they help and `may_span`; else within its limits on the ground; else as it lies.
std::vector<Road> engineer_one(const Costing& costing, const Pricing& pricing, const Road& road,
                               bool smooth, RoadLimits limits, bool may_span) {
  limits.lifts_m = road.lifts_m;
  const Terrain& terrain = costing.terrain();
  const Line dense = subdivide(road.line, terrain.frame.cell_size);
  std::vector<DraftLine> drafts;
  if (!road.existing && may_span) {
    DraftLine spans =
        add_spans(pricing, dense, limits.engineered() ? limits.grade_percent : kInfinity);
    if (spans.corners.size() < dense.size())
      drafts.push_back({std::move(spans.corners), std::move(spans.planned), smooth, limits});
  }
  if (!road.existing && limits.any()) drafts.push_back({road.line, {}, smooth, limits});
  drafts.push_back({dense, {}, smooth && !road.existing, {.lifts_m = road.lifts_m}});
  std::optional<Design> design;
  for (const DraftLine& draft : drafts)
    if (!design) design = design_along(costing, draft, station_spacing_m(terrain, draft.limits));
  Alignment& alignment = design.value().route.alignment;
  if (road.existing) std::ranges::fill(alignment.structures, road.structure);
  std::vector<Road> pieces = alignment.pieces();
  for (Road& piece : pieces) {
    Road whole = road;
    whole.cost *= length(piece.line) / alignment.stations.back().chainage;
    std::tie(whole.line, whole.heights, whole.max_grade, whole.structure) =
        std::tie(piece.line, piece.heights, piece.max_grade, piece.structure);
    piece = std::move(whole);
  }
  return pieces;
}

}  // namespace

std::vector<Road> engineer(const Terrain& terrain, const RoadStandard& standard,
                           const std::vector<Road>& roads, bool smooth, const RoadLimits& limits) {
  const Pricing pricing(terrain, standard);
  const RoadSite site(terrain);
  const Costing costing(site, standard);
  std::vector<std::vector<Road>> parts(roads.size());
  std::vector<bool> may_span(roads.size(), standard.bridges || standard.tunnels);
  std::vector<Road> all;
  std::vector<std::size_t> sources;
  const auto build = [&] {
    parallel_for(roads.size(), [&](std::size_t i) {
      if (parts[i].empty() && length(roads[i].line) > 0)
        parts[i] = engineer_one(costing, pricing, roads[i], smooth, limits, may_span[i]);
    });
    all.clear();
    for (std::size_t i = 0; i < parts.size(); ++i) {
      all.insert(all.end(), parts[i].begin(), parts[i].end());
      sources.resize(all.size(), i);
    }
  };
  build();
  // A span that would run into another road is given up.
  const auto cuts = level_crossings(all, terrain.frame.cell_size);
  for (std::size_t piece = 0; piece < all.size(); ++piece)
    if (!cuts[piece].empty() && may_span[sources[piece]]) {
      may_span[sources[piece]] = false;
      parts[sources[piece]].clear();
    }
  build();
  return joined_where_they_cross(all, terrain.frame.cell_size);
}

}  // namespace wend
