#include "reach/reach.hpp"

#include "common/shared_options.hpp"
#include "ingest/locations.hpp"
#include "ingest/terrain.hpp"
#include "ingest/towns.hpp"
#include "io/products.hpp"

namespace {
using namespace wend;
using Type = Field::Type;

struct Request {
  std::string terrain;
  std::vector<std::string> from;
  std::vector<std::string> to;
  std::string output;
  std::string paths;
  std::string isochrones;
  std::string towns;
  std::vector<double> breaks;
  std::optional<double> limit;
  TravelOptions travel{.cost = "langmuir"};
  bool xy = false;
  bool towards = false;
  bool nearest = false;
  bool direction = false;
  bool corridor = false;
};

/// The cells of each location, at the place that its id gives.
std::vector<Path> cells_of(const std::vector<Location>& locations, const Surface& surface,
                           const char* flag) {
  std::vector<Path> cells(locations.back().id);
  bool any = false;
  for (const Location& location : locations) {
    cells[location.id - 1] = location.cells;
    any = any || std::ranges::any_of(location.cells, [&](Cell c) { return surface.open(c); });
  }
  if (!any)
    throw Error(
        "{} {} is in water deeper than --wading-depth, or has no friction; move it onto land", flag,
        locations.front().name);
  return cells;
}

Layer least_cost_paths(const Reach& reach, const Frame& frame,
                       const std::vector<Location>& destinations, Summary& summary) {
  Layer layer{"paths",
              Shape::kLine,
              {{"id", Type::kInteger}, {"name"}, {"cost", Type::kReal}, {"length_m", Type::kReal}}};
  std::vector<std::string> unreached;
  std::vector<Summary> rows;
  for (const Location& destination : destinations) {
    const Cell end = std::ranges::min(destination.cells, {},
                                      [&](Cell c) { return std::fmin(reach.cost(c), kUnreached); });
    Line line = frame.line(reach.path(end));
    if (line.empty()) {
      unreached.push_back(destination.name);
      continue;
    }
    if (line.size() == 1) line.push_back(line.front());
    layer.features.push_back(
        {.values = {destination.id, destination.name, reach.cost(end), length(line)},
         .lines = {line}});
    rows.push_back(Summary()
                       .add("name", destination.name)
                       .add("cost", reach.cost(end))
                       .add("length_m", length(line)));
  }
  summary.add("destinations", rows).add("unreachable", unreached);
  return layer;
}

/// Reports the people in each band of cost, and outlines all that lies within each break.
void report_bands(const Request& request, const Reach& reach, const Frame& frame,
                  const std::vector<Town>& towns, Summary& summary) {
  Layer layer{"isochrones", Shape::kPolygon, {{"cost", Type::kReal}, {"people", Type::kReal}}};
  std::vector<Summary> rows;
  double before = 0;
  for (const double most : request.breaks) {
    double people = 0;
    for (const Town& town : towns)
      people += reach.cost(frame.cell_at(town.place)) <= most ? town.population : 0;
    rows.push_back(Summary()
                       .add("up_to", most)
                       .add("people", people - std::exchange(before, people))
                       .add("people_within", people));
    if (request.isochrones.empty()) continue;
    const Area area = region_of(frame, Band("cost", [&](Cell c) { return reach.cost(c); }),
                                static_cast<float>(most));
    layer.features.push_back(
        {.values = {most, towns.empty() ? Value() : Value(people)}, .polygons = area});
  }
  if (!towns.empty()) summary.add("bands", rows);
  if (!request.isochrones.empty()) write_layers(request.isochrones, frame.crs, {layer});
}

Summary run(Request& request) {
  if ((!request.paths.empty() || request.corridor) && request.to.empty())
    throw UsageError("--paths and --corridor need --to");
  if ((!request.isochrones.empty() || !request.towns.empty()) && request.breaks.empty())
    throw UsageError("--isochrones and --towns need at least one --break");
  std::sort(request.breaks.begin(), request.breaks.end());
  const std::string& cost = request.travel.cost;
  const int more_grids = (request.corridor ? 1 : 0) + (cost == "road" ? 4 : 0) +
                         (cost == "difficulty" || cost == "mizdal" || cost == "friction" ? 1 : 0);
  const std::vector<std::string> for_roads_only{"river", "vegetation"};
  Terrain terrain = load_terrain(request.terrain, {5.5 + 4 * more_grids, 0},
                                 cost == "road" ? std::vector<std::string>() : for_roads_only);
  const Frame frame = terrain.frame;
  const auto sources = read_locations("--from", request.from, terrain, request.xy);
  const auto destinations = read_locations("--to", request.to, terrain, request.xy);
  const auto towns =
      request.towns.empty() ? std::vector<Town>() : load_towns(request.towns, terrain);
  // Two statements, so that the terrain's other layers are gone before the surface is padded.
  CostField field = travel_cost(std::move(terrain), request.travel);
  Surface surface(std::move(field), Neighbourhood::named(request.travel.neighbours),
                  request.towards ? Direction::kTowards : Direction::kAway);
  const std::vector<Path> starts = cells_of(sources, surface, "--from");
  const float limit = request.limit ? static_cast<float>(*request.limit) : kUnreached;
  const bool needs_paths = request.nearest || request.direction || !destinations.empty();
  const Reach reach(surface, starts, limit,
                    needs_paths ? Search::Keep::kPaths : Search::Keep::kCostsOnly);

  Summary summary;
  summary.add(frame).add("cost", request.travel.cost).add("sources", sources.size());
  if (!destinations.empty()) {
    const Layer paths = least_cost_paths(reach, frame, destinations, summary);
    if (!request.paths.empty()) write_layers(request.paths, frame.crs, {paths});
  }
  report_bands(request, reach, frame, towns, summary);
  std::optional<Reach> onward;
  if (request.corridor) {
    surface.set_direction(request.towards ? Direction::kAway : Direction::kTowards);
    onward.emplace(surface, cells_of(destinations, surface, "--to"), limit,
                   Search::Keep::kCostsOnly);
  }
  surface.release_field();  // The nearest sources take its room.
  const Grid<float> nearest = request.nearest ? reach.nearest(starts) : Grid<float>();

  std::vector<Band> bands{{"cost", [&](Cell c) { return reach.cost(c); }}};
  if (request.nearest) bands.emplace_back("nearest", nearest);
  if (request.direction)
    bands.emplace_back("direction", [&](Cell c) { return reach.direction(c); });
  if (onward)
    bands.emplace_back("corridor", [&](Cell c) { return reach.cost(c) + onward->cost(c); });
  write_raster(request.output, frame, bands);
  return summary;
}
}  // namespace

int main(int argc, char** argv) {
  Request request;
  Tool tool({"reach", "Accumulates the least cost of travel from or to places",
             "wend reach terrain.tif --from 1.52,42.51 --limit 7200 -o reach.tif"});
  tool.terrain(request.terrain);
  tool.text("point", "from", request.from, "POINT|FILE",
            "sources: a point, or a file of points, lines or polygons")
      .required();
  tool.text("new-raster", "output", request.output, "reach.tif",
            "the cost of each cell, in seconds for langmuir and tobler")
      .required();
  add_xy_option(tool, request.xy);
  add_travel_options(tool, request.travel);
  tool.flag("towards", request.towards, "cost the travel to the sources, not from them");
  tool.number("limit", request.limit, "COST", "stop at this cost");
  tool.flag("nearest", request.nearest, "add a band of the nearest source's number");
  tool.flag("direction", request.direction, "add a band of the bearing towards that source");
  tool.text("point", "to", request.to, "POINT|FILE", "destinations, whose costs the summary gives");
  tool.text("new-vector", "paths", request.paths, "FILE.gpkg",
            "the least-cost path of each destination");
  tool.flag("corridor", request.corridor,
            "add a band of the least cost from --from through each cell to --to");
  tool.number("break", request.breaks, "COST", "the upper end of a band of cost");
  tool.text("new-vector", "isochrones", request.isochrones, "FILE.gpkg",
            "the area within each --break");
  tool.text("file", "towns", request.towns, "FILE", "count the people within each --break");
  return tool.run(argc, argv, [&] { return run(request); });
}
