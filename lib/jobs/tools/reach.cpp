#include "reach/reach.hpp"

#include "core/report.hpp"
#include "core/scratch.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "reach/bands.hpp"
#include "reach/ensemble.hpp"
#include "read/locations.hpp"
#include "read/people.hpp"
#include "read/terrain_file.hpp"
#include "read/towns.hpp"
#include "tools/reach_paths.hpp"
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

Placing placing_of(const ReachRequest& request) {
  return {.in_terrain_crs = request.xy,
          .towns = people_source(request.towns, request.population_field)};
}

bool has_runs(const ReachRequest& request, std::span<const TravelOptions> costs) {
  return request.runs || request.dem_error_m > 0 || costs.size() > 1;
}

PathEnsemble ensemble_of(const ReachRequest& request, const std::vector<TravelOptions>& costs,
                         std::span<const Location> sources,
                         std::span<const Location> destinations) {
  constexpr int kUsualRuns = 100;
  PathEnsemble ensemble{.costs = costs,
                        .direction = request.towards ? Direction::kTowards : Direction::kAway,
                        .error = {request.dem_error_m, request.error_length_m},
                        .runs = request.runs.value_or(
                            request.dem_error_m > 0 ? kUsualRuns : static_cast<int>(costs.size())),
                        .seed = request.seed};
  // Without a matrix, each destination has one path, from the nearest of all the sources.
  for (const Location& source : sources) {
    if (ensemble.sources.empty() || !request.matrix.empty()) ensemble.sources.emplace_back();
    std::ranges::copy(source.cells, std::back_inserter(ensemble.sources.back()));
  }
  for (const Location& destination : destinations)
    ensemble.destinations.push_back(destination.cells);
  return ensemble;
}

Summary summary_of(const PathEnsemble& ensemble, const PathProbability& probability) {
  std::vector<std::string> names;
  for (const TravelOptions& cost : ensemble.costs) names.push_back(cost.cost);
  if (probability.stranded > 0)
    note("{} of the {} runs found no path, and count as crossing no cell", probability.stranded,
         ensemble.runs);
  return Summary()
      .add("runs", ensemble.runs)
      .add("costs", names)
      .add("runs_without_a_path", probability.stranded);
}

/// Nothing if the search leaves the frame, which must then be larger. The main search is divided
/// among those `sharing` it.
std::optional<Summary> reach_within(const TerrainFile& file, const Frame& frame,
                                    const ReachRequest& request,
                                    const std::vector<TravelOptions>& costs, const JobRun& job,
                                    const Team& sharing) {
  const TravelOptions& travel = costs.front();
  Placing placing = placing_of(request);
  const std::string& cost = travel.cost;
  const int more_grids = (request.corridor ? 1 : 0) + (cost == "road" ? 4 : 0) +
                         (cost == "difficulty" || cost == "mizdal" ? 1 : 0) +
                         (has_runs(request, costs) ? 6 : 0);
  const Footprint work{Search::bytes_per_cell(Search::Keep::kPaths) + kGridBytes * more_grids, 0};
  std::vector<std::string> unwanted{"river_width", "river_place"};
  if (cost != "road") unwanted.insert(unwanted.end(), {"vegetation", "settlement"});
  Terrain terrain = file.load(frame, work, unwanted);
  const bool counts = !request.towns.empty() && !request.breaks.empty();
  if (cost != "road" && travel.wading_depth_m < kShoreDepthM) deepen_rivers(terrain);
  placing.open = [&](Cell c) { return can_stand(terrain, travel, c); };
  const auto sources = read_locations("`from`", paths_of(request.from), terrain, placing);
  const auto destinations = read_locations("`to`", paths_of(request.to), terrain, placing);
  const People people =
      counts && job.writes_outputs() ? read_people(placing.towns, terrain) : People();
  Summary runs;
  std::optional<PathProbability> probability;
  if (has_runs(request, costs)) {
    const PathEnsemble ensemble = ensemble_of(request, costs, sources, destinations);
    runs =
        summary_of(ensemble, probability.emplace(path_probability(terrain, ensemble, job.team())));
  }
  if (!job.writes_outputs() && sharing.size == 1) return Summary();
  // Two statements, so that the terrain's other layers are gone before the surface is padded.
  CostField field = travel_cost(std::move(terrain), travel);
  Surface surface(std::move(field), Neighbourhood::named(travel.neighbours),
                  request.towards ? Direction::kTowards : Direction::kAway);
  const std::vector<Path> starts = cells_of(sources, surface, "`from`");
  const float limit = request.limit ? static_cast<float>(*request.limit) : kUnreached;
  const bool needs_paths = request.nearest || request.direction || !destinations.empty();
  const Reach reach(surface, starts, limit,
                    needs_paths ? Search::Keep::kPaths : Search::Keep::kCostsOnly, sharing);
  if (!job.writes_outputs()) return Summary();
  if (leaves(file, frame, reach)) return {};

  Summary summary;
  summary.add(summary_of(file.whole().frame))
      .add("cost", travel.cost)
      .add("sources", sources.size());
  if (!destinations.empty() && request.matrix.empty())
    summary.add(paths_to_destinations(request, reach.search(), frame, sources, destinations));
  if (!request.matrix.empty())
    summary.add(paths_between_pairs(request, surface, frame, sources, destinations));
  summary.add(runs);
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
  // A search has no cost at all, not even an infinite one, where the ground is closed.
  if (probability)
    bands.emplace_back("probability", [&](Cell c) {
      return std::isnan(reach.search().cost(c)) && probability->at(c) == 0 ? kNoData
                                                                           : probability->at(c);
    });
  write_part(request.output, file.whole().frame, frame, bands);
  return summary;
}

void note_idle(const JobRun& job, const ReachRequest& request) {
  job.no_effect(request.dem_error_m == 0, "error_length seed", "without `dem_error`");
  job.no_effect(request.isochrones.empty() && request.towns.empty(), "break",
                "without `isochrones` or `towns`");
  job.no_effect(request.breaks.empty() &&
                    std::ranges::none_of(request.from, is_place_name, &Dataset::path) &&
                    std::ranges::none_of(request.to, is_place_name, &Dataset::path),
                "towns", "without a `break`");
}

void require_sound_runs(const ReachRequest& request, std::span<const TravelOptions> costs) {
  if (request.to.empty())
    throw UsageError(
        "`dem_error`, `runs` and a second `cost` tell how sure paths are, so they need `to`");
  if (request.runs && *request.runs < std::ssize(costs))
    throw UsageError("`runs` must be at least {}, one for each cost", costs.size());
  if (std::ranges::count(costs, "friction", &TravelOptions::cost) > 0)
    throw UsageError(
        "`cost` friction knows no heights, so it cannot go with `dem_error`, `runs` or another "
        "cost");
  if (costs.size() > 1 && std::ranges::count(costs, "road", &TravelOptions::cost) > 0)
    throw UsageError(
        "`cost` road bridges the water that stops a walker, so it cannot share runs with another "
        "cost");
  if (request.dem_error_m == 0 && request.runs > std::ssize(costs))
    note("without `dem_error`, all the runs of one cost find the same paths");
}

Summary run_reach_job(const ReachRequest& asked, const JobRun& job) {
  note_idle(job, asked);
  ReachRequest request = asked;
  const std::vector<TravelOptions> costs = travel_options_of(job, request.costs, request.step);
  if ((!request.paths.empty() || request.corridor) && request.to.empty())
    throw UsageError("`paths` and `corridor` need `to`");
  if (!request.matrix.empty() && request.to.empty()) throw UsageError("`matrix` needs `to`");
  if (has_runs(request, costs)) require_sound_runs(request, costs);
  if (!request.isochrones.empty() && request.breaks.empty())
    throw UsageError("`isochrones` needs at least one `break`");
  std::sort(request.breaks.begin(), request.breaks.end());
  if (request.limit && !request.breaks.empty() && request.breaks.back() > *request.limit) {
    note("`limit` is raised to the last `break`, {}, so that all within it are counted",
         request.breaks.back());
    request.limit = request.breaks.back();
  }
  const TerrainFile file(request.terrain.path(), costs.front().cost == "friction");
  // People are counted on the whole terrain, and the cost of a road is relative to all of it.
  Box box;
  if (request.limit && !request.corridor && costs.front().cost != "road" &&
      !has_runs(request, costs) && (request.towns.empty() || request.breaks.empty()))
    for (const Box own : {file.extent_of("`from`", paths_of(request.from), placing_of(request)),
                          file.extent_of("`to`", paths_of(request.to), placing_of(request))})
      if (!own.empty()) box.add(own.outline());
  // Each of several runs needs all the ground, and a part is not worth dividing.
  const Team sharing = box.empty() && !has_runs(request, costs) ? job.team() : Team();
  allow_scratch(sharing.size);
  for (double margin_m = file.modest_margin_m();; margin_m *= 2)
    if (auto summary = reach_within(file, file.part(box, margin_m), request, costs, job, sharing))
      return *summary;
}
}  // namespace

JobParameters parameters_of(ReachRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("reach");
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("from", &request.from, kPoint).required();
  all.add("output", &request.output, kNewRaster).or_temporary("reach.tif");
  all.add("xy", &request.xy);
  all.add_choices("cost", request.costs).usually(usual_cost(request.step, TravelCost::kLangmuir));
  add_parameters(all, request.step, Neighbours::k16);
  all.add("towards", &request.towards);
  all.add("limit", &request.limit);
  all.add("nearest", &request.nearest);
  all.add("direction", &request.direction);
  all.add("to", &request.to, kPoint);
  all.add("paths", &request.paths, kNewVector);
  all.add("matrix", &request.matrix, kNewFile);
  all.add("dem_error", &request.dem_error_m).range(0, 1e4);
  all.add("runs", &request.runs).range(1, 1e6);
  all.add("error_length", &request.error_length_m).range(0.01, 1e6);
  all.add("seed", &request.seed);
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
