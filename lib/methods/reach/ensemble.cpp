#include "reach/ensemble.hpp"

#include <map>
#include <mutex>

#include "core/memory.hpp"
#include "core/random.hpp"
#include "core/report.hpp"
#include "grid/rescale.hpp"
#include "reach/pairs.hpp"

namespace wend {

namespace {
/// The ground that the runs of an ensemble search.
struct SearchedGround {
  Grid<std::uint8_t> inside;  ///< On the whole terrain.
  Box box;
  /// For each cost, how many of the paths there are on the DEM as given.
  std::vector<std::size_t> paths;
};

/// Marks the cells through which a source has a fairly cheap way to a destination. One search goes
/// back from all of those, each with a head start by which they share one limit.
void mark_corridors(SearchedGround& ground, Surface& surface, const Path& source,
                    const PathEnsemble& ensemble, const Frame& frame) {
  constexpr float kCostliest = 1.5F;
  constexpr float kSpareSteps = 30;  // So that a short path has room too.
  surface.set_direction(ensemble.direction);
  Search forth(surface);
  std::vector<float> limits;
  for (const FoundPath& path : paths_from(forth, source, ensemble.destinations)) {
    limits.push_back(path.cells.empty() ? 0
                                        : kCostliest * static_cast<float>(path.cost) +
                                              kSpareSteps * surface.cheap_step());
    ground.paths.back() += path.cells.empty() ? 0 : 1;
  }
  const float limit = std::ranges::max(limits);
  forth.run(limit);
  surface.set_direction(ensemble.direction == Direction::kAway ? Direction::kTowards
                                                               : Direction::kAway);
  Search back(surface, Search::Keep::kCostsOnly);
  for (std::size_t i = 0; i < limits.size(); ++i)
    for (const Cell c : ensemble.destinations[i]) back.add_source(c, limit - limits[i]);
  back.run(limit);
  forth.for_each_change([&](Index first, Index end) {
    for (Index i = first; i < end; ++i)
      if (forth.costs()[i] + back.costs()[i] <= limit) {
        ground.inside[surface.cell(i)] = 1;
        ground.box.add(frame.centre(surface.cell(i)));
      }
  });
}

SearchedGround ground_to_search(const Terrain& terrain, const PathEnsemble& ensemble) {
  SearchedGround ground{terrain.frame.grid<std::uint8_t>(0), {}, {}};
  for (const TravelOptions& cost : ensemble.costs) {
    Surface surface(travel_cost(terrain, cost), Neighbourhood::named(cost.neighbours));
    ground.paths.push_back(0);
    for (const Path& source : ensemble.sources)
      mark_corridors(ground, surface, source, ensemble, terrain.frame);
  }
  // The margin has the slopes at the rim, and the cells that a long step passes over.
  ground.box = ground.box.empty() ? terrain.frame.box()
                                  : ground.box.grown(kRowSlots * terrain.frame.cell_size);
  return ground;
}

struct Crossed {
  Path cells;  ///< Of the whole terrain, each once.
  std::size_t paths = 0;
};

/// One run on a part of the terrain. If there is an `inside`, the other cells are closed.
Crossed cells_crossed(Terrain part, Cell corner, const Grid<std::uint8_t>* inside,
                      const PathEnsemble& ensemble, std::size_t run) {
  const TravelOptions& cost = ensemble.costs[run % ensemble.costs.size()];
  if (ensemble.error.rms_m > 0)
    std::ranges::transform(
        part.elevation,
        draw_error(ensemble.error, part.frame, corner,
                   Random(ensemble.seed, static_cast<std::int64_t>(run), 0).next()),
        part.elevation.begin(), std::plus());
  CostField field = travel_cost(std::move(part), cost);
  if (inside != nullptr)
    field.height.for_each_cell([&](Cell c) {
      if ((*inside)[c + corner] == 0) field.height[c] = kNoData;
    });
  const Surface surface(std::move(field), Neighbourhood::named(cost.neighbours),
                        ensemble.direction);
  const auto in_part = [&](Path cells) {
    for (Cell& c : cells) c = c - corner;
    std::erase_if(cells, [&](Cell c) { return !surface.open(c); });
    return cells;
  };
  std::vector<Path> destinations;
  for (const Path& cells : ensemble.destinations) destinations.push_back(in_part(cells));
  Search search(surface);
  Crossed crossed;
  for (const Path& source : ensemble.sources)
    for (const FoundPath& path : paths_from(search, in_part(source), destinations)) {
      crossed.paths += path.cells.empty() ? 0 : 1;
      if (path.cells.size() > 1)
        for (const Cell c : fill_in(path.cells)) crossed.cells.push_back(c + corner);
    }
  std::ranges::sort(crossed.cells);
  crossed.cells.erase(std::unique(crossed.cells.begin(), crossed.cells.end()), crossed.cells.end());
  return crossed;
}

/// Whether a cell has a neighbour that could be walked, but was not searched.
bool is_on_the_rim(Cell c, const SearchedGround& ground, const Terrain& terrain,
                   const TravelOptions& cost) {
  bool on_it = false;
  for_each_offset(1, [&](Cell o) {
    on_it = on_it || (ground.inside.get(c + o, 1) == 0 && can_stand(terrain, cost, c + o));
  });
  return on_it;
}
}  // namespace

PathProbability path_probability(const Terrain& terrain, const PathEnsemble& ensemble,
                                 const Team& team) {
  const SearchedGround ground = ground_to_search(terrain, ensemble);
  const Terrain part = cells_within(terrain, ground.box);
  const Cell corner = terrain.frame.corner_of(part.frame);
  constexpr double kRunBytes = 8 * kGridBytes;  // A terrain, its error, a surface and a search.
  plan_thread_memory(kRunBytes * part.frame.cells());
  std::map<Cell, std::uint64_t> counts;
  std::uint64_t stranded = 0;
  const auto count = [&](const Crossed& crossed) {
    for (const Cell c : crossed.cells) ++counts[c];
    stranded += crossed.paths == 0 ? 1 : 0;
  };
  std::vector<std::size_t> wider;
  std::mutex counting;
  team.distribute("runs", ensemble.runs, [&](std::size_t run) {
    const std::size_t cost = run % ensemble.costs.size();
    const Crossed crossed = cells_crossed(part, corner, &ground.inside, ensemble, run);
    const bool is_whole =
        crossed.paths >= ground.paths[cost] && std::ranges::none_of(crossed.cells, [&](Cell c) {
          return is_on_the_rim(c, ground, terrain, ensemble.costs[cost]);
        });
    const std::scoped_lock lock(counting);
    is_whole ? count(crossed) : wider.push_back(run);
  });
  // One at a time, since each takes the memory of the whole terrain.
  Progress progress("runs on all the ground", wider.size());
  for (const std::size_t run : wider) {
    count(cells_crossed(terrain, {}, nullptr, ensemble, run));
    progress.advance();
  }
  std::array<std::uint64_t, 2> totals{wider.size(), stranded};
  team.sum(totals);
  const Frame& frame = totals[0] > 0 ? terrain.frame : part.frame;
  PathProbability probability{totals[0] > 0 ? Cell{} : corner, frame.grid(0.0F), totals[1]};
  Grid<std::uint64_t> sums = frame.grid<std::uint64_t>(0);
  for (const auto& [c, runs] : counts) sums[c - probability.corner] = runs;
  team.sum({sums.data(), sums.size()});
  std::ranges::transform(sums, probability.shares.begin(), [&](std::uint64_t runs) {
    return static_cast<float>(static_cast<double>(runs) / ensemble.runs);
  });
  return probability;
}

}  // namespace wend
