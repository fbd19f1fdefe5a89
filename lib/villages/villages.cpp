#include "villages/villages.hpp"

#include <numbers>

#include "core/error.hpp"
#include "cost/travel.hpp"
#include "geometry/geos.hpp"
#include "graph/branching.hpp"
#include "reach/bands.hpp"
#include "villages/close_up.hpp"

namespace wend {

namespace {
VillageRoad measure(const Terrain& terrain, const Surface& surface, std::size_t village,
                    const Path& path) {
  double sum = 0;
  double squares = 0;
  for (const Cell c : path) {
    const double slope = std::atan(norm(terrain.gradient(c))) * 180 / std::numbers::pi;
    sum += slope;
    squares += slope * slope;
  }
  const double mean = sum / static_cast<double>(path.size());
  return {village, length(terrain.frame.line(path)), surface.path_cost(path), mean,
          std::sqrt(std::max(0.0, squares / static_cast<double>(path.size()) - mean * mean))};
}

/// Streets to the parts of a site that are furthest from its roads, so that houses have a frontage.
void add_streets(Branching& tree, const Frame& frame, const Site& site) {
  constexpr int kMostStreets = 3;
  constexpr double kDeepestPlotM = 60;
  for (int street = 0; street < kMostStreets; ++street) {
    tree.search().run_to_all(site.cells);
    const Cell far =
        std::ranges::max(site.cells, {}, [&](Cell c) { return tree.search().cost(c); });
    if (length(frame.line(tree.search().path_to(far))) < kDeepestPlotM) return;
    tree.branch_to(far, false);
  }
}

void add_lanes(Villages& villages) {
  Line doors;
  Line feet;
  for (const auto& buildings : villages.buildings)
    for (const Building& building : buildings) {
      doors.push_back(building.door);
      feet.push_back(building.road);
    }
  Network& network = villages.network;
  const std::vector<int> nodes = cut_at(network, feet, 1);
  for (std::size_t i = 0; i < doors.size(); ++i)
    network.roads.push_back(
        {{doors[i], network.nodes[nodes[i]]}, false, distance(doors[i], feet[i])});
  network = assemble(std::move(network.roads));
}
}  // namespace

Villages found_villages(const Terrain& terrain, const VillageOptions& options) {
  const Frame& frame = terrain.frame;
  Villages villages{find_sites(terrain, buildable_cells(terrain, options.sites.max_slope_percent),
                               options.sites)};
  if (villages.sites.empty())
    throw Error("no site has enough buildable ground; raise --max-slope or lower --cells");
  // The search runs from the roads, but the cost is of the way from a village to them.
  const Surface surface(
      travel_cost(terrain, {.cost = "mizdal", .beta = options.beta, .wading_depth_m = 0}),
      Neighbourhood::mask(1), Direction::kTowards);
  Branching tree(frame, surface);
  for (std::size_t i = 0; i < villages.sites.size(); ++i) {
    const Cell seed = villages.sites[i].seed;
    tree.search().run_to_all({&seed, 1});
    if (tree.search().reached(seed))
      villages.roads.push_back(measure(terrain, surface, i, tree.branch_to(seed, true)));
    else
      tree.plant(seed);
  }
  const bool coarse = frame.cell_size > kCoarsestVillageCellM;
  for (const Site& site : villages.sites) {
    if (options.buildings > 0 && !coarse) add_streets(tree, frame, site);
    tree.roads().pin(frame.centre(site.seed));
  }
  villages.network = assemble(tree.roads().draw());

  std::vector<CloseUp> close_ups;
  if (coarse)
    for (const Site& site : villages.sites) {
      close_ups.push_back(close_up(terrain, site));
      if (options.buildings > 0) add_fine_streets(villages.network, close_ups.back());
    }

  const SegmentIndex index(villages.network.lines(), 4 * frame.cell_size);
  std::vector<Building> all;
  for (std::size_t i = 0; i < villages.sites.size(); ++i) {
    const Site& site = villages.sites[i];
    const Terrain& ground = coarse ? close_ups[i].terrain : terrain;
    const Site& own = coarse ? close_ups[i].site : site;
    const auto& placed = villages.buildings.emplace_back(
        place_buildings(ground, own, index, options.types, options.buildings,
                        Random(options.seed, site.seed.x, site.seed.y), all));
    all.insert(all.end(), placed.begin(), placed.end());
    Area outline = smooth_outline(outline_of(ground.frame, own), ground.frame);
    for (const Building& building : placed) outline.push_back({building.outline});
    villages.outlines.push_back(dissolve(outline));
  }
  add_lanes(villages);
  for (Road& road : villages.network.roads) road.max_grade = terrain.steepest_grade(road.line);
  return villages;
}

Area outline_of(const Frame& frame, const Site& site) {
  Path cells = site.cells;
  std::sort(cells.begin(), cells.end());
  const auto corner = [&](int x, int y) {
    return frame.top_left + Point{1.0 * x, -1.0 * y} * frame.cell_size;
  };
  Area columns;
  for (std::size_t first = 0, last = 0; first < cells.size(); first = ++last) {
    while (last + 1 < cells.size() && cells[last + 1] == cells[last] + Cell{0, 1}) ++last;
    columns.push_back(
        Box{corner(cells[first].x, cells[last].y + 1), corner(cells[first].x + 1, cells[first].y)}
            .outline());
  }
  return dissolve(columns);
}

}  // namespace wend
