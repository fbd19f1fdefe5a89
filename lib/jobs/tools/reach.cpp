#include "reach/reach.hpp"

#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "reach/bands.hpp"
#include "read/locations.hpp"
#include "read/people.hpp"
#include "read/terrain_file.hpp"
#include "read/towns.hpp"
#include "tools/requests.hpp"
#include "tools/step_pricing.hpp"

namespace wend {

namespace {
/// The cells of each location, at the place that its id gives.
std::vector<Path> cells_of(const std::vector<Location>& locations, const Surface& surface,
                           const char* parameter) {
  std::vector<Path> cells(locations.back().id);
  bool any = false;
  for (const Location& location : locations) {
    cells[location.id - 1] = location.cells;
    any = any || std::ranges::any_of(location.cells, [&](Cell c) { return surface.open(c); });
  }
  if (!any)
    throw Error(
        "{} {} is in water deeper than `wading_depth`, or has no friction; move it onto land",
        parameter, locations.front().name);
  return cells;
}

Layer least_cost_paths(const Reach& reach, const Frame& frame,
                       const std::vector<Location>& destinations, Summary& summary) {
  Layer layer{"paths",
              Shape::kLine,
              {{"id", Field::Type::kInteger},
               {"name"},
               {"cost", Field::Type::kReal},
               {"length_m", Field::Type::kReal}}};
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

void report_people(const ReachRequest& request, const std::vector<double>& within,
                   const Tally& tally, Summary& summary) {
  std::vector<Summary> rows;
  for (std::size_t i = 0; i < request.breaks.size(); ++i)
    rows.push_back(Summary()
                       .add("up_to", request.breaks[i])
                       .add("people", within[i] - (i > 0 ? within[i - 1] : 0))
                       .add("people_within", within[i]));
  summary.add("bands", rows)
      .add("people_unreached", std::max(0.0, tally.placed - within.back()))
      .add(summary_of(tally));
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

Placing placing_of(const ReachRequest& request) {
  return {.in_terrain_crs = request.xy,
          .towns = people_source(request.towns, request.population_field)};
}

/// Nothing if the search leaves the frame, which must then be larger.
std::optional<Summary> reach_within(const TerrainFile& file, const Frame& frame,
                                    const ReachRequest& request) {
  const TravelOptions travel = travel_options_of(request.step);
  Placing placing = placing_of(request);
  const std::string& cost = travel.cost;
  const int more_grids = (request.corridor ? 1 : 0) + (cost == "road" ? 4 : 0) +
                         (cost == "difficulty" || cost == "mizdal" ? 1 : 0);
  const Footprint work{Search::bytes_per_cell(Search::Keep::kPaths) + kGridBytes * more_grids, 0};
  const std::vector<std::string> for_roads_only{"vegetation", "settlement"};
  Terrain terrain =
      file.load(frame, work, cost == "road" ? std::vector<std::string>() : for_roads_only);
  const bool counts = !request.towns.empty() && !request.breaks.empty();
  if (cost != "road" && travel.wading_depth_m < kShoreDepthM) deepen_rivers(terrain);
  placing.open = [&](Cell c) { return can_stand(terrain, travel, c); };
  const auto sources = read_locations("`from`", paths_of(request.from), terrain, placing);
  const auto destinations = read_locations("`to`", paths_of(request.to), terrain, placing);
  const People people = counts ? read_people(placing.towns, terrain) : People();
  // Two statements, so that the terrain's other layers are gone before the surface is padded.
  CostField field = travel_cost(std::move(terrain), travel);
  Surface surface(std::move(field), Neighbourhood::named(travel.neighbours),
                  request.towards ? Direction::kTowards : Direction::kAway);
  const std::vector<Path> starts = cells_of(sources, surface, "`from`");
  const float limit = request.limit ? static_cast<float>(*request.limit) : kUnreached;
  const bool needs_paths = request.nearest || request.direction || !destinations.empty();
  const Reach reach(surface, starts, limit,
                    needs_paths ? Search::Keep::kPaths : Search::Keep::kCostsOnly);

  if (leaves(file, frame, reach)) return {};

  Summary summary;
  summary.add(summary_of(file.whole().frame))
      .add("cost", travel.cost)
      .add("sources", sources.size());
  if (!destinations.empty()) {
    const Layer paths = least_cost_paths(reach, frame, destinations, summary);
    if (!request.paths.empty()) write_layers(request.paths, frame.crs, {paths});
  }
  const auto cost_at = [&](Cell c) { return reach.cost(c); };
  std::vector<Band> bands{{"cost", cost_at}};
  bands[0].unit = unit_of(travel);
  const std::vector<double> within =
      counts ? people_within(people, frame, cost_at, request.breaks) : std::vector<double>();
  if (counts) report_people(request, within, people.tally, summary);
  if (!request.isochrones.empty())
    write_layers(request.isochrones, frame.crs,
                 {isochrones_layer(frame, bands[0], request.breaks, within)});
  std::optional<Reach> onward;
  if (request.corridor) {
    surface.set_direction(request.towards ? Direction::kAway : Direction::kTowards);
    onward.emplace(surface, cells_of(destinations, surface, "`to`"), limit,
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

void note_idle(const JobRun& job, const ReachRequest& request) {
  note_idle(job, travel_options_of(request.step));
  job.no_effect(request.isochrones.empty() && request.towns.empty(), "break",
                "without `isochrones` or `towns`");
  job.no_effect(request.breaks.empty() &&
                    std::ranges::none_of(request.from, is_place_name, &Dataset::path) &&
                    std::ranges::none_of(request.to, is_place_name, &Dataset::path),
                "towns", "without a `break`");
}

Summary run_reach_job(const ReachRequest& asked, const JobRun& job) {
  note_idle(job, asked);
  ReachRequest request = asked;
  if ((!request.paths.empty() || request.corridor) && request.to.empty())
    throw UsageError("`paths` and `corridor` need `to`");
  if (!request.isochrones.empty() && request.breaks.empty())
    throw UsageError("`isochrones` needs at least one `break`");
  std::sort(request.breaks.begin(), request.breaks.end());
  if (request.limit && !request.breaks.empty() && request.breaks.back() > *request.limit) {
    note("`limit` is raised to the last `break`, {}, so that all within it are counted",
         request.breaks.back());
    request.limit = request.breaks.back();
  }
  const TerrainFile file(request.terrain.path(), request.step.cost == TravelCost::kFriction);
  // People are counted on the whole terrain, and the cost of a road is relative to all of it.
  Box box;
  if (request.limit && !request.corridor && request.step.cost != TravelCost::kRoad &&
      (request.towns.empty() || request.breaks.empty()))
    for (const Box own : {file.extent_of("`from`", paths_of(request.from), placing_of(request)),
                          file.extent_of("`to`", paths_of(request.to), placing_of(request))})
      if (!own.empty()) box.add(own.outline());
  for (double margin_m = file.modest_margin_m();; margin_m *= 2)
    if (auto summary = reach_within(file, file.part(box, margin_m), request)) return *summary;
}
}  // namespace

JobParameters parameters_of(ReachRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("reach");
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("from", &request.from, kPoint).required();
  all.add("output", &request.output, kNewRaster).or_temporary("reach.tif");
  all.add("xy", &request.xy);
  add_parameters(all, request.step, TravelCost::kLangmuir, Neighbours::k16);
  all.add("towards", &request.towards);
  all.add("limit", &request.limit);
  all.add("nearest", &request.nearest);
  all.add("direction", &request.direction);
  all.add("to", &request.to, kPoint);
  all.add("paths", &request.paths, kNewVector);
  all.add("corridor", &request.corridor);
  all.add("break", &request.breaks);
  all.add("isochrones", &request.isochrones, kNewVector);
  all.add("towns", &request.towns);
  all.add("population_field", &request.population_field);
  return all;
}

Dataset map_reach(const Context& context, const ReachRequest& request) {
  return run_job(context, request, run_reach_job);
}

}  // namespace wend
