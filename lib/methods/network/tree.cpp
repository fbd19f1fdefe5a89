#include "network/tree.hpp"

#include "core/random.hpp"
#include "geometry/geos.hpp"
#include "graph/branching.hpp"
#include "grid/checks.hpp"

namespace wend {

namespace {
/// The place in the list of the cell that is nearest to another.
std::ptrdiff_t closest_pair_member(const Frame& frame, const Path& cells) {
  const Line points = frame.line(cells);
  std::pair<double, int> best{kInfinity, 0};
  for (const auto& [a, b] : delaunay_edges(points))
    best = std::min(best, {distance(points[a], points[b]), a});
  return best.second;
}

/// Joins all the cells, starting a new tree for those that no tree so far can reach.
void join_all(Branching& tree, const Frame& frame, Path cells, bool major) {
  for (tree.join_nearest(cells, major); !cells.empty(); tree.join_nearest(cells, major)) {
    const auto start = cells.begin() + closest_pair_member(frame, cells);
    tree.plant(*start);
    cells.erase(start);
  }
}

/// A random cell off the roads whose road would cost less than the limit.
std::optional<Cell> random_cell_within(Search& search, float limit, Random& random) {
  search.run(limit);
  constexpr int kAttempts = 2000;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const Cell c{random.below(search.surface().width()), random.below(search.surface().height())};
    if (search.cost(c) > 0 && search.cost(c) < limit) return c;
  }
  return {};
}

/// The rapidly exploring random tree. Leaves in the list the towns that it gives up on.
void explore(Branching& tree, Path& towns, const TreeOptions& options, Random random) {
  constexpr int kPatience = 100;  // Iterations that bring no town nearer.
  const auto limit = static_cast<float>(options.max_road_cost);
  float gap = kUnreached;
  for (int idle = 0; idle < kPatience; ++idle) {
    const std::size_t before = towns.size();
    tree.join_nearest(towns, false, limit);
    const auto nearest = tree.search().run_to_nearest(towns);
    if (!nearest) return;
    const float now = tree.search().cost(towns[*nearest]);
    if (towns.size() < before || now < gap) idle = 0;
    gap = now;
    for (int road = 0; road < options.roads_per_iteration; ++road)
      if (const auto cell = random_cell_within(tree.search(), limit, random))
        tree.branch_to(*cell, false);
  }
}
}  // namespace

std::vector<Road> tree_roads(const Terrain& terrain, std::span<const Town> towns,
                             const Neighbourhood& neighbourhood, const TreeOptions& options,
                             std::uint64_t seed) {
  require_whole(terrain);
  require_one_of("minor", options.minor, "nearest rrt none");
  const Surface surface(martek_cost(terrain, towns, options.cost), neighbourhood);
  Path major;
  Path minor;
  for (const Town& town : towns)
    (town.major ? major : minor).push_back(terrain.frame.cell_at(town.place));
  Branching tree(terrain.frame, surface);
  join_all(tree, terrain.frame, major, true);
  if (options.minor == "rrt") explore(tree, minor, options, Random(seed));
  if (options.minor != "none") join_all(tree, terrain.frame, minor, false);
  for (const Town& town : towns) tree.roads().pin(town.place);
  if (!options.unpruned) tree.roads().prune();
  return tree.roads().draw();
}

}  // namespace wend
