#include "network/confidence.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "geometry/segment_index.hpp"
#include "grid/checks.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {

constexpr std::size_t kMembers = 12;

NetworkOptions member_options(NetworkOptions options, std::size_t member) {
  Random random(options.seed, static_cast<std::int64_t>(member), 0);
  DemandOptions& demand = options.demand;
  const auto jitter = [&](double& value, double most) {
    value *= std::pow(most, random.uniform(-1, 1));
  };
  jitter(demand.density, 4);
  jitter(demand.suburbs_m, 1.3);
  jitter(demand.cost.grade_percent, 1.4);
  for (double* weight : {&demand.cost.hillside, &demand.cost.town_ground, &demand.cost.town_pull,
                         &demand.cost.settlement})
    jitter(*weight, 1.7);
  demand.noise = random.next() | 1;
  demand.budget_km = 0;
  demand.trails = TrailRule::kNone;
  demand.hamlets = false;
  options.method = "demand";
  options.tree.minor = "nearest";
  options.existing.clear();
  demand.buildings.clear();
  return options;
}

/// For each road, the logarithm of the length of road in a wide disc round it, in diameters.
/// Lanes and trails do not add to it.
std::vector<double> crowding_of(const std::vector<Road>& roads, const Lines& samples,
                                double radius_m) {
  constexpr std::size_t kEvery = 8;
  Lines points;
  std::vector<double> diameters;
  for (std::size_t i = 0; i < roads.size(); ++i) {
    if (roads[i].way != WayKind::kRoad) continue;
    const Line& line = samples[i];
    for (const Point p : line) points.push_back({p});
    diameters.resize(points.size(),
                     length(line) / static_cast<double>(line.size()) / (2 * radius_m));
  }
  const SegmentIndex index(points, radius_m / 2);
  std::vector<double> crowding(samples.size());
  parallel_for(samples.size(), [&](std::size_t i) {
    double count = 0;
    for (std::size_t k = 0; k < samples[i].size(); k += kEvery, ++count) {
      const Point p = samples[i][k];
      double sum = 0.1;
      index.near(Box{p, p}.grown(radius_m), [&](const SegmentIndex::Segment& other) {
        sum += distance(p, other.from) < radius_m ? diameters[other.line] : 0;
      });
      crowding[i] += std::log(sum);
    }
    crowding[i] /= count;
  });
  return crowding;
}

}  // namespace

std::vector<Evidence> evidence_for(const Terrain& terrain, std::span<const Town> towns,
                                   const NetworkOptions& options, const std::vector<Road>& roads,
                                   const Team& team) {
  require_whole(terrain);
  const Frame& frame = terrain.frame;
  const double near_m = std::max(250.0, frame.cell_size * 4 / 3);
  Lines samples;
  for (const Road& road : roads) samples.push_back(resample(road.line, near_m / 2));
  std::vector<std::uint64_t> votes(kMembers * roads.size());
  team.distribute("ensemble", kMembers, [&](std::size_t member) {
    const SegmentIndex index(
        lines_of(generate_roads(terrain, towns, member_options(options, member))), near_m);
    for (std::size_t i = 0; i < roads.size(); ++i)
      votes[i * kMembers + member] = std::ranges::count_if(
          samples[i], [&](Point p) { return index.nearest(p, near_m).has_value(); });
  });
  team.sum(votes);

  const double sigma = 4 * near_m / frame.cell_size;
  Grid<float> thousands = frame.grid(0.0F);
  for (const Town& town : towns)
    if (const Cell c = frame.cell_at(town.place); thousands.contains(c))
      thousands[c] +=
          static_cast<float>(town.population / 1000 * 2 * std::numbers::pi * sigma * sigma);
  thousands = blur(std::move(thousands), sigma);
  const Grid<float> built = terrain.settlement.empty()
                                ? Grid<float>()
                                : blur(terrain.settlement, near_m / 2 / frame.cell_size);

  const std::vector<double> crowding = crowding_of(roads, samples, 12 * near_m);
  std::vector<Evidence> all(roads.size());
  double total_m = 0;
  for (const Road& road : roads) total_m += road.way == WayKind::kRoad ? length(road.line) : 0;
  double quieter_m = 0;
  for (const int i : order_by(roads.size(), [&](int r) { return roads[r].flow; })) {
    Evidence& own = all[i];
    const Line& line = samples[i];
    const double fraction = 1 / static_cast<double>(line.size());
    if (roads[i].way == WayKind::kRoad) {
      own.flow = (quieter_m + length(roads[i].line) / 2) / std::max(total_m, 1.0);
      quieter_m += length(roads[i].line);
    }
    for (std::size_t member = 0; member < kMembers; ++member)
      own.votes += fraction * static_cast<double>(votes[i * kMembers + member]) / kMembers;
    own.crowding = crowding[i];
    for (const Point p : line) {
      const Cell c = frame.cell_at(p);
      if (!terrain.open(c)) continue;
      own.built += fraction * std::log(1 + built.get(c, 0));
      own.people += fraction * std::log(1 + thousands[c]);
    }
  }
  return all;
}

double confidence_of(const Evidence& evidence) { return confidence_of(evidence, WayKind::kRoad); }

double confidence_of(const Evidence& evidence, WayKind kind) {
  // Logistic models, from scripts/fit-confidence.
  struct Model {
    double offset;
    Evidence weights;
  };
  constexpr Model kRoads{
      -1.84, {.votes = 2.15, .flow = 0.86, .built = 0.45, .people = 0.52, .crowding = -0.71}};
  constexpr Model kLanes{-0.63, {.votes = 0.68, .built = 1.18, .people = 0.71, .crowding = 0.06}};
  constexpr Model kTrails{-0.41, {.votes = 0.52, .built = 3.16, .people = 0.04, .crowding = 0.14}};
  const Model& model = kind == WayKind::kRoad ? kRoads : kind == WayKind::kLane ? kLanes : kTrails;
  double odds = model.offset;
  for (const auto part : {&Evidence::votes, &Evidence::flow, &Evidence::built, &Evidence::people,
                          &Evidence::crowding})
    odds += model.weights.*part * evidence.*part;
  return 1 / (1 + std::exp(-odds));
}

void add_confidence(Network& network, const Terrain& terrain, std::span<const Town> towns,
                    const NetworkOptions& options, const Team& team) {
  std::vector<Road> ways = network.roads;
  ways.insert(ways.end(), network.trails.begin(), network.trails.end());
  const std::vector<Evidence> evidence = evidence_for(terrain, towns, options, ways, team);
  auto own = evidence.begin();
  for (std::vector<Road>* list : {&network.roads, &network.trails})
    for (Road& way : *list) {
      const double confidence = confidence_of(*own++, way.way);
      way.confidence = way.existing ? 1 : confidence;
    }
}

}  // namespace wend
