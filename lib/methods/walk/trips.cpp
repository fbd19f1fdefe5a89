#include "walk/trips.hpp"

#include <utility>

#include "core/error.hpp"
#include "core/random.hpp"
#include "graph/graph.hpp"
#include "search/landmarks.hpp"

namespace wend {

namespace {
/// The trips that one count of a trip between towns stands for.
constexpr double kTownUnit = 0x1p-20;

/// One thread's search and tallies.
struct Walker {
  explicit Walker(const Surface& surface) : search(surface), counts(surface.size() + 1, 0) {}

  /// Counts the paths from the search's one source to every cell.
  void tread_tree() {
    const Stencil& stencil = search.surface().stencil();
    const Slot* arrivals = search.arrivals().data();
    const float* costs = search.costs().data();
    const auto parent = [&](std::size_t cell) { return cell - stencil.offsets[arrivals[cell]]; };
    beyond.assign(search.surface().size(), 0);
    branches.assign(beyond.size(), 0);
    // The source is its own parent, and so is never finished.
    for (std::size_t cell = 0; cell < beyond.size(); ++cell)
      if (costs[cell] < kUnreached) ++branches[parent(cell)];
    // Cells are listed without a branch, which would be guessed wrongly half the time.
    std::array<Index, 4096> listed{};
    for (std::size_t first = 0; first < beyond.size(); first += listed.size()) {
      const std::size_t end = std::min(beyond.size(), first + listed.size());
      std::size_t count = 0;
      for (std::size_t cell = first; cell < end; ++cell) {
        listed[count] = static_cast<Index>(cell);
        count += static_cast<int>(branches[cell] == 0) & static_cast<int>(costs[cell] < kUnreached);
      }
      while (count > 0)
        for (const Index done : std::span(listed).first(std::exchange(count, 0))) {
          const std::size_t up = parent(done);
          beyond[up] += ++beyond[done];
          listed[count] = static_cast<Index>(up);
          count += static_cast<int>(--branches[up] == 0) & static_cast<int>(up < end);
        }
    }
    for (std::size_t cell = 0; cell < beyond.size(); ++cell) counts[cell] += beyond[cell];
    if (stencil.radius == 1) return;
    std::array<bool, kStencilSlots> is_long{};
    for (std::size_t slot = 0; slot < is_long.size(); ++slot)
      is_long.at(slot) = !stencil.midway.at(slot).empty();
    for (std::size_t first = 0; first < beyond.size(); first += listed.size()) {
      std::size_t count = 0;
      for (std::size_t cell = first; cell < std::min(beyond.size(), first + listed.size());
           ++cell) {
        listed[count] = static_cast<Index>(cell);
        count += static_cast<int>(beyond[cell] != 0) & static_cast<int>(is_long[arrivals[cell]]);
      }
      for (const Index cell : std::span(listed).first(count)) {
        const std::uint64_t trips = beyond[cell];
        std::uint64_t* start = &counts[parent(cell)];
        for (const std::ptrdiff_t offset : stencil.midway[arrivals[cell]]) start[offset] += trips;
      }
    }
  }

  /// Counts a path once in each cell that it crosses.
  void tread(const Path& path, std::uint64_t trips) {
    branches.resize(search.surface().size(), 0);
    const Path cells = fill_in(path);
    for (const Cell cell : cells)
      if (const Index i = search.surface().index(cell); std::exchange(branches[i], 1) == 0)
        counts[i] += trips;
    for (const Cell cell : cells) branches[search.surface().index(cell)] = 0;
  }

  /// Counts the half of the path to a cell that is the farther from the search's source.
  void tread_far_half(Cell end, std::uint64_t trips) {
    if (!search.reached(end)) return;
    const Stencil& stencil = search.surface().stencil();
    const float half = search.cost(end) / 2;
    for (std::size_t cell = search.surface().index(end); search.costs()[cell] > half;) {
      const Slot slot = search.arrivals()[cell];
      counts[cell] += trips;
      cell -= stencil.offsets[slot];
      for (const std::ptrdiff_t offset : stencil.midway[slot]) counts[cell + offset] += trips;
    }
  }

  Search search;
  LargeVector<std::uint64_t> counts;   ///< The last one counts the stranded.
  LargeVector<std::uint32_t> beyond;   ///< The paths that end in a cell or go on from it.
  LargeVector<std::uint8_t> branches;  ///< Those from a cell that are being counted.
};

template <class Walk>
Footfall gather(const Surface& surface, std::size_t tasks, const Team& team, Walk walk) {
  PerThread<Walker> walkers;
  team.distribute("walking", tasks, [&](std::size_t task) { walk(task, walkers.local(surface)); });
  Footfall total;
  walkers.for_each([&](Walker& walker) {
    if (total.counts.empty())
      total.counts = std::move(walker.counts);
    else
      for (std::size_t i = 0; i < total.counts.size(); ++i) total.counts[i] += walker.counts[i];
  });
  total.counts.resize(surface.size() + 1, 0);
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

/// A cell's place on a curve that fills the grid quarter by quarter.
std::uint64_t z_order(Cell c) {
  std::uint64_t key = 0;
  for (int bit = 30; bit >= 0; --bit) key = 4 * key + 2 * ((c.y >> bit) & 1) + ((c.x >> bit) & 1);
  return key;
}

/// Lines the people up town by town, and takes evenly spaced ones. Returns their towns, each with
/// the number of people that it stands for.
std::vector<std::pair<int, double>> draw_towns(std::span<const Town> towns, const Path& cells,
                                               double people, std::size_t count) {
  const double step = people / static_cast<double>(count);
  std::vector<std::pair<int, double>> drawn;
  double passed = 0;
  for (const int town : order_by(towns.size(), [&](int t) { return z_order(cells[t]); })) {
    const double before = std::round(passed / step);
    passed += towns[town].population;
    if (const double draws = std::round(passed / step) - before; draws > 0)
      drawn.emplace_back(town, draws * step);
  }
  return drawn;
}

std::pair<Path, double> cells_and_people(std::span<const Town> towns, const Frame& frame) {
  std::pair<Path, double> all;
  for (const Town& town : towns) {
    all.first.push_back(frame.cell_at(town.place));
    all.second += town.population;
  }
  return all;
}
}  // namespace

Footfall random_paths(Surface& surface, std::size_t paths, std::uint64_t seed, const Team& team) {
  const Path ends = random_cells(surface, 2 * paths, seed);
  // Landmarks cost up to 32 whole searches, and a large table.
  constexpr std::size_t kWorthwhilePaths = 80;
  const double table_bytes = static_cast<double>(surface.size()) * Landmarks::kBytesPerCell;
  std::optional<Landmarks> landmarks;
  bool free_cells = false;  // Across those, the path found would depend on the landmarks.
  for (std::size_t i = 0; i < surface.frictions().size(); ++i)
    free_cells = free_cells || (surface.frictions()[i] == 0 && !std::isnan(surface.heights()[i]));
  if (paths >= kWorthwhilePaths && !free_cells && table_bytes < available_memory() / 3)
    landmarks.emplace(surface);
  return gather(surface, paths, team, [&](std::size_t i, Walker& walker) {
    const Cell to = ends[2 * i + 1];
    const Path path = walker.search.find_steady_path(
        ends[2 * i], to, landmarks ? landmarks->bound_to(surface.index(to)) : Bound());
    if (path.empty()) ++walker.counts.back();
    walker.tread(path, 1);
  });
}

Footfall random_origins(const Surface& surface, std::size_t origins, std::uint64_t seed,
                        const Team& team) {
  const Path starts = random_cells(surface, origins, seed);
  return gather(surface, origins, team, [&](std::size_t i, Walker& walker) {
    walker.search.reset();
    walker.search.add_source(starts[i]);
    walker.search.flood();
    walker.tread_tree();
  });
}

Footfall town_trips(const Surface& surface, const Frame& frame, std::span<const Town> towns,
                    std::size_t origins, const Team& team) {
  const std::vector<int> ranked = largest_first(towns);
  Path cells;
  double people = 0;
  std::tie(cells, people) = cells_and_people(towns, frame);
  Footfall footfall =
      gather(surface, std::min(origins, towns.size()), team, [&](std::size_t task, Walker& walker) {
        const std::size_t from = ranked[task];
        const double others = people - towns[from].population;
        walker.search.reset();
        walker.search.add_source(cells[from]);
        walker.search.flood_to_all(cells);
        for (std::size_t to = 0; to < towns.size(); ++to)
          if (to != from && others > 0)
            walker.tread(
                walker.search.path_to(cells[to]),
                std::llround(towns[from].population * towns[to].population / others / kTownUnit));
      });
  footfall.unit = kTownUnit;
  return footfall;
}

Footfall sampled_town_trips(const Surface& surface, const Frame& frame, std::span<const Town> towns,
                            std::size_t sample, const Team& team) {
  Path cells;
  double people = 0;
  std::tie(cells, people) = cells_and_people(towns, frame);
  const auto drawn = draw_towns(towns, cells, people, sample);
  // Near its source a path is crowded only because that town was drawn. So the far half counts
  // twice: for this trip, and for the start of the trip back.
  Footfall footfall = gather(surface, drawn.size(), team, [&](std::size_t task, Walker& walker) {
    const auto [from, weight] = drawn[task];
    walker.search.reset();
    walker.search.add_source(cells[from]);
    walker.search.flood_to_all(cells);
    for (int to = 0; to < std::ssize(towns); ++to) {
      const double own = towns[to].population;
      if (to == from || own <= 0) continue;
      const double both_ways = own / (people - towns[from].population) + own / (people - own);
      walker.tread_far_half(cells[to], std::llround(weight * both_ways / kTownUnit));
    }
  });
  footfall.unit = kTownUnit;
  return footfall;
}

}  // namespace wend
