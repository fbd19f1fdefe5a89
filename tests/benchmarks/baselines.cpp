// The comparisons that scripts/benchmark cannot make between processes. Prints one JSON object.
#include <fmt/format.h>

#include <chrono>

#include "alignment/route_search_released.hpp"
#include "core/parallel.hpp"
#include "support/plain_search.hpp"
#include "support/terrains.hpp"
#include "walk/walk.hpp"

namespace {
using namespace wend;

template <class Work>
double seconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Real's walk by a plain A*, for a sample of the 1,000 paths.
void walk_by_heap() {
  constexpr int kSample = 100;
  const Terrain terrain =
      synthesise(square_frame(257, 257),
                 {.method = "diamond-square", .noise = {.relief_m = 1100}, .mountain = true});
  const auto step = [&](Cell a, Cell b) {
    const double rise = 10.0 * (terrain.elevation[b] - terrain.elevation[a]);
    return std::sqrt(100.0 * ((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)) + rise * rise);
  };
  const Neighbourhood disc = Neighbourhood::disc(5);
  Random random(1);
  double total = 0;
  const double sample = seconds([&] {
    for (int i = 0; i < kSample; ++i) {
      const Cell from{random.below(257), random.below(257)};
      const Cell to{random.below(257), random.below(257)};
      // The cost of one straight step to the goal is the best bound that needs no tables.
      total += plain_search(terrain.frame, disc.offsets, from, step, to,
                            [&](Cell c) { return step(c, to); })[to];
    }
  });
  fmt::print(R"({{"seconds": {}, "mean_cost": {}}})", sample * 1000 / kSample, total / kSample);
}

RoadStandard with_structures() {
  RoadStandard standard = RoadStandard::preset("rural");
  standard.bridges = standard.tunnels = true;
  return standard;
}

/// Hills and lakes steep enough that a road needs structures.
Terrain rugged(int size, std::uint64_t seed) {
  return synthesise(square_frame(size, size), {.noise = {seed, 4, 400, 100}, .sea_level_m = 53});
}

/// From the open cell nearest one corner to that nearest the other.
Leg across(const Pricing& pricing, int size) {
  // With open ground around it, so that a road can leave.
  const auto roomy = [&](Cell c) {
    return pricing.open(c) && pricing.open(c + Cell{2, 2}) && pricing.open(c - Cell{2, 2});
  };
  Leg leg{{2, 2}, {size - 3, size - 3}};
  while (!roomy(leg.from)) leg.from = leg.from + Cell{1, 1};
  while (!roomy(leg.to)) leg.to = leg.to - Cell{1, 1};
  return leg;
}

void turning_by_heap() {
  double ours = 0;
  double theirs = 0;
  int routed = 0;
  double worst = 0;
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const Terrain terrain = rugged(100, seed);
    const Pricing pricing(terrain, with_structures());
    const Moves moves(pricing, 3, 50);
    const Leg leg = across(pricing, 100);
    double cost = 0;
    double plain_cost = 0;
    ours += seconds([&] { cost = find_leg(pricing, moves, leg, {0, false, false}).cost; });
    theirs += seconds([&] { plain_cost = plain_turning_search(pricing, moves, leg.from, leg.to); });
    worst = std::fmax(worst, std::abs(cost / plain_cost - 1));
    routed += cost < kInfinity ? 1 : 0;
  }
  fmt::print(R"({{"ours": {}, "theirs": {}, "difference": {}, "routed": {}}})", ours, theirs, worst,
             routed);
}

/// Galin's setting: 300 x 300 cells of 10 m, a ring from 50 to 300 m, 50 samples, no curvature.
void sampling() {
  constexpr int kTerrains = 5;
  double sampled = 0;
  double exhaustive = 0;
  double worst = 0;
  double mean = 0;
  double in_structures = 0;
  for (std::uint64_t seed = 1; seed <= kTerrains; ++seed) {
    const Terrain terrain = rugged(300, seed);
    RoadStandard standard = with_structures();
    standard.curves = false;
    const Pricing pricing(terrain, standard);
    const Leg leg = across(pricing, 300);
    FoundLeg few;
    FoundLeg all;
    sampled += seconds([&] { few = find_leg(pricing, Moves(pricing, 3, 50), leg, {}); });
    exhaustive += seconds([&] { all = find_leg(pricing, Moves(pricing, 3, 0), leg, {}); });
    const CostTerms terms = cost_of(pricing, all.waypoints);
    in_structures += (terms.bridges + terms.tunnels) / all.cost / kTerrains;
    worst = std::max(worst, few.cost / all.cost - 1);
    mean += (few.cost / all.cost - 1) / kTerrains;
  }
  fmt::print(R"({{"ours": {}, "theirs": {}, "worst": {}, "mean": {}, "in_structures": {}}})",
             sampled, exhaustive, worst, mean, in_structures);
}
}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, void (*)()> comparisons{
      {"walk", walk_by_heap}, {"turning", turning_by_heap}, {"sampling", sampling}};
  if (argc != 2 || !comparisons.contains(argv[1])) {
    fmt::print(stderr, "Usage: baselines walk|turning|sampling\n");
    return 2;
  }
  comparisons.at(argv[1])();
}
