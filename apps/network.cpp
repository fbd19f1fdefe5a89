#include <set>

#include "alignment/engineer.hpp"
#include "common/cluster.hpp"
#include "common/shared_options.hpp"
#include "common/standard_options.hpp"
#include "common/travel_options.hpp"
#include "core/text.hpp"
#include "grid/grades.hpp"
#include "io/products.hpp"
#include "network/confidence.hpp"
#include "network/grain.hpp"
#include "read/terrain.hpp"
#include "read/towns.hpp"

namespace {
using namespace wend;

double kilometres(const Network& network, bool (*counts)(const Road&)) {
  double sum = 0;
  for (const Road& road : network.roads) sum += counts(road) ? length(road.line) / 1000 : 0;
  return sum;
}

void add_grades(Summary& summary, const Terrain& terrain, const Network& network) {
  Lines lines;
  double steepest = 0;
  for (const Road& road : network.roads) {
    if (road.existing) continue;
    lines.push_back(road.line);
    steepest = std::fmax(steepest, road.max_grade);
  }
  const Grades grades = grades_of(terrain, lines);
  summary.add("max_grade", steepest)
      .add("share_above_10", grades.above_10)
      .add("share_above_15", grades.above_15);
}

/// With --smooth, the standard's; a grade that was typed comes first.
RoadLimits limits_of(const RoadStandard& standard, bool smooth, std::optional<double> max_grade) {
  if (!smooth) return {max_grade.value_or(0)};
  return {
      max_grade.value_or(standard.slope.threshold()), standard.min_radius_m(),
      // A higher embankment would count as a bridge, which only a detour or water should call for.
      std::min(standard.tunnel_depth_m, standard.bridges ? standard.bridge_height_m : kInfinity)};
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
  for (std::size_t i = 0; i < towns.size(); ++i)
    if (!network.connected[i] && (towns[i].major || options.minor() != Minor::kNone))
      unreached.push_back(towns[i].name);
  if (!unreached.empty())
    note("not connected to the main network{}: {}",
         options.demand.limits.any()
             ? fmt::format(" within a grade of {:g}%", options.demand.limits.grade_percent)
             : "",
         join(unreached));
  Summary summary;
  summary.add("method", options.method)
      .add("roads", network.roads.size())
      .add("junctions", network.nodes.size())
      .add("length_km", length(network.lines()) / 1000)
      .add("major_km", kilometres(network, [](const Road& r) { return r.major; }))
      .add("towns", towns.size())
      .add("connected", std::count(network.connected.begin(), network.connected.end(), true))
      .add("unreachable", unreached);
  // A span may be stored as several roads, where the levels of others cut it.
  for (const Structure structure : {Structure::kBridge, Structure::kTunnel}) {
    Components spans(network.nodes.size());
    std::set<int> ends;
    int joins = 0;
    double length_m = 0;
    for (const Road& road : network.roads) {
      if (road.structure != structure) continue;
      ends.insert({road.from, road.to});
      joins += spans.join(road.from, road.to) ? 1 : 0;
      length_m += length(road.line);
    }
    summary.add(name_of(structure) + std::string("s"), std::ssize(ends) - joins)
        .add(name_of(structure) + std::string("_km"), length_m / 1000);
  }
  std::map<int, std::pair<double, double>> links;
  for (const Road& road : network.roads)
    if (road.rank > 0)
      links[road.rank] = {links[road.rank].first + length(road.line), road.benefit};
  std::vector<Summary> rows;
  rows.reserve(links.size());
  for (const auto& [rank, link] : links)
    rows.push_back(
        Summary().add("rank", rank).add("length_m", link.first).add("benefit", link.second));
  if (!options.existing.empty())
    summary.add("new_km", kilometres(network, [](const Road& r) { return !r.existing; }))
        .add("new_links", rows);
  return summary;
}
}  // namespace

int main(int argc, char** argv) {
  std::string terrain_path;
  std::string towns_path;
  std::string output;
  std::string existing;
  bool smooth = false;
  bool confidence = false;
  std::optional<double> max_grade;
  RoadFilter filter;
  NetworkOptions options;
  Tool tool({"network", "Builds the roads between towns",
             "wend network terrain.tif towns.gpkg -o network.gpkg"});
  tool.terrain(terrain_path);
  tool.text(Kind::kVector, "towns", towns_path, "TOWNS", "the output of wend towns").argument();
  tool.text(Kind::kNewVector, "output", output, "network.gpkg", "roads, junctions, towns and area")
      .required();
  tool.text(Kind::kFile, "existing", existing, "FILE",
            "demand: take these roads (OSM or any line layer) as given, and rank what is missing");
  tool.group("Existing roads");
  add_road_filter_options(tool, filter, "all that are driven");
  tool.group();
  tool.number("budget", options.demand.budget_km, "KM", "demand: build at most this length")
      .positive();
  tool.number("max-grade", max_grade, "PERCENT",
              "no new road is steeper; with --smooth, the preset's if not given")
      .range(0.1, 1000);
  tool.flag("confidence", confidence,
            "give each road the probability that a real one lies near it");
  add_network_options(tool, options);
  tool.group("Engineering");
  tool.flag("smooth", smooth,
            "give the roads curves and heights, within the preset's grade and radius");
  const StandardOptions standard_options(tool, false);
  Cluster cluster(tool);
  return cluster.leave(tool.run(argc, argv, [&] {
    const Terrain terrain = load_terrain(terrain_path, network_footprint(options, confidence));
    const TownList list = read_towns(towns_path, terrain);
    const std::vector<Town>& towns = list.towns;
    const RoadMap given =
        existing.empty()
            ? RoadMap()
            : read_road_graph(Source(existing), {terrain.frame.crs, terrain.frame.box()}, filter);
    options.existing = driven_roads(given.graph);
    if (!existing.empty() && options.existing.empty())
      throw Error("{} has no road here that is driven", existing);
    note_idle_network_options(tool, options);
    // A fitted --config sets some of these on any terrain.
    tool.no_effect(terrain.settlement.empty() && !tool.given("config"), "settlement-pull",
                   "on a terrain without settlement");
    tool.no_effect(terrain.vegetation.empty(), "forest-cost foliage-weight max-foliage",
                   "on a terrain without vegetation");
    tool.no_effect(terrain.water_depth.empty() && !tool.given("config"),
                   "water-cost river-crossing water-weight max-water",
                   "on a terrain without water");
    standard_options.note_idle(tool);
    tool.no_effect(existing.empty(), "classes class-field", "without --existing");
    tool.no_effect(options.minor() != Minor::kRandomTree && !confidence, "seed",
                   "without --minor rrt or --confidence");
    tool.no_effect(!smooth && !tool.given("bridges") && !tool.given("tunnels"), "preset",
                   "without --smooth, --bridges or --tunnels");
    const RoadStandard standard = standard_options.standard();
    const RoadLimits& limits = options.demand.limits = limits_of(standard, smooth, max_grade);
    const RoadStandard lower = standard_options.lower_standard();
    if (smooth && standard_options.preset() == "highway")
      options.demand.lesser = limits_of(lower, smooth, max_grade);
    if (existing.empty() && options.chosen_method() == Method::kDemand)
      options.demand.split = plan_split(terrain.frame, towns, confidence ? thread_count() : 1);
    Network network = build_network(terrain, towns, options);
    if (confidence) add_confidence(network, terrain, towns, options, cluster.team());
    if (cluster.team().rank > 0) return Summary();
    if (smooth || standard.bridges || standard.tunnels) {
      std::vector<Road> lesser;
      std::ranges::copy_if(network.roads, std::back_inserter(lesser), &Road::lesser);
      std::erase_if(network.roads, [](const Road& road) { return road.lesser; });
      std::vector<Road> built = engineer(terrain, standard, network.roads, smooth, limits);
      std::ranges::move(engineer(terrain, lower, lesser, smooth, options.demand.lesser),
                        std::back_inserter(built));
      network = assemble(std::move(built));
      attach_towns(network, towns, terrain.frame, options.town_reach_cells());
    }
    Summary summary = summarise(network, towns, options).add(list.people);
    add_grades(summary, terrain, network);
    if (!existing.empty()) summary.add("existing_roads", summary_of(given.tally()));
    std::vector<Layer> layers = network_layers(network, towns, terrain);
    if (options.demand.lesser.any()) {
      add_standards(*std::ranges::find(layers, "roads", &Layer::name), network);
      const double lesser_km = kilometres(network, [](const Road& road) { return road.lesser; });
      summary.add("lower_standard_km", lesser_km);
      if (lesser_km > 0)
        note(
            "a highway cannot be built everywhere, so {:.1f} km are rural road; see the field "
            "'standard'",
            lesser_km);
    }
    write_layers(output, terrain.frame.crs, layers);
    return summary;
  }));
}
