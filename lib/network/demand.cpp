#include "network/demand.hpp"

#include <functional>
#include <set>

#include "core/fitted.hpp"
#include "core/random.hpp"
#include "graph/tidy.hpp"
#include "grid/filters.hpp"
#include "grid/rescale.hpp"
#include "network/finish.hpp"
#include "network/grain.hpp"
#include "network/missing_links.hpp"
#include "network/paving.hpp"
#include "network/plan.hpp"
#include "network/routes.hpp"

namespace wend {

namespace {
/// At a density of 1, how many times its cost in travel a middling link's traffic is worth.
const double kTravelValue = fitted("demand.travel-value", 36);

/// Stops at the first path that would take the length past `cap_m`.
std::vector<Road> pave_paths(const Frame& frame, std::span<const Town> towns,
                             const Surface& surface, const Plan& plan, std::span<const Path> paths,
                             const Grain& grain, double cap_m) {
  RoadGrid grid(frame, surface);
  grid.set_least_saving(grain.saves_m);
  for (const Path& path : paths) {
    if (cap_m < kInfinity && grid.length_m() + grid.new_length_m(path) > cap_m) break;
    grid.add_route(path, false);
  }
  std::vector<Town> served(towns.begin(), towns.end());
  for (const Hub& hub : plan.hubs)
    if (hub.kind == Hub::Kind::kGateway || hub.kind == Hub::Kind::kSettlement)
      served.push_back({"", frame.centre(hub.cell)});
  for (const Town& town : served) grid.pin(town.place);
  grid.prune();
  const std::vector<Road> roads = grid.draw();
  return open_small_loops(roads, grain.loop_m, town_junctions(roads, served, frame));
}

/// Makes the ground dear where roads could not keep their limits, so that the next ones go round.
void shun(const Lines& lines, const Terrain& terrain, Surface& surface, double limit_percent) {
  constexpr float kDearer = 4;
  std::set<Cell> cells;
  for (const Line& line : lines)
    for_each_cell_on(terrain.frame, line, [&](Cell c) {
      for_each_offset(2, [&](Cell o) {
        if (surface.open(c + o) && 100 * norm(terrain.gradient(c + o)) > limit_percent)
          cells.insert(c + o);
      });
    });
  for (const Cell c : cells) surface.friction(c) *= kDearer;
}

double connected_people(const std::vector<Road>& roads, std::span<const Town> towns,
                        const Frame& frame) {
  Network network = assemble(roads);
  attach_towns(network, towns, frame, 0);
  double people = 0;
  for (std::size_t i = 0; i < towns.size(); ++i)
    people += network.connected[i] ? towns[i].population + 1 : 0;
  return people;
}

/// The options under which split cells cost what the whole ones would: they show no more of the
/// ground.
RoadCostOptions on_split_cells(RoadCostOptions cost, double cell_size, int parts) {
  const double scale = std::pow(parts, cost.coarsening);
  cost.grade_percent /= scale;
  cost.valley_width_m *= scale;
  cost.river_m /= parts;
  if (ruling_grade({.ruling_grade_percent = cost.ruling_grade_percent}, cell_size) == kInfinity)
    cost.ruling_grade_percent = 0;
  return cost;
}

/// Multiplies the friction by noise that is smooth over some ten cells.
void perturb(Grid<float>& friction, const Frame& frame, std::uint64_t seed) {
  constexpr double kWaveCells = 10;
  constexpr double kSpread = 0.6;
  Random random(seed);
  Terrain knots{{static_cast<int>(frame.width / kWaveCells) + 2,
                 static_cast<int>(frame.height / kWaveCells) + 2, frame.top_left,
                 kWaveCells * frame.cell_size}};
  knots.elevation = knots.frame.grid(0.0F);
  for (float& factor : knots.elevation)
    factor = static_cast<float>(std::exp(random.uniform(-kSpread, kSpread)));
  friction.for_each_cell(
      [&](Cell c) { friction[c] *= static_cast<float>(knots.height_at(frame.centre(c))); });
}

/// The roads of the largest value up to `high` that fit, or else those of zero.
template <class Build>
std::vector<Road> most_that_fits(double budget_m, double high,
                                 const std::function<double(double)>& shape, Build build) {
  constexpr int kHalvings = 6;
  std::vector<Road> best = build(0.0);
  if (length(lines_of(best)) > budget_m) return best;
  double fits = 0;
  double exceeds = 1;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (fits + exceeds) / 2;
    std::vector<Road> roads = build(high * shape(middle));
    const bool within = length(lines_of(roads)) <= budget_m;
    (within ? fits : exceeds) = middle;
    if (within) best = std::move(roads);
  }
  return best;
}
}  // namespace

std::vector<Road> demand_roads(const Terrain& ground, std::span<const Town> towns,
                               const std::vector<Road>& existing,
                               const Neighbourhood& neighbourhood, const DemandOptions& options) {
  const Grain grain = existing.empty() ? grain_of(ground.frame, towns, options.split) : Grain();
  const Terrain split = grain.parts > 1 ? split_cells(ground, grain.parts) : Terrain();
  const Terrain& terrain = grain.parts > 1 ? split : ground;
  const Frame& frame = terrain.frame;
  const double budget_m = options.budget_km > 0 ? 1000 * options.budget_km : kInfinity;
  RoadCostOptions cost = options.cost;
  if (options.limits.any()) cost.max_grade_percent = options.limits.grade_percent;
  const double ruling = ruling_grade(cost, ground.frame.cell_size);
  CostField field =
      road_cost(terrain, towns, on_split_cells(cost, ground.frame.cell_size, grain.parts));
  if (options.noise != 0) perturb(field.friction, frame, options.noise);
  Surface surface(std::move(field), neighbourhood);
  int block = existing.empty() ? planning_block(frame) : 1;
  bool towns_only = !existing.empty();
  Plan plan;
  const auto replan = [&] {
    plan = plan_links(terrain, towns, Overview(surface, block), options, towns_only);
  };
  replan();
  Lines failed;
  const auto finish = [&](std::vector<Road> roads) {
    if (options.noise == 0)
      failed = make_drivable(ground, towns, roads, ruling, options.limits, options.lesser);
    return roads;
  };
  if (!existing.empty())
    return add_missing_links(frame, towns, existing, surface, plan.hubs, plan.links,
                             options.density, budget_m, finish);

  const auto routes = [&](double density) {
    return route_links(surface, plan.hubs, plan.links, kTravelValue * density, grain);
  };
  const auto pave = [&](double density) {
    std::vector<Path> paths = routes(density);
    if (block > 1 && std::ranges::any_of(paths, &Path::empty)) {
      block = 1;  // A thin barrier was hidden in the blocks.
      replan();
      paths = routes(density);
    }
    return finish(pave_paths(frame, towns, surface, plan, paths, grain, kInfinity));
  };
  const auto fits = [&](const std::vector<Road>& roads) {
    return length(lines_of(roads)) <= budget_m;
  };
  std::vector<Road> roads = pave(options.density);
  double everyone = 0;
  for (const Town& town : towns) everyone += town.population + 1;
  if (!failed.empty() && connected_people(roads, towns, frame) < everyone) {
    shun(failed, terrain, surface, options.limits.grade_percent);
    replan();
    std::vector<Road> other = pave(options.density);
    if (connected_people(other, towns, frame) > connected_people(roads, towns, frame))
      roads = std::move(other);
  }

  // A budget takes the shortcuts first, then the suburbs and gateways, and last the outlying towns.
  const auto steeply = [](double share) { return std::pow(share, 6); };
  if (!fits(roads)) roads = most_that_fits(budget_m, options.density, steeply, pave);
  if (fits(roads)) return roads;
  towns_only = true;
  replan();
  if (roads = pave(options.density); !fits(roads))
    roads = most_that_fits(budget_m, options.density, steeply, pave);
  if (fits(roads)) return roads;
  grow_outwards(plan);
  const std::vector<Path> paths = routes(0);
  return most_that_fits(
      budget_m, 1.3 * budget_m, [](double share) { return share; },
      [&](double cap_m) {
        return finish(pave_paths(frame, towns, surface, plan, paths, grain, cap_m));
      });
}

}  // namespace wend
