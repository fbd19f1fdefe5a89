#include "network/demand.hpp"

#include <functional>
#include <set>

#include "core/error.hpp"
#include "core/fitted.hpp"
#include "core/random.hpp"
#include "graph/road_grid.hpp"
#include "graph/tidy.hpp"
#include "grid/checks.hpp"
#include "grid/filters.hpp"
#include "grid/rescale.hpp"
#include "network/backbone.hpp"
#include "network/between_buildings.hpp"
#include "network/finish.hpp"
#include "network/hamlets.hpp"
#include "network/junctions.hpp"
#include "network/lesser_ways.hpp"
#include "network/level_of_detail.hpp"
#include "network/missing_links.hpp"
#include "network/plan.hpp"
#include "network/routes.hpp"

namespace wend {

namespace {
/// At a density of 1, how many times its cost in travel a middling link's traffic is worth.
const double kTravelValue = fitted("demand.travel-value", 36);

/// The towns, then the settlements, then the gateways, which count as major.
std::vector<Town> places_of(const Plan& plan, std::span<const Town> towns, const Frame& frame) {
  std::vector<Town> places(towns.begin(), towns.end());
  for (const Hub::Kind kind : {Hub::Kind::kSettlement, Hub::Kind::kGateway})
    for (const Hub& hub : plan.hubs)
      if (hub.kind == kind)
        places.push_back({"", frame.centre(hub.cell), hub.people, kind == Hub::Kind::kGateway});
  return places;
}

/// The last so many places are gateways, which bring people from beyond the edge to pay for a road.
/// One far above all the other places is on rock and ice, and brings nobody.
std::vector<Town> payers_of(std::vector<Town> places, std::size_t gateways,
                            const Terrain& terrain) {
  static const double kPeopleBeyond = fitted("paying.people-beyond", 1000);
  constexpr double kAboveAllM = 500;
  double highest_m = -kInfinity;
  for (const Town& place : std::span(places).first(places.size() - gateways))
    highest_m = std::fmax(highest_m, terrain.height_at(place.place));
  for (Town& gateway : std::span(places).last(gateways)) gateway.population += kPeopleBeyond;
  std::erase_if(places, [&](const Town& place) {
    return terrain.height_at(place.place) > highest_m + kAboveAllM;
  });
  return places;
}

/// Stops at the first course that would take the length past `cap_m`.
std::vector<Road> pave(const Frame& frame, std::span<const Town> served, const Surface& surface,
                       std::span<const Course> courses, const LevelOfDetail& detail, double cap_m) {
  RoadGrid grid(frame, surface);
  grid.set_least_saving(detail.saves_m);
  for (const auto& [link, path] : courses) {
    if (cap_m < kInfinity && grid.length_m() + grid.new_length_m(path) > cap_m) break;
    grid.add_route(path, false);
  }
  for (const Town& town : served) grid.pin(town.place);
  grid.prune();
  const std::vector<Road> roads = grid.draw();
  return open_small_loops(roads, detail.loop_m, town_junctions(roads, served, frame));
}

/// Makes the ground costly where roads could not keep their limits, so that the next ones go round.
void shun(const Lines& lines, const Terrain& terrain, Surface& surface, double limit_percent) {
  constexpr float kCostlier = 4;
  std::set<Cell> cells;
  for (const Line& line : lines)
    for_each_cell_on(terrain.frame, line, [&](Cell c) {
      for_each_offset(2, [&](Cell o) {
        if (surface.open(c + o) && 100 * norm(terrain.gradient(c + o)) > limit_percent)
          cells.insert(c + o);
      });
    });
  for (const Cell c : cells) surface.friction(c) *= kCostlier;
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

/// One run of the method.
class Demand {
 public:
  Demand(const Terrain& ground, std::span<const Town> towns, const Neighbourhood& neighbourhood,
         const DemandOptions& options)
      : ground_(ground),
        towns_(towns),
        options_(options),
        detail_(level_of_detail(ground.frame, towns, options.split)),
        split_(detail_.parts > 1 ? split_cells(ground, detail_.parts) : Terrain()),
        terrain_(detail_.parts > 1 ? split_ : ground),
        surface_(costs(), neighbourhood),
        block_(planning_block(terrain_.frame, towns)) {
    if (!ground.settlement.empty() && (options.hamlets || options.trails == TrailRule::kAuto))
      hamlets_ = find_hamlets(ground);
    replan();
  }

  std::vector<Road> ways(const std::vector<Road>& existing) {
    std::vector<Road> roads = classed(existing.empty() ? from_nothing() : beside(existing));
    move_between_buildings(roads, WayKind::kRoad, ground_, options_.buildings, options_.limits);
    const std::span<const Town> hamlets = options_.hamlets ? hamlets_ : std::span<const Town>();
    if (!hamlets.empty() && options_.trails != TrailRule::kOnly && budget_m() == kInfinity)
      add_lanes(work(), roads, hamlets, ruling_percent());
    if (options_.trails != TrailRule::kNone) add_trails(work(), roads, wanted_, settled_, hamlets);
    return roads;
  }

  Lines draft(double density) {
    Lines lines;
    for (const Course& course : found_courses(density))
      if (!course.path.empty()) lines.push_back(terrain_.frame.line(course.path));
    return lines;
  }

 private:
  std::vector<Road> beside(const std::vector<Road>& existing) {
    // The first draft has every link, whatever the budget.
    std::optional<Lines> first;
    std::vector<Road> roads = add_missing_links(
        terrain_.frame, towns_, existing, surface_, plan_.hubs, plan_.links,
        kTravelValue * options_.density, budget_m(),
        [&](std::vector<Road> draft) {
          draft = finish(std::move(draft));
          if (!first) first = left_out_of(draft);
          return draft;
        },
        detail_);
    wanted_ = first.value_or(Lines());
    return roads;
  }

  std::vector<Road> from_nothing() {
    std::vector<Road> roads = build(options_.density);
    wanted_ = left_out_of(roads);
    if (!failed_.empty()) roads = round_the_failures(std::move(roads));
    return fits(roads) ? std::move(roads) : within_budget();
  }

  /// The links that these roads lack or may yet lose, after the last `finish`.
  Lines left_out_of(const std::vector<Road>& roads) const {
    Lines added;
    for (const Road& road : roads)
      if (!road.existing) added.push_back(road.line);
    Lines lines = unpaid_;
    if (length(added) > budget_m()) lines.insert(lines.end(), added.begin(), added.end());
    lines.insert(lines.end(), failed_.begin(), failed_.end());
    return lines;
  }

  Groundwork work() { return {ground_, terrain_, surface_, detail_, options_}; }
  double ruling_percent() const { return ruling_grade(cost_options(), ground_.frame.cell_size); }
  std::size_t gateways() const {
    return std::ranges::count(plan_.hubs, Hub::Kind::kGateway, &Hub::kind);
  }
  double budget_m() const { return options_.budget_km > 0 ? 1000 * options_.budget_km : kInfinity; }
  bool fits(const std::vector<Road>& roads) const { return length(lines_of(roads)) <= budget_m(); }

  RoadCostOptions cost_options() const {
    RoadCostOptions cost = options_.cost;
    if (options_.limits.any()) cost.max_grade_percent = options_.limits.grade_percent;
    return cost;
  }

  CostField costs() const {
    CostField field = road_cost(
        terrain_, towns_, on_split_cells(cost_options(), ground_.frame.cell_size, detail_.parts));
    if (options_.noise != 0) perturb(field.friction, terrain_.frame, options_.noise);
    return field;
  }

  void replan() {
    plan_ = plan_links(terrain_, towns_, Overview(surface_, block_), options_, towns_only_);
    places_ = places_of(plan_, towns_, terrain_.frame);
    if (!towns_only_)
      settled_.assign(places_.begin(), places_.end() - static_cast<std::ptrdiff_t>(gateways()));
  }

  std::vector<Course> courses(double density) const {
    return route_courses(surface_, plan_.hubs, plan_.links, kTravelValue * density, detail_);
  }

  /// The members of an ensemble only vote, and need no last shape.
  std::vector<Road> finish(std::vector<Road> roads) {
    if (options_.noise != 0) return roads;
    if (options_.trails != TrailRule::kNone)
      unpaid_ = drop_unpaid(work(), roads, payers_of(places_, gateways(), ground_), hamlets_);
    const Line stops = town_junctions(roads, towns_, terrain_.frame);
    Network network = assemble(std::move(roads));
    add_flows(network, places_, nodes_of(network, places_, ground_.frame.cell_size),
              options_.gravity, Assignment::kRough);
    roads = run_through_junctions(ground_, std::move(network.roads), stops);
    failed_ =
        make_drivable(ground_, towns_, roads, ruling_percent(), options_.limits, options_.lesser);
    return roads;
  }

  std::vector<Course> found_courses(double density) {
    std::vector<Course> all = courses(density);
    if (block_ > 1 && std::ranges::any_of(all, [](const Course& c) { return c.path.empty(); })) {
      block_ = 1;  // A thin barrier was hidden in the blocks.
      replan();
      all = courses(density);
    }
    return all;
  }

  std::vector<Road> build(double density) {
    const std::vector<Course> all = found_courses(density);
    return finish(pave(terrain_.frame, places_, surface_, all, detail_, kInfinity));
  }

  /// Tries again if roads that could not keep their limits leave people unconnected.
  std::vector<Road> round_the_failures(std::vector<Road> roads) {
    double everyone = 0;
    for (const Town& town : towns_) everyone += town.population + 1;
    const double connected = connected_people(roads, towns_, terrain_.frame);
    if (connected >= everyone) return roads;
    shun(failed_, terrain_, surface_, options_.limits.grade_percent);
    replan();
    std::vector<Road> other = build(options_.density);
    return connected_people(other, towns_, terrain_.frame) > connected ? other : roads;
  }

  /// A budget takes the shortcuts first, then the suburbs and gateways, and last the outlying
  /// towns.
  std::vector<Road> within_budget() {
    const auto fewer_shortcuts = [&] {
      return most_that_fits(
          budget_m(), options_.density, [](double fraction) { return std::pow(fraction, 6); },
          [&](double density) { return build(density); });
    };
    std::vector<Road> roads = fewer_shortcuts();
    if (fits(roads)) return roads;
    towns_only_ = true;
    replan();
    if (roads = build(options_.density); !fits(roads)) roads = fewer_shortcuts();
    if (fits(roads)) return roads;
    grow_outwards(plan_);
    const std::vector<Course> all = courses(0);
    return most_that_fits(
        budget_m(), 1.3 * budget_m(), [](double fraction) { return fraction; },
        [&](double cap_m) {
          return finish(pave(terrain_.frame, places_, surface_, all, detail_, cap_m));
        });
  }

  std::vector<Road> classed(std::vector<Road> roads) const {
    if (options_.noise != 0) return roads;
    Network network = assemble(std::move(roads));
    const bool given = std::ranges::any_of(network.roads, &Road::existing);
    const double reach_m = (given ? kServedCells : 1.5) * ground_.frame.cell_size;
    const std::vector<int> nodes = nodes_of(network, places_, reach_m);
    add_flows(network, places_, nodes, options_.gravity, Assignment::kRough);
    mark_backbone(network, places_, nodes, gateways(), options_.major_share);
    return std::move(network.roads);
  }

  const Terrain& ground_;
  std::span<const Town> towns_;
  const DemandOptions& options_;
  LevelOfDetail detail_;
  Terrain split_;
  const Terrain& terrain_;  ///< The ground, or its split cells.
  Surface surface_;
  int block_;
  bool towns_only_ = false;
  Plan plan_;
  std::vector<Town> places_;
  std::vector<Town> settled_;  ///< The towns and settlements, whatever a budget leaves out.
  std::vector<Town> hamlets_;
  Lines wanted_;  ///< The links that may need a trail.
  Lines unpaid_;  ///< The roads that last did not pay.
  Lines failed_;  ///< The roads that last could not keep their limits.
};
}  // namespace

std::vector<Road> demand_roads(const Terrain& terrain, std::span<const Town> towns,
                               const std::vector<Road>& existing,
                               const Neighbourhood& neighbourhood, const DemandOptions& options) {
  require_whole(terrain);
  if (options.hamlets && terrain.settlement.empty())
    throw Error(
        "`hamlets` finds the houses in the terrain's settlement band, and this terrain has none; "
        "make it with the `settlement` of wend terrain");
  return Demand(terrain, towns, neighbourhood, options).ways(existing);
}

std::vector<Lines> draft_roads(const Terrain& terrain, std::span<const Town> towns,
                               const DemandOptions& options, std::span<const double> densities) {
  require_whole(terrain);
  Demand demand(terrain, towns, Neighbourhood::named("16"), options);
  std::vector<Lines> drafts;
  for (const double density : densities) drafts.push_back(demand.draft(density));
  return drafts;
}

}  // namespace wend
