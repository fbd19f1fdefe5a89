#include "villages/villages.hpp"

#include <numbers>

#include "alignment/standards.hpp"
#include "core/error.hpp"
#include "cost/travel.hpp"
#include "geometry/geos.hpp"
#include "graph/branching.hpp"
#include "grid/checks.hpp"
#include "grid/filters.hpp"
#include "grid/rescale.hpp"
#include "network/finish.hpp"
#include "reach/bands.hpp"
#include "villages/close_up.hpp"
#include "villages/streets.hpp"

namespace wend {

namespace {
/// Of a road with a vertex in about every cell.
VillageRoad measure(const Terrain& terrain, std::size_t village, const Line& line, double cost) {
  double sum = 0;
  double squares = 0;
  for (const Point p : line) {
    const double slope =
        std::atan(norm(terrain.gradient(terrain.frame.cell_at(p)))) * 180 / std::numbers::pi;
    sum += slope;
    squares += slope * slope;
  }
  const double mean = sum / static_cast<double>(line.size());
  return {village, length(line), cost, mean,
          std::sqrt(std::max(0.0, squares / static_cast<double>(line.size()) - mean * mean))};
}

/// Mizdal's cost. Under a limit, a step that is too steep costs the zigzag that it would take.
Surface road_surface(const Terrain& terrain, const VillageOptions& options) {
  CostField field =
      travel_cost(terrain, {.cost = "mizdal", .beta = options.beta, .wading_depth_m = 0});
  if (const auto slope = static_cast<float>(options.max_grade_percent / 100); slope > 0) {
    field.model = RoadCost{slope, slope};
    field.friction = tabulate(terrain.frame, [&](Cell c) {
      return static_cast<float>(field.friction.get(c, 1) * (1 + options.beta * field.trait[c]));
    });
    field.trait = {};
  }
  // The search runs from the roads, but the cost is of the way from a village to them.
  return {std::move(field), Neighbourhood::mask(options.max_grade_percent > 0 ? 2 : 1),
          Direction::kTowards};
}

/// Measures each village's road as it was built: the way to the villages and roads before it.
std::vector<VillageRoad> roads_as_built(const Terrain& terrain, const Network& network,
                                        double beta) {
  const Graph graph = network.graph();
  std::vector<bool> served(network.nodes.size());
  std::vector<VillageRoad> roads;
  GraphSearch search;
  for (std::size_t village = 0; village < network.town_nodes.size(); ++village) {
    const int home = network.town_nodes[village];
    if (home < 0) continue;
    search.run(graph, {&home, 1}, [&](int node) { return !served[node]; });
    int node = search.settled().back();
    if (served[node]) {
      Line way{network.nodes[node]};
      for (; node != home; node = graph.edges()[search.arrival(node)].other(node)) {
        const Line& line = network.roads[search.arrival(node)].line;
        if (line.front() == way.back())
          way.insert(way.end(), line.begin() + 1, line.end());
        else
          way.insert(way.end(), line.rbegin() + 1, line.rend());
        served[node] = true;
      }
      way = subdivide(way, terrain.frame.cell_size);
      double cost = 0;
      for (std::size_t i = 1; i < way.size(); ++i)
        cost += distance(way[i - 1], way[i]) *
                (1 + beta * tilt(terrain.gradient(terrain.frame.cell_at(way[i]))));
      roads.push_back(measure(terrain, village, way, cost));
    }
    served[home] = true;
  }
  return roads;
}

/// Joins each village to the roads before it.
void add_roads(Villages& villages, const Terrain& terrain, const VillageOptions& options) {
  const Frame& frame = terrain.frame;
  const Surface surface = road_surface(terrain, options);
  Branching tree(frame, surface);
  std::vector<Town> towns;
  for (std::size_t i = 0; i < villages.sites.size(); ++i) {
    const Cell seed = villages.sites[i].seed;
    towns.push_back({"", frame.centre(seed)});
    tree.search().run_to_all({&seed, 1});
    if (!tree.search().reached(seed)) {
      tree.plant(seed);
      continue;
    }
    const Path path = tree.branch_to(seed, true);
    villages.roads.push_back(measure(terrain, i, frame.line(path), surface.path_cost(path)));
  }
  for (const Town& town : towns) tree.roads().pin(town.place);
  std::vector<Road> roads = tree.roads().draw();
  make_drivable(terrain, towns, roads, kInfinity, {options.max_grade_percent}, {});
  if (frame.cell_size > kCoarsestVillageCellM)
    round_bends(terrain, roads, {options.max_grade_percent});
  villages.network = assemble(std::move(roads));
  for (Road& road : villages.network.roads) road.max_grade = terrain.steepest_grade(road.line);
  if (options.max_grade_percent == 0) return;
  attach_towns(villages.network, towns, frame, 0);
  villages.roads = roads_as_built(terrain, villages.network, options.beta);
}

void add_lanes(Villages& villages, const Terrain& terrain) {
  Line doors;
  Line feet;
  for (const auto& buildings : villages.buildings)
    for (const Building& building : buildings) {
      doors.push_back(building.door);
      feet.push_back(building.road);
    }
  Network& network = villages.network;
  const std::vector<int> nodes = cut_at(network, feet, 1, false);
  for (std::size_t i = 0; i < doors.size(); ++i) {
    const Line lane{doors[i], network.nodes[nodes[i]]};
    network.roads.push_back(
        {.line = lane, .cost = length(lane), .max_grade = terrain.steepest_grade(lane)});
  }
  network = assemble(std::move(network.roads));
}

Villages lay_out(const Terrain& terrain, const VillageOptions& options) {
  Villages villages{find_sites(terrain, buildable_cells(terrain, options.sites.max_slope_percent),
                               options.sites)};
  if (villages.sites.empty())
    throw Error("no site has enough buildable ground; raise `max_slope` or lower `cells`");
  add_roads(villages, terrain, options);
  const auto random_at = [&](const Site& site) {
    return Random(options.seed, site.seed.x, site.seed.y);
  };
  std::vector<CloseUp> close_ups;
  for (const Site& site : villages.sites) {
    close_ups.push_back(terrain.frame.cell_size > kCoarsestVillageCellM ? close_up(terrain, site)
                                                                        : cut_out(terrain, site));
    if (options.buildings > 0)
      add_streets(villages.network, terrain, close_ups.back(), options.buildings,
                  options.max_grade_percent, random_at(site));
  }
  const SegmentIndex index(villages.network.lines(), 4 * terrain.frame.cell_size);
  std::vector<Building> all;
  for (std::size_t i = 0; i < villages.sites.size(); ++i) {
    const auto& [ground, own] = close_ups[i];
    const auto& placed = villages.buildings.emplace_back(place_buildings(
        ground, own, index, options.types, options.buildings, random_at(villages.sites[i]), all));
    all.insert(all.end(), placed.begin(), placed.end());
    Area outline = smooth_outline(outline_of(ground.frame, own), ground.frame);
    for (const Building& building : placed) outline.push_back({building.outline});
    villages.outlines.push_back(dissolve(outline));
  }
  add_lanes(villages, terrain);
  return villages;
}

/// A site that was found on blocks, in the cells of those blocks.
Site on_cells(const Site& coarse, const Frame& frame, int factor) {
  const auto corner = [&](Cell c) { return Cell{c.x * factor, c.y * factor}; };
  Site site{
      corner(coarse.seed) + Cell{factor / 2, factor / 2}, {}, 0, coarse.habitability, coarse.given};
  site.seed = {std::min(site.seed.x, frame.width - 1), std::min(site.seed.y, frame.height - 1)};
  for (const Cell block : coarse.cells)
    for (int i = 0; i < factor * factor; ++i)
      if (const Cell c = corner(block) + Cell{i % factor, i / factor};
          c.x < frame.width && c.y < frame.height) {
        site.cells.push_back(c);
        site.compactness += std::sqrt(squared(c - site.seed)) * frame.cell_size;
      }
  return site;
}

/// The side of the blocks on which a fine grid is worked, in cells.
int village_block(const Frame& frame, const SiteOptions& options) {
  constexpr double kFineEnoughM = 10;
  constexpr double kFewestBlocks = 100;  // In a site.
  const double most = options.cells > 0 ? std::sqrt(options.cells / kFewestBlocks) : kInfinity;
  const int block = static_cast<int>(std::min(kFineEnoughM / frame.cell_size, most));
  return block < 3 ? 1 : block - 1 + block % 2;  // An odd block has a middle cell.
}

}  // namespace

Villages found_villages(const Terrain& terrain, const VillageOptions& options) {
  require_whole(terrain);
  const int block = village_block(terrain.frame, options.sites);
  if (block == 1) return lay_out(terrain, options);
  const Terrain coarse = merge_cells(terrain, block);
  VillageOptions scaled = options;
  scaled.sites.cells = (options.sites.cells + block * block - 1) / (block * block);
  if (!options.sites.habitability.empty())
    scaled.sites.habitability =
        merge_cells({terrain.frame, options.sites.habitability}, block).elevation;
  Villages villages = lay_out(coarse, scaled);
  for (Site& site : villages.sites) site = on_cells(site, terrain.frame, block);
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
