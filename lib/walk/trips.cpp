#include "walk/trips.hpp"

#include "core/error.hpp"
#include "core/random.hpp"
#include "graph/graph.hpp"
#include "search/landmarks.hpp"
#include "search/tree.hpp"

namespace wend {

namespace {
/// One thread's search and tallies.
struct Walker {
  explicit Walker(const Surface& surface) : search(surface), counts(surface.size() + 1) {}

  /// Counts a path once in each cell that it crosses.
  void tread(const Path& path, std::uint64_t trips) {
    Path cells = fill_in(path);
    std::sort(cells.begin(), cells.end());
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    for (const Cell cell : cells) counts[search.surface().index(cell)] += trips;
  }

  Search search;
  LargeVector<std::uint64_t> counts;  ///< The last one counts the stranded.
  LargeVector<std::uint32_t> beyond;
  LargeVector<std::uint8_t> children;
};

template <class Walk>
Footfall gather(const Surface& surface, std::size_t tasks, const Team& team, Walk walk) {
  PerThread<Walker> walkers;
  team.share("walking", tasks, [&](std::size_t task) { walk(task, walkers.local(surface)); });
  Footfall total;
  walkers.for_each([&](Walker& walker) {
    if (total.counts.empty())
      total.counts = std::move(walker.counts);
    else
      for (std::size_t i = 0; i < total.counts.size(); ++i) total.counts[i] += walker.counts[i];
  });
  total.counts.resize(surface.size() + 1);
  team.sum(total.counts);
  total.stranded = total.counts.back();
  return total;
}

/// Uniform over the open cells.
Path random_cells(const Surface& surface, std::size_t count, std::uint64_t seed) {
  if (std::ranges::all_of(surface.heights(), [](float h) { return std::isnan(h); }))
    throw Error("the terrain has no cell that can be walked; check its nodata and water");
  Random random(seed);
  Path cells;
  while (cells.size() < count)
    if (const Cell c{random.below(surface.width()), random.below(surface.height())};
        surface.open(c))
      cells.push_back(c);
  return cells;
}
}  // namespace

Footfall random_paths(Surface& surface, std::size_t paths, std::uint64_t seed, const Team& team) {
  const Path ends = random_cells(surface, 2 * paths, seed);
  // Landmarks cost 32 whole searches. Neither test depends on the machine, so neither do ties.
  constexpr std::size_t kWorthwhilePaths = 80;
  std::optional<Landmarks> landmarks;
  if (paths >= kWorthwhilePaths &&
      static_cast<double>(surface.width()) * surface.height() <= Landmarks::kMostCells)
    landmarks.emplace(surface);
  return gather(surface, paths, team, [&](std::size_t i, Walker& walker) {
    const Cell to = ends[2 * i + 1];
    const Path path = walker.search.find_path(
        ends[2 * i], to, landmarks ? landmarks->bound_to(surface.index(to)) : Search::Bound());
    if (path.empty()) ++walker.counts.back();
    walker.tread(path, 1);
  });
}

Footfall random_origins(const Surface& surface, std::size_t origins, std::uint64_t seed,
                        const Team& team) {
  const Path starts = random_cells(surface, origins, seed);
  const Stencil& stencil = surface.stencil();
  return gather(surface, origins, team, [&](std::size_t i, Walker& walker) {
    walker.search.reset();
    walker.search.add_source(starts[i]);
    walker.search.run();
    walker.beyond.assign(surface.size(), 1);
    from_leaves_to_sources(walker.search, walker.children, [&](Index cell, Slot slot) {
      const std::uint32_t trips = walker.beyond[cell];
      const std::size_t before = cell - stencil.offsets[slot];
      walker.beyond[before] += trips;
      walker.counts[cell] += trips;
      for (const std::ptrdiff_t offset : stencil.midway[slot])
        walker.counts[before + offset] += trips;
    });
    walker.counts[surface.index(starts[i])] += walker.beyond[surface.index(starts[i])] - 1;
  });
}

Footfall town_trips(const Surface& surface, const Frame& frame, std::span<const Town> towns,
                    std::size_t origins, const Team& team) {
  constexpr double kUnit = 0x1p-20;
  const std::vector<int> ranked =
      order_by(towns.size(), [&](int i) { return -towns[i].population; });
  Path cells;
  double people = 0;
  for (const Town& town : towns) {
    cells.push_back(frame.cell_at(town.place));
    people += town.population;
  }
  Footfall footfall =
      gather(surface, std::min(origins, towns.size()), team, [&](std::size_t task, Walker& walker) {
        const std::size_t from = ranked[task];
        const double others = people - towns[from].population;
        walker.search.reset();
        walker.search.add_source(cells[from]);
        walker.search.run_to_all(cells);
        for (std::size_t to = 0; to < towns.size(); ++to)
          if (to != from && others > 0)
            walker.tread(
                walker.search.path_to(cells[to]),
                std::llround(towns[from].population * towns[to].population / others / kUnit));
      });
  footfall.unit = kUnit;
  return footfall;
}

}  // namespace wend
