#include "read/access.hpp"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "access/pairs.hpp"
#include "common/cluster.hpp"
#include "common/shared_options.hpp"
#include "common/tool.hpp"
#include "core/error.hpp"
#include "core/report.hpp"
#include "io/access_products.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "reach/reach.hpp"
#include "read/locations.hpp"
#include "read/people.hpp"
#include "read/speeds.hpp"
#include "read/terrain.hpp"

namespace {

using namespace wend;

struct Request {
  std::string terrain;
  std::string facilities;
  std::string output;
  std::string cover;
  std::string roads;
  std::string speeds;
  std::string people;
  std::string zones;
  std::string zone_field;
  std::string urban;
  std::string isochrones;
  std::string matrix;
  std::string from;
  std::string paths;
  std::string plan;
  std::string neighbours = "16";
  std::vector<double> minutes;
  std::optional<double> limit;
  double wading_depth_m = TravelOptions().wading_depth_m;
  RoadFilter filter;
  bool open_corners = false;
  bool xy = false;
};

/// All that is read.
struct Study {
  Frame frame;
  CostField field;
  People people;
  Grid<std::uint8_t> marks;
  bool has_roads = false;
  std::vector<Location> facilities;
  std::vector<Location> origins;
  std::vector<Zone> zones;
  std::vector<PlannedRoad> links;
  std::optional<Planner> planner;
};

Footprint footprint_of(const Request& request) {
  const double search = Search::bytes_per_cell(Search::Keep::kPaths);
  const int grids =
      1 + (request.people.empty() ? 0 : 1) + (request.plan.empty() ? 0 : 1);  // With the paces.
  return {grids * kGridBytes + search + sizeof(std::uint8_t), request.matrix.empty() ? 0 : search};
}

Study read(const Request& request) {
  Terrain terrain =
      load_terrain(request.terrain, footprint_of(request), {"river", "vegetation", "settlement"});
  Study study{terrain.frame};
  const Frame& frame = study.frame;
  const Speeds speeds = request.speeds.empty() ? Speeds() : read_speeds(request.speeds);
  RoadPlan plan = request.plan.empty() ? RoadPlan() : read_plan(request.plan, frame, speeds);
  const std::vector<Way> ways = request.roads.empty()
                                    ? plan.existing
                                    : read_ways(request.roads, frame, request.filter, speeds);
  if (!request.people.empty()) study.people = read_people(request.people, terrain);
  if (!request.zones.empty()) study.zones = read_zones(request.zones, frame, request.zone_field);
  Cover cover = read_cover(request.cover, terrain, speeds);

  Lines roads;
  for (const Way& way : ways)
    if (way.all_season) roads.push_back(way.line);
  study.has_roads = !roads.empty() || !cover.roads.empty();
  if (study.has_roads && !request.people.empty())
    study.marks = near_roads(frame, std::move(cover.roads), roads);
  if (!study.marks.empty() && !request.urban.empty()) mark_urban(study.marks, request.urban, frame);

  Ground ground = ground_of(std::move(terrain), std::move(cover.paces), request.wading_depth_m);
  lay(ground, ways);
  study.links = std::move(plan.links);
  if (!request.plan.empty()) study.planner.emplace(ground, study.links);

  Terrain heights{frame, std::move(ground.heights)};
  const Placing placing{request.xy, [&](Cell c) { return ground.open(c); }};
  study.facilities =
      read_locations("FACILITIES", {request.facilities}, heights, placing, kInfinity);
  if (!request.from.empty())
    study.origins = read_locations("--from", {request.from}, heights, placing, kInfinity);
  ground.heights = std::move(heights.elevation);
  study.field = cost_of(std::move(ground), study.planner && !speeds.empty());
  return study;
}

/// With a place for each that was left out, so that their numbers stay.
std::vector<Path> cells_by_number(const std::vector<Location>& places) {
  std::vector<Path> cells(places.back().id);
  for (const Location& place : places) cells[place.id - 1] = place.cells;
  return cells;
}

void write_pairs(const Request& request, const Study& study, Surface& surface, const Team& team,
                 Summary& summary) {
  std::array<std::vector<Path>, 2> cells;
  std::array<std::map<int, std::string>, 2> names;
  for (const int end : {0, 1})
    for (const Location& place :
         end == 0 && !request.from.empty() ? study.origins : study.facilities) {
      cells.at(end).push_back(place.cells);
      names.at(end)[place.id] = place.name;
    }
  const std::vector<Trip> trips =
      trips_between(surface, cells[0], cells[1], !request.paths.empty(), team);
  if (team.rank > 0) return;
  Layer pairs = pairs_layer(study.frame, names[0], names[1], trips, request.from.empty());
  write_file(request.matrix, csv_of(pairs));
  summary.add("pairs", pairs.features.size())
      .add("unreachable_pairs", std::ranges::count(trips, kUnreached, &Trip::minutes))
      .add("processes", team.size);
  std::erase_if(pairs.features, [](const Feature& pair) { return pair.lines.empty(); });
  if (!request.paths.empty()) write_layers(request.paths, study.frame.crs, {pairs});
}

std::vector<Summary> within_rows(std::span<const double> limits, const Coverage& today,
                                 const Coverage* after = nullptr) {
  std::vector<Summary> rows;
  for (std::size_t i = 0; i < limits.size(); ++i) {
    rows.push_back(Summary().add("minutes", limits[i]).add("people", today.within[i]));
    if (after != nullptr) rows.back().add("people_with_plan", after->within[i]);
  }
  return rows;
}

/// The share of the people against minutes, up to twice the last limit.
std::vector<Summary> curve_rows(const Study& study, const Search& today,
                                const std::optional<Search>& after, double last) {
  constexpr int kSteps = 48;
  std::vector<double> minutes;
  for (int i = 0; i <= kSteps; ++i) minutes.push_back(2 * last * i / kSteps);
  std::vector<Summary> rows;
  for (const double limit : minutes) rows.push_back(Summary().add("minutes", limit));
  for (const Search* search : {&today, after ? &*after : nullptr}) {
    if (search == nullptr) continue;
    const Coverage all = coverage(study.frame, study.people, *search, minutes, {});
    for (std::size_t i = 0; i < rows.size(); ++i)
      rows[i].add(search == &today ? "before" : "after", all.within[i] / all.people);
  }
  return rows;
}

Layer facilities_layer(const Study& study, const Grid<float>& nearest, bool counts) {
  using enum Field::Type;
  const std::vector<double> served =
      catchments(study.frame, study.people, nearest, study.facilities.back().id);
  Layer layer{"facilities", Shape::kPoint, {{"number", kInteger}, {"name"}, {"moved_m", kReal}}};
  if (counts) layer.fields.push_back({"people", kReal});
  for (const Location& place : study.facilities) {
    layer.features.push_back({{place.id, place.name, place.moved_m}, {place.point}});
    if (counts) layer.features.back().values.emplace_back(served[place.id - 1]);
  }
  return layer;
}

std::string beside(const std::string& output, const std::string& ending) {
  return std::filesystem::path(output).replace_extension().string() + ending;
}

Summary run(const Request& request, const Team& team, bool nested) {
  Study study = read(request);
  const Frame& frame = study.frame;
  const std::vector<double>& limits = request.minutes;
  const double limit = request.limit.value_or(0);
  const bool counts = !request.people.empty();
  Neighbourhood neighbourhood = Neighbourhood::named(request.neighbours);
  neighbourhood.open_corners = request.open_corners;
  Surface surface(std::move(study.field), neighbourhood, Direction::kTowards);

  Summary summary;
  summary.add(frame);
  if (!request.matrix.empty()) write_pairs(request, study, surface, team, summary);
  if (team.rank > 0) return summary;
  const std::vector<Path> sources = cells_by_number(study.facilities);
  const Reach reach(surface, sources, kUnreached, Search::Keep::kPaths);
  const Search& today = reach.search();
  std::vector<Layer> layers;
  if (study.planner && counts)
    layers.push_back(
        links_layer(study.links, study.planner->gains(surface, today, study.people, limit)));
  const std::optional<Search> after =
      study.planner ? std::optional(study.planner->build_all(surface, today)) : std::nullopt;
  surface.release_field();  // The nearest facilities take its room.
  const Grid<float> nearest = reach.nearest(sources);
  layers.push_back(facilities_layer(study, nearest, counts));

  const Coverage all = coverage(frame, study.people, today, limits, study.marks);
  std::vector<Coverage> zones;
  if (counts) {
    const Coverage planned = after ? coverage(frame, study.people, *after, limits, {}) : Coverage();
    summary.add("people", all.people)
        .add("people_unreached", all.unreached)
        .add("within", within_rows(limits, all, after ? &planned : nullptr))
        .add(study.people.tally);
    if (study.has_roads) summary.add("near_road", all.near_road / all.rural);
    zones = coverage_by_zone(frame, study.people, today, limits, study.marks, study.zones);
    if (!zones.empty() || after) summary.add("limit_minutes", limit);
  }
  if (!zones.empty()) {
    layers.push_back(zones_layer(study.zones, zones, limits,
                                 std::ranges::find(limits, limit) - limits.begin(),
                                 study.has_roads));
    summary.add("people_outside_zones",
                std::max(0.0, std::accumulate(zones.begin(), zones.end(), all.people,
                                              [](double rest, const Coverage& zone) {
                                                return rest - zone.people;
                                              })));
  }
  for (const Layer& layer : layers) {
    summary.add(layer.name, Summary::rows_of(layer));
    if (layer.name != "facilities")
      write_file(beside(request.output, "_" + layer.name + ".csv"), csv_of(layer));
  }
  Summary report = Summary::parse(summary.json());
  if (counts && all.people > 0) report.add("curve", curve_rows(study, today, after, limits.back()));
  const Metadata metadata{{"WEND_SUMMARY", report.json()}};
  write_layers(beside(request.output, "_layers.gpkg"), frame.crs, layers, metadata);

  std::vector<Band> bands{{"minutes", [&](Cell c) { return reach.cost(c); }}, {"nearest", nearest}};
  if (after)
    bands.emplace_back("minutes_saved", [&](Cell c) { return reach.cost(c) - after->cost(c); });
  for (Band& band : bands) band.unit = band.name == "nearest" ? "" : "min";
  write_raster(request.output, frame, bands, metadata);
  if (!request.isochrones.empty())
    write_layers(
        request.isochrones, frame.crs,
        {isochrones_layer(frame, bands[0], limits, counts ? all.within : std::vector<double>())});

  if (nested && !zones.empty()) {
    std::vector<Summary> rows = Summary::rows_of(layers.back());
    for (std::size_t i = 0; i < rows.size(); ++i)
      rows[i].add("within", within_rows(limits, zones[i]));
    summary.add("zones", rows);
  }
  return summary;
}

}  // namespace

int main(int argc, char** argv) {
  Request request;
  Tool tool({"access",
             "Finds who can reach a facility in what time, and what new roads would change",
             "wend access terrain.tif clinics.csv --roads roads.osm.pbf --people worldpop.tif -o "
             "access.tif"});
  tool.terrain(request.terrain);
  tool.text(Kind::kFile, "facilities", request.facilities, "FACILITIES",
            "a table or layer of places")
      .argument();
  tool.text(Kind::kNewRaster, "output", request.output, "access.tif",
            "minutes to the nearest facility, and which; its layers and tables go beside it")
      .required();
  tool.text(Kind::kFile, "cover", request.cover, "FILE",
            "a raster of classes of ground; all is walked if not given");
  tool.text(Kind::kFile, "roads", request.roads, "FILE", "an OSM file, a line layer or a network");
  tool.text(Kind::kFile, "speeds", request.speeds, "FILE",
            "a table of class, speed and mode; built in for WorldCover and OSM");
  tool.text(Kind::kFile, "people", request.people, "FILE",
            "a population raster, places or census polygons");
  tool.text(Kind::kVector, "zones", request.zones, "FILE",
            "count the people of each of these polygons");
  tool.number("minutes", request.minutes, "MINUTES",
              "count the people within these times; 30,60,120 if not given")
      .positive();
  tool.text(Kind::kVector, "plan", request.plan, "FILE",
            "rank these proposed roads: a network built on --existing, or any lines");
  tool.group("Counting");
  tool.number("limit", request.limit, "MINUTES",
              "the time by which zones and links are judged; the middle of --minutes if not given")
      .positive();
  tool.text(Kind::kText, "zone-field", request.zone_field, "FIELD", "where the zones' names are");
  tool.text(Kind::kFile, "urban", request.urban, "FILE",
            "polygons or a mask whose people near_road leaves out, as the Rural Access Index does");
  tool.text(Kind::kNewVector, "isochrones", request.isochrones, "FILE.gpkg",
            "the area within each of --minutes");
  tool.group("Pairs");
  tool.text(Kind::kNewFile, "matrix", request.matrix, "FILE.csv",
            "the minutes and kilometres from each facility to each other");
  tool.text(Kind::kFile, "from", request.from, "FILE",
            "instead, from each of these places to each facility");
  tool.text(Kind::kNewVector, "paths", request.paths, "FILE.gpkg", "the way of each pair");
  tool.group("Travel");
  add_neighbours_option(tool, request.neighbours);
  tool.flag("open-corners", request.open_corners,
            "let a step pass between two closed cells, as AccessMod does");
  tool.number("wading-depth", request.wading_depth_m, "M", "deeper water is closed");
  add_road_filter_options(tool, request.filter);
  add_xy_option(tool, request.xy);
  tool.summary_is_result();

  Cluster cluster(tool);
  return cluster.leave(tool.run(argc, argv, [&] {
    if (request.matrix.empty() && !(request.from.empty() && request.paths.empty()))
      throw UsageError("--from and --paths need --matrix");
    if (request.people.empty() && !request.zones.empty())
      throw UsageError("--zones needs --people");
    if (request.people.empty() && !request.plan.empty())
      note("the plan's links are ranked only with --people");
    tool.no_effect(request.people.empty() && request.isochrones.empty(), "minutes limit",
                   "without --people or --isochrones");
    tool.no_effect(request.people.empty() || (request.roads + request.cover + request.plan).empty(),
                   "urban", "without --people and roads");
    tool.no_effect(request.zones.empty(), "zone-field", "without --zones");
    tool.no_effect(request.roads.empty(), "classes class-field", "without --roads");
    std::vector<double>& minutes = request.minutes;
    if (minutes.empty()) minutes = {30, 60, 120};
    std::sort(minutes.begin(), minutes.end());
    minutes.push_back(
        request.limit.emplace(request.limit.value_or(minutes[(minutes.size() - 1) / 2])));
    std::sort(minutes.begin(), minutes.end());
    minutes.erase(std::unique(minutes.begin(), minutes.end()), minutes.end());
    return run(request, cluster.team(), tool.is_on("json"));
  }));
}
