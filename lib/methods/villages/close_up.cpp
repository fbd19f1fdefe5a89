#include "villages/close_up.hpp"

#include <algorithm>
#include <cmath>

#include "grid/filters.hpp"
#include "search/search.hpp"
#include "villages/streets.hpp"

namespace wend {

namespace {

/// Level steps are cheap, and steep ground is costly whichever way it is crossed.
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

CloseUp cut_out(const Terrain& terrain, const Site& site) {
  constexpr double kMarginM = 100;
  const Frame& whole = terrain.frame;
  const Frame frame = whole.part(bounds(whole.line(site.cells)).grown(kMarginM));
  const Cell corner = whole.corner_of(frame);
  CloseUp village{{frame, tabulate(frame,
                                   [&](Cell c) {
                                     return terrain.dry(corner + c) ? terrain.elevation[corner + c]
                                                                    : kNoData;
                                   })},
                  {site.seed - corner}};
  for (const Cell c : site.cells) village.site.cells.push_back(c - corner);
  return village;
}

}  // namespace wend
