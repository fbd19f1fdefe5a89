#include "villages/close_up.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/segment_index.hpp"
#include "grid/filters.hpp"
#include "search/search.hpp"

namespace wend {

namespace {

/// Level steps are cheap, and steep ground is dear whichever way it is crossed.
Surface surface_of(const Terrain& terrain) {
  constexpr float kDoublingSlope = 0.04F;
  constexpr double kDoublingHillside = 0.1;
  return {{RoadCost{kDoublingSlope},
           terrain.frame.cell_size,
           terrain.elevation,
           {},
           tabulate(terrain.frame,
                    [&](Cell c) {
                      return terrain.open(c) ? static_cast<float>(1 + norm(terrain.gradient(c)) /
                                                                          kDoublingHillside)
                                             : kNoData;
                    })},
          Neighbourhood::mask(3)};
}

}  // namespace

CloseUp close_up(const Terrain& terrain, const Site& site) {
  constexpr double kFineM = 10;
  constexpr double kMostCellsAcross = 60;  // Of a square site.
  const double area_m2 =
      static_cast<double>(site.cells.size()) * std::pow(terrain.frame.cell_size, 2);
  const double cell = std::max(kFineM, std::sqrt(area_m2) / kMostCellsAcross);
  const int half = static_cast<int>(1.6 * std::sqrt(area_m2) / cell) + 2;
  const Frame frame{2 * half + 1, 2 * half + 1,
                    terrain.frame.centre(site.seed) + Point{-half - 0.5, half + 0.5} * cell, cell,
                    terrain.frame.crs};
  CloseUp village{{frame, tabulate(frame,
                                   [&](Cell c) {
                                     const Point p = frame.centre(c);
                                     return terrain.dry(terrain.frame.cell_at(p))
                                                ? static_cast<float>(terrain.height_at(p))
                                                : kNoData;
                                   })},
                  {{half, half}}};
  // Smoothing takes out the creases between the coarse cells.
  const Grid<float> smooth =
      local_mean(village.terrain.elevation, terrain.frame.cell_size / cell / 3);
  smooth.for_each_cell([&](Cell c) {
    if (village.terrain.open(c)) village.terrain.elevation[c] = smooth[c];
  });
  const Surface surface = surface_of(village.terrain);
  Search search(surface);
  search.add_source(village.site.seed);
  search.run();
  Path& cells = village.site.cells;
  smooth.for_each_cell([&](Cell c) {
    if (search.reached(c)) cells.push_back(c);
  });
  std::ranges::stable_sort(cells, {}, [&](Cell c) { return search.cost(c); });
  cells.resize(std::min(cells.size(), static_cast<std::size_t>(area_m2 / (cell * cell))));
  return village;
}

void add_fine_streets(Network& network, const CloseUp& village) {
  constexpr int kMostStreets = 4;
  constexpr double kDeepestPlotM = 50;
  const Frame& frame = village.terrain.frame;
  const Surface surface = surface_of(village.terrain);
  Search search(surface);
  for (int street = 0; street < kMostStreets; ++street) {
    const SegmentIndex index(network.lines(), 10 * frame.cell_size);
    search.reset();
    search.add_source(village.site.seed);
    for (const Road& road : network.roads)
      for_each_cell_on(frame, road.line, [&](Cell c) { search.add_source(c); });
    const auto from_roads = [&](Cell c) {
      const auto hit = index.nearest(frame.centre(c), frame.box().width());
      return distance(frame.centre(c), hit ? hit->point : frame.centre(village.site.seed));
    };
    const Cell far = std::ranges::max(village.site.cells, {}, from_roads);
    search.run_to_all({&far, 1});
    Line line = frame.line(search.path_to(far));
    if (from_roads(far) < kDeepestPlotM || line.size() < 2) return;
    if (const int node = cut_at(network, {line.front()}, frame.cell_size)[0]; node >= 0)
      line.front() = network.nodes[node];
    line = resample(line, frame.cell_size);
    for (int round = 0; round < 6; ++round)
      for (std::size_t i = 1; i + 1 < line.size(); ++i)
        if (const Point middle = between(line[i - 1], line[i + 1], 0.5);
            village.terrain.open(frame.cell_at(middle)))
          line[i] = between(line[i], middle, 0.7);
    network.roads.push_back({line, false, length(line)});
    network = assemble(std::move(network.roads));
  }
}

}  // namespace wend
