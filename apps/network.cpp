#include "common/cluster.hpp"
#include "common/shared_options.hpp"
#include "common/standard_options.hpp"
#include "common/travel_options.hpp"
#include "core/text.hpp"
#include "core/threads.hpp"
#include "grid/grades.hpp"
#include "io/products.hpp"
#include "network/confidence.hpp"
#include "network/engineering.hpp"
#include "network/level_of_detail.hpp"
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
  tool.population_field(towns_path);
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
    options.demand.limits =
        smooth ? limits_of(standard, max_grade) : RoadLimits{max_grade.value_or(0)};
    const RoadStandard lower = standard_options.lower_standard();
    if (smooth && standard_options.preset() == "highway")
      options.demand.lesser = limits_of(lower, max_grade);
    if (options.chosen_method() == Method::kDemand)
      options.demand.split = plan_split(terrain.frame, towns, confidence ? thread_count() : 1);
    auto area = in_background([&] { return area_layer(terrain); });
    Network network = build_network(terrain, towns, options);
    if (confidence) add_confidence(network, terrain, towns, options, cluster.team());
    if (cluster.team().rank > 0) return Summary();
    if (smooth || standard.bridges || standard.tunnels)
      network = engineered(terrain, towns, std::move(network), options, standard, lower, smooth);
    Summary summary = summarise(network, towns, options).add(list.people);
    add_grades(summary, terrain, network);
    if (!existing.empty()) summary.add("existing_roads", summary_of(given.tally()));
    std::vector<Layer> layers = network_layers(network, towns, area.get());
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
