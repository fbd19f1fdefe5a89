#include "core/scratch.hpp"
#include "core/text.hpp"
#include "core/threads.hpp"
#include "grid/grades.hpp"
#include "io/products.hpp"
#include "io/trail_layer.hpp"
#include "network/between_buildings.hpp"
#include "network/confidence.hpp"
#include "network/engineering.hpp"
#include "network/level_of_detail.hpp"
#include "read/buildings.hpp"
#include "read/road_graph.hpp"
#include "read/terrain.hpp"
#include "read/towns.hpp"
#include "tools/network_model.hpp"
#include "tools/requests.hpp"
#include "tools/road_standard.hpp"

namespace wend {

namespace {
double kilometres(const std::vector<Road>& roads, bool (*counts)(const Road&)) {
  double sum = 0;
  for (const Road& road : roads) sum += counts(road) ? length(road.line) / 1000 : 0;
  return sum;
}

Summary grades_summary(const Terrain& terrain, const Network& network) {
  Lines lines;
  double steepest = 0;
  for (const Road& road : network.roads) {
    if (road.existing) continue;
    lines.push_back(road.line);
    steepest = std::fmax(steepest, road.max_grade);
  }
  const Grades grades = grades_of(terrain, lines);
  return Summary()
      .add("max_grade", steepest)
      .add("share_above_10", grades.above_10)
      .add("share_above_15", grades.above_15);
}

void add_standards(Layer& roads, const Network& network) {
  roads.fields.push_back({"standard"});
  for (std::size_t i = 0; i < network.roads.size(); ++i) {
    const Road& road = network.roads[i];
    roads.features[i].values.push_back(road.existing ? Value()
                                                     : Value(road.lesser ? "rural" : "highway"));
  }
}

Summary summarise(const Network& network, std::span<const Town> towns,
                  const NetworkOptions& options) {
  std::vector<std::string> unreached;
  std::vector<std::string> cut_off;  // Those that were to have a road, and have no trail either.
  for (std::size_t i = 0; i < towns.size(); ++i)
    if (!network.connected[i] && (towns[i].major || options.minor() != Minor::kNone)) {
      unreached.push_back(towns[i].name);
      if (!network.by_trail[i] || options.demand.limits.any()) cut_off.push_back(towns[i].name);
    }
  if (!cut_off.empty())
    note("not connected to the main network{}: {}",
         options.demand.limits.any()
             ? fmt::format(" within a grade of {:g}%", options.demand.limits.grade_percent)
             : "",
         join(cut_off));
  if (const auto walked = std::ranges::count(network.by_trail, true);
      walked > 0 && options.demand.trails == TrailRule::kAuto)
    note(
        "{} of the {} towns get a trail and no road; `spending` says how much a road may cost, and "
        "`trails` none gives each a road",
        walked, towns.size());
  Summary summary;
  summary.add("method", options.method)
      .add("roads", network.roads.size())
      .add("junctions", network.nodes.size())
      .add("length_km", length(network.lines()) / 1000)
      .add("major_km", kilometres(network.roads, [](const Road& r) { return r.major; }))
      .add("lane_km",
           kilometres(network.roads, [](const Road& r) { return r.way == WayKind::kLane; }))
      .add("trail_km",
           kilometres(network.trails, [](const Road& r) { return r.way == WayKind::kTrail; }))
      .add("ferry_km",
           kilometres(network.trails, [](const Road& r) { return r.way == WayKind::kFerry; }))
      .add("towns", towns.size())
      .add("connected", std::count(network.connected.begin(), network.connected.end(), true))
      .add("served_by_trail", std::count(network.by_trail.begin(), network.by_trail.end(), true))
      .add("unreachable", unreached);
  for (const Structure structure : {Structure::kBridge, Structure::kTunnel}) {
    const Spans spans = spans_of(network, structure);
    summary.add(name_of(structure) + std::string("s"), spans.count)
        .add(name_of(structure) + std::string("_km"), spans.length_m / 1000);
  }
  std::vector<Summary> rows;
  for (const auto& [rank, link] : ranked_links(network))
    rows.push_back(
        Summary().add("rank", rank).add("length_m", link.length_m).add("benefit", link.benefit));
  if (!options.existing.empty())
    summary.add("new_km", kilometres(network.roads, [](const Road& r) { return !r.existing; }))
        .add("new_links", rows);
  return summary;
}

/// What serves the places that a highway cannot reach.
RoadStandard lower_standard_of(RoadKind road) {
  road.preset = RoadPreset::kRural;
  return road_standard_of(road);
}

void note_idle(const JobRun& job, const NetworkRequest& request, const NetworkOptions& options,
               const Terrain& terrain) {
  note_idle(job, options);

  job.no_effect(terrain.settlement.empty(), "settlement_pull", "on a terrain without settlement");
  job.no_effect(terrain.vegetation.empty(), "forest_cost foliage_weight max_foliage",
                "on a terrain without vegetation");
  job.no_effect(terrain.water_depth.empty(), "water_cost river_crossing water_weight max_water",
                "on a terrain without water");
  job.no_effect(request.budget_km && options.demand.trails == TrailRule::kNone, "hamlets",
                "with a `budget` and `trails` none, since a budget builds no lanes");
  const RoadKind& road = request.road;
  job.no_effect(!road.bridges && !road.tunnels, "min_span max_span",
                "without `bridges` or `tunnels`");
  job.no_effect(!road.bridges, "bridge_height", "without `bridges`");
  job.no_effect(!road.tunnels, "tunnel_depth", "without `tunnels`");
  job.no_effect(request.existing.empty(), "classes class_field", "without `existing`");
  job.no_effect(options.minor() != Minor::kRandomTree && !request.confidence, "seed",
                "without `minor` rrt or `confidence`");
  job.no_effect(!request.smooth && !road.bridges && !road.tunnels, "preset",
                "without `smooth`, `bridges` or `tunnels`");
}

Summary run_network_job(const NetworkRequest& request, const JobRun& job) {
  NetworkOptions options = network_options_of(request.model);
  options.demand.budget_km = request.budget_km.value_or(0);
  const std::string towns_source = people_source(request.towns, request.population_field);
  // The tree is one search that keeps turning back to all its towns.
  if (options.chosen_method() != Method::kTree) allow_scratch();
  const RoadStandard standard = road_standard_of(request.road);
  const bool is_engineered = request.smooth || standard.bridges || standard.tunnels;
  std::vector<std::string> unwanted;
  if (!is_engineered) unwanted = {"river_width", "river_place"};
  const Terrain terrain = load_terrain(request.terrain.path(),
                                       network_footprint(options, request.confidence), unwanted);
  const TownList list = read_towns(towns_source, terrain);
  const std::vector<Town>& towns = list.towns;
  const RoadMap given = request.existing.empty()
                            ? RoadMap()
                            : read_road_graph(Source(request.existing.path()),
                                              {terrain.frame.crs, terrain.frame.box()},
                                              {request.classes, request.class_field});
  options.existing = driven_roads(given.graph);
  if (!request.existing.empty() && options.existing.empty())
    throw Error("{} has no road here that is driven", request.existing.path());
  if (!request.buildings.empty())
    options.demand.buildings =
        read_buildings(request.buildings.path(), {terrain.frame.crs, terrain.frame.box()});
  note_idle(job, request, options, terrain);
  options.demand.limits = request.smooth ? limits_of(standard, request.max_grade_percent)
                                         : RoadLimits{request.max_grade_percent.value_or(0)};
  const RoadStandard lower = lower_standard_of(request.road);
  if (request.smooth && request.road.preset == RoadPreset::kHighway)
    options.demand.lesser = limits_of(lower, request.max_grade_percent);
  if (options.chosen_method() == Method::kDemand)
    options.demand.split =
        afford_split_cells(terrain.frame, towns, request.confidence ? thread_count() : 1);
  auto area = in_background([&] { return area_layer(terrain); });
  Network network = build_network(terrain, towns, options);
  if (request.confidence) add_confidence(network, terrain, towns, options, job.team());
  if (!job.writes_outputs()) return Summary();
  if (is_engineered)
    network =
        engineered(terrain, towns, std::move(network), options, standard, lower, request.smooth);
  Summary summary = summarise(network, towns, options).add(summary_of(list.people));
  auto grades = in_background([&] { return grades_summary(terrain, network); });
  if (!request.buildings.empty())
    summary.add("buildings", options.demand.buildings.size())
        .add("buildings_crossed", buildings_crossed(network, options.demand.buildings));
  if (!request.existing.empty()) summary.add("existing_roads", summary_of(given.tally()));
  std::vector<Layer> layers = network_layers(network, towns, area.get());
  add_trail_layer(layers, network);
  if (options.demand.lesser.any()) {
    add_standards(*std::ranges::find(layers, "roads", &Layer::name), network);
    const double lesser_km =
        kilometres(network.roads, [](const Road& road) { return road.lesser; });
    summary.add("lower_standard_km", lesser_km);
    if (lesser_km > 0)
      note(
          "a highway cannot be built everywhere, so {:.1f} km are rural road; see the field "
          "'standard'",
          lesser_km);
  }
  write_layers(request.output, terrain.frame.crs, layers);
  return summary.add(grades.get());
}
}  // namespace

JobParameters parameters_of(NetworkRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("network");
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("towns", &request.towns, kVector).required();
  all.add("population_field", &request.population_field);
  all.add("output", &request.output, kNewVector).or_temporary("network.gpkg");
  all.add("existing", &request.existing);
  all.add("classes", &request.classes);
  all.add("class_field", &request.class_field);
  all.add("buildings", &request.buildings);
  all.add("budget", &request.budget_km).positive();
  all.add("max_grade", &request.max_grade_percent).range(0.1, 1000);
  all.add("confidence", &request.confidence);
  add_parameters(all, request.model);
  all.add("smooth", &request.smooth);
  add_parameters(all, request.road);
  return all;
}

Dataset predict_network(const Context& context, const NetworkRequest& request) {
  return run_job(context, request, run_network_job);
}

}  // namespace wend
