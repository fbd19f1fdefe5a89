#include "reach/reach.hpp"

#include <filesystem>

#include "common/shared_options.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "reach/bands.hpp"
#include "read/locations.hpp"
#include "read/people.hpp"
#include "read/terrain_file.hpp"
#include "read/towns.hpp"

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

  std::vector<double> breaks;
  std::optional<double> limit;
  TravelOptions travel{.cost = "langmuir"};
  Placing placing;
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

void report_people(const Request& request, const std::vector<double>& within, const Tally& tally,
                   Summary& summary) {
  std::vector<Summary> rows;
  for (std::size_t i = 0; i < request.breaks.size(); ++i)
    rows.push_back(Summary()
                       .add("up_to", request.breaks[i])
                       .add("people", within[i] - (i > 0 ? within[i - 1] : 0))
                       .add("people_within", within[i]));
  summary.add("bands", rows)
      .add("people_unreached", std::max(0.0, tally.placed - within.back()))
      .add(tally);
}

/// Whether a search has come so near the edge of a part that its steps would leave it.
bool leaves(const TerrainFile& file, const Frame& part, const Reach& reach) {
  constexpr int kRim = kRowSlots;
  for (Cell c; c.y < part.height; ++c.y)
    for (c.x = 0; c.x < part.width; ++c.x) {
      if (c.x == kRim && c.y >= kRim && c.y < part.height - kRim)
        c.x = std::max(c.x, part.width - kRim);
      if (!std::isnan(reach.cost(c)) && file.room_m(part, part.centre(c)) < kRim * part.cell_size)
        return true;
    }
  return false;
}

/// On the whole grid, with nodata beyond the part.
std::vector<Band> on_whole(std::vector<Band> bands, const Frame& part, const Frame& whole) {
  for (Band& band : bands)
    band.fill_row = [first = whole.corner_of(part), &part, own = band.fill_row](
                        int y, std::span<float> row) {
      if (std::ssize(row) > part.width || y < first.y || y >= first.y + part.height)
        std::ranges::fill(row, kNoData);
      if (y >= first.y && y < first.y + part.height)
        own(y - first.y, row.subspan(first.x, part.width));
    };
  return bands;
}

/// Nothing if the search leaves the frame, which must then be larger.
std::optional<Summary> run_on(const TerrainFile& file, const Frame& frame, Request& request) {
  const std::string& cost = request.travel.cost;
  const int more_grids = (request.corridor ? 1 : 0) + (cost == "road" ? 4 : 0) +
                         (cost == "difficulty" || cost == "mizdal" ? 1 : 0);
  const Footprint work{Search::bytes_per_cell(Search::Keep::kPaths) + kGridBytes * more_grids, 0};
  const std::vector<std::string> for_roads_only{"vegetation", "settlement"};
  Terrain terrain =
      file.load(frame, work, cost == "road" ? std::vector<std::string>() : for_roads_only);
  const bool counts = !request.placing.towns.empty() && !request.breaks.empty();
  if (cost != "road" && request.travel.wading_depth_m < kShoreDepthM) deepen_rivers(terrain);
  request.placing.open = [&](Cell c) { return can_stand(terrain, request.travel, c); };
  const auto sources = read_locations("--from", request.from, terrain, request.placing);
  const auto destinations = read_locations("--to", request.to, terrain, request.placing);
  const People people = counts ? read_people(request.placing.towns, terrain) : People();
  // Two statements, so that the terrain's other layers are gone before the surface is padded.
  CostField field = travel_cost(std::move(terrain), request.travel);
  Surface surface(std::move(field), Neighbourhood::named(request.travel.neighbours),
                  request.towards ? Direction::kTowards : Direction::kAway);
  const std::vector<Path> starts = cells_of(sources, surface, "--from");
  const float limit = request.limit ? static_cast<float>(*request.limit) : kUnreached;
  const bool needs_paths = request.nearest || request.direction || !destinations.empty();
  const Reach reach(surface, starts, limit,
                    needs_paths ? Search::Keep::kPaths : Search::Keep::kCostsOnly);

  if (leaves(file, frame, reach)) return {};

  Summary summary;
  summary.add(file.whole().frame).add("cost", request.travel.cost).add("sources", sources.size());
  if (!destinations.empty()) {
    const Layer paths = least_cost_paths(reach, frame, destinations, summary);
    if (!request.paths.empty()) write_layers(request.paths, frame.crs, {paths});
  }
  const auto cost_at = [&](Cell c) { return reach.cost(c); };
  std::vector<Band> bands{{"cost", cost_at}};
  bands[0].unit = unit_of(request.travel);
  const std::vector<double> within =
      counts ? people_within(people, frame, cost_at, request.breaks) : std::vector<double>();
  if (counts) report_people(request, within, people.tally, summary);
  if (!request.isochrones.empty())
    write_layers(request.isochrones, frame.crs,
                 {isochrones_layer(frame, bands[0], request.breaks, within)});
  std::optional<Reach> onward;
  if (request.corridor) {
    surface.set_direction(request.towards ? Direction::kAway : Direction::kTowards);
    onward.emplace(surface, cells_of(destinations, surface, "--to"), limit,
                   Search::Keep::kCostsOnly);
  }
  surface.release_field();  // The nearest sources take its room.
  const Grid<float> nearest = request.nearest ? reach.nearest(starts) : Grid<float>();

  if (request.nearest) bands.emplace_back("nearest", nearest);
  if (request.direction)
    bands.emplace_back("direction", [&](Cell c) { return reach.direction(c); });
  if (onward)
    bands.emplace_back("corridor", [&](Cell c) { return reach.cost(c) + onward->cost(c); });
  write_raster(request.output, file.whole().frame, on_whole(bands, frame, file.whole().frame));
  return summary;
}

Summary run(Request& request) {
  if ((!request.paths.empty() || request.corridor) && request.to.empty())
    throw UsageError("--paths and --corridor need --to");
  if (!request.isochrones.empty() && request.breaks.empty())
    throw UsageError("--isochrones needs at least one --break");
  std::sort(request.breaks.begin(), request.breaks.end());
  if (request.limit && !request.breaks.empty() && request.breaks.back() > *request.limit) {
    note("--limit is raised to the last --break, {}, so that all within it are counted",
         request.breaks.back());
    request.limit = request.breaks.back();
  }
  const TerrainFile file(request.terrain, request.travel.cost == "friction");
  // People are counted on the whole terrain, and the cost of a road is relative to all of it.
  Box box;
  if (request.limit && !request.corridor && request.travel.cost != "road" &&
      (request.placing.towns.empty() || request.breaks.empty()))
    for (const Box own : {file.extent_of("--from", request.from, request.placing),
                          file.extent_of("--to", request.to, request.placing)})
      if (!own.empty()) box.add(own.outline());
  for (double margin_m = file.modest_margin_m();; margin_m *= 2)
    if (auto summary = run_on(file, file.part(box, margin_m), request)) return *summary;
}
}  // namespace

int main(int argc, char** argv) {
  Request request;
  Tool tool({"reach", "Accumulates the least cost of travel from or to places",
             "wend reach terrain.tif --from 1.52,42.51 --limit 7200 -o reach.tif"});
  tool.terrain(request.terrain);
  tool.text(Kind::kPoint, "from", request.from, "POINT|FILE",
            "sources: a point, or a file of points, lines or polygons")
      .required();
  tool.text(Kind::kNewRaster, "output", request.output, "reach.tif",
            "the cost of each cell, in seconds for langmuir and tobler")
      .required();
  add_xy_option(tool, request.placing.in_terrain_crs);
  add_travel_options(tool, request.travel);
  tool.group();
  tool.flag("towards", request.towards, "cost the travel to the sources, not from them");
  tool.number("limit", request.limit, "COST", "stop at this cost");
  tool.group("More bands");
  tool.flag("nearest", request.nearest, "add a band of the nearest source's number");
  tool.flag("direction", request.direction, "add a band of the bearing towards that source");
  tool.group("Destinations");
  tool.text(Kind::kPoint, "to", request.to, "POINT|FILE",
            "destinations, whose costs the summary gives");
  tool.text(Kind::kNewVector, "paths", request.paths, "FILE.gpkg",
            "the least-cost path of each destination");
  tool.flag("corridor", request.corridor,
            "add a band of the least cost from --from through each cell to --to");
  tool.group("Isochrones and people");
  tool.number("break", request.breaks, "COST", "the upper end of a band of cost");
  tool.text(Kind::kNewVector, "isochrones", request.isochrones, "FILE.gpkg",
            "the area within each --break");
  tool.text(Kind::kFile, "towns", request.placing.towns, "FILE",
            "places, census polygons or a raster: count their people within each --break; the "
            "places' names may stand for points");
  tool.population_field(request.placing.towns);
  return tool.run(argc, argv, [&] {
    note_idle_travel_options(tool, request.travel);
    tool.no_effect(request.isochrones.empty() && request.placing.towns.empty(), "break",
                   "without --isochrones or --towns");
    tool.no_effect(request.breaks.empty() && std::ranges::none_of(request.from, is_place_name) &&
                       std::ranges::none_of(request.to, is_place_name),
                   "towns", "without a --break");
    return run(request);
  });
}
