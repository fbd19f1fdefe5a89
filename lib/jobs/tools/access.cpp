#include "read/access.hpp"

#include <algorithm>
#include <filesystem>

#include "core/scratch.hpp"
#include "core/threads.hpp"
#include "io/access_products.hpp"
#include "io/access_tables.hpp"
#include "io/plan_layers.hpp"
#include "io/products.hpp"
#include "read/setting.hpp"
#include "tools/requests.hpp"
#include "tools/travel_rules.hpp"

namespace wend {

namespace {
Footprint footprint_of(const AccessRequest& request) {
  const double search = Search::bytes_per_cell(Search::Keep::kPaths);
  const int grids = request.plan.empty() ? 0 : request.people.empty() ? 1 : 2;
  return {grids * kGridBytes + search + sizeof(std::uint8_t), request.matrix.empty() ? 0 : search};
}

Questions questions_of(const AccessRequest& request, ReadRegion& read) {
  const Frame& frame = read.region.ground.frame;
  Questions questions{request.minutes};
  std::vector<double>& minutes = questions.minutes;
  if (minutes.empty()) minutes = {30, 60, 120};
  std::sort(minutes.begin(), minutes.end());
  questions.limit = request.limit_minutes.value_or(minutes[(minutes.size() - 1) / 2]);
  if (!std::ranges::binary_search(minutes, questions.limit))
    minutes.insert(std::ranges::upper_bound(minutes, questions.limit), questions.limit);
  minutes.erase(std::unique(minutes.begin(), minutes.end()), minutes.end());
  questions.counts_people = !request.people.empty();
  if (!request.zones.empty())
    questions.zones = read_zones(request.zones.path(), frame, request.zone_field);
  if (questions.counts_people)
    questions.marks = near_road_marks(read.region, std::move(read.cover_roads));
  if (!questions.marks.empty() && !request.urban.empty())
    mark_urban(questions.marks, request.urban.path(), frame);
  questions.capacities = !request.capacity_field.empty();
  if (read.open) {
    const TravelMap open(*read.open, neighbourhood_of(request.travel));
    questions.open = minutes_of(open, open.quick_search_to_facilities(Search::Keep::kCostsOnly));
  }
  read.open.reset();
  return questions;
}

void write_matrix(const AccessRequest& request, const Frame& frame, Matrix matrix,
                  Summary& summary) {
  std::size_t pairs = 0;
  std::size_t unreachable = 0;
  matrix.for_each([&](const Address&, const Address&, std::size_t pair) {
    ++pairs;
    unreachable += matrix.figures[pair].minutes < kUnreached ? 0 : 1;
  });
  summary.add("pairs", pairs).add("unreachable_pairs", unreachable);
  write_file(request.matrix, csv_of(matrix));
  if (!request.paths.empty()) write_layers(request.paths, frame.crs, {paths_layer(matrix)});
}

std::vector<Summary> within_rows(std::span<const double> limits, const Coverage& today,
                                 const Coverage& after = {}) {
  std::vector<Summary> rows;
  for (std::size_t i = 0; i < limits.size(); ++i) {
    rows.push_back(Summary().add("minutes", limits[i]).add("people", today.within[i]));
    if (!after.within.empty()) rows.back().add("people_with_plan", after.within[i]);
  }
  return rows;
}

std::vector<Summary> curve_rows(const Access& access) {
  std::vector<Summary> rows;
  for (std::size_t i = 0; i < access.curve.size(); ++i) {
    rows.push_back(Summary().add("minutes", access.curve[i].x).add("before", access.curve[i].y));
    if (access.after) rows.back().add("after", access.curve_after[i].y);
  }
  return rows;
}

void add_counts(Summary& summary, const Region& region, const Questions& questions,
                const Access& access) {
  summary.add("people", access.all.people)
      .add("people_unreached", access.all.unreached)
      .add("within", within_rows(questions.minutes, access.all, access.all_after))
      .add(summary_of(region.people.tally));
  if (!questions.marks.empty()) summary.add("near_road", access.all.near_road / access.all.rural);
  if (!access.zones.empty() || access.after || access.allocation || !access.closure.empty())
    summary.add("limit_minutes", questions.limit);
  if (access.allocation)
    summary.add("people_served", access.people_served[0])
        .add("people_turned_away", access.people_turned_away[0]);
  if (!access.closure.empty()) {
    const Change loss = Change() - access.closure[0];
    summary.add("person_minutes_lost", loss.person_minutes)
        .add("of_which_by_those_cut_off", loss.of_the_unreached)
        .add("people_cut_off", loss.newly_reached)
        .add("people_put_beyond", loss.brought_within)
        .add("closed_km", length(closed_roads_layer(region.roads).lines()) / 1000);
  }
  if (access.after)
    summary.add("person_minutes_saved", access.plan.person_minutes)
        .add("people_brought_within", access.plan.brought_within);
  if (!access.zones.empty()) summary.add("people_outside_zones", access.people_outside_zones);
}

void add_zone_figures(Layer& zones, const Access& access) {
  const auto add_change = [&](const char* name, const std::vector<Change>& changes,
                              double Change::*figure, double sign) {
    if (!changes.empty())
      add_field(zones, name, [&](std::size_t i) { return sign * changes[i + 1].*figure + 0.0; });
  };
  add_change("people_brought_within", access.plan_by_zone, &Change::brought_within, 1);
  add_change("person_minutes_saved", access.plan_by_zone, &Change::person_minutes, 1);
  add_change("person_minutes_lost", access.closure, &Change::person_minutes, -1);
  add_change("people_cut_off", access.closure, &Change::newly_reached, -1);
  add_change("people_put_beyond", access.closure, &Change::brought_within, -1);
  if (!access.allocation) return;
  add_field(zones, "people_served", [&](std::size_t i) { return access.people_served[i + 1]; });
  add_field(zones, "people_turned_away",
            [&](std::size_t i) { return access.people_turned_away[i + 1]; });
}

std::vector<Layer> layers_of(const Region& region, const Questions& questions,
                             const Access& access) {
  std::vector<Layer> layers;
  if (access.after && questions.counts_people)
    layers.push_back(links_layer(region.proposals, access.gains));
  layers.push_back(facilities_layer(region.facilities, access.served));
  if (const auto& allocation = access.allocation) {
    add_field(layers.back(), "capacity",
              [&](std::size_t i) { return region.facilities[i].capacity; });
    add_field(layers.back(), "load", [&](std::size_t i) { return allocation->loads[i]; });
  }
  if (!access.zones.empty())
    layers.push_back(zones_layer(
        questions.zones, access.zones, questions.minutes,
        std::ranges::find(questions.minutes, questions.limit) - questions.minutes.begin(),
        !questions.marks.empty()));
  if (!access.zones.empty()) add_zone_figures(layers.back(), access);
  return layers;
}

/// Adds the roads and the places by which a map of the times is read.
std::vector<Layer> with_base_map(std::vector<Layer> layers, const Dataset& towns,
                                 const RegionFiles& files, const Region& region) {
  if (Layer roads = existing_roads_layer(region.roads, region.ground.frame.box());
      !roads.features.empty())
    layers.push_back(std::move(roads));
  if (Layer closed = closed_roads_layer(region.roads); !closed.features.empty())
    layers.push_back(std::move(closed));
  if (const auto places = read_places_to_name(towns.path(), files, region); !places.empty())
    layers.push_back(places_layer(places));
  return layers;
}

std::string beside(const std::string& output, const std::string& ending) {
  return std::filesystem::path(output).replace_extension().string() + ending;
}

void write_tables(const JobRun& job, const std::string& output, const std::vector<Layer>& layers) {
  for (const std::string name : {"links", "zones"}) {
    const std::string ending = "_" + name + ".csv";
    if (const auto layer = std::ranges::find(layers, name, &Layer::name); layer != layers.end())
      write_file(beside(output, ending), csv_of(*layer));
    else if (const std::string old = beside(job.destination(), ending);
             std::filesystem::exists(old))
      note("{} is not of this run, and is left as it was", old);
  }
}

/// With those of each town in its cell.
Grid<float> grid_of(const Frame& frame, const People& people) {
  Grid<float> grid = frame.grid(0.0F);
  people.for_each(frame, [&](Cell c, double count) {
    if (grid.contains(c)) grid[c] += static_cast<float>(count);
  });
  return grid;
}

void write_rasters(const AccessRequest& request, const TravelMap& map, const Questions& questions,
                   const Access& access, const Metadata& metadata) {
  const Frame& frame = map.frame();
  const auto minutes = [&](Cell c) {
    return access.today.cost(c) < kUnreached ? access.today.cost(c) : kNoData;
  };
  std::vector<Band> bands{{"minutes", minutes}, {"nearest", access.nearest}};
  if (access.after)
    bands.emplace_back("minutes_saved", [&](Cell c) { return minutes(c) - access.after->cost(c); });
  if (!questions.open.empty())
    bands.emplace_back("minutes_lost",
                       [&](Cell c) { return minutes(c) - questions.open.front().cells[c]; });
  if (map.parties().size() > 1)
    bands.emplace_back("minutes_on_foot", [&](Cell c) {
      const float own = access.today.cost(c + map.parties().back().offset);
      return own < kUnreached ? own : kNoData;
    });
  for (Band& band : bands) band.unit = band.name == "nearest" ? "" : "min";
  const Grid<float> served =
      access.allocation ? grid_of(frame, access.allocation->served) : Grid<float>();
  const Grid<float> turned_away =
      access.allocation ? grid_of(frame, access.allocation->turned_away) : Grid<float>();
  if (access.allocation)
    bands.insert(bands.end(), {{"people_served", served}, {"people_turned_away", turned_away}});
  write_raster(request.output, frame, bands, metadata);
  if (!request.isochrones.empty())
    write_layers(request.isochrones, frame.crs,
                 {isochrones_layer(frame, bands[0], questions.minutes, access.all.within)});
}

void check(const JobRun& job, const AccessRequest& request) {
  if (request.matrix.empty() && !(request.from.empty() && request.paths.empty()))
    throw UsageError("`from` and `paths` need `matrix`");
  if (request.people.empty() && !request.zones.empty()) throw UsageError("`zones` needs `people`");
  if (request.people.empty() && !request.capacity_field.empty())
    throw UsageError("`capacity_field` needs `people`");

  if (request.people.empty() && !request.plan.empty())
    note("the plan's links are ranked only with `people`");
  job.no_effect(request.people.empty() && request.isochrones.empty(), "minutes limit",
                "without `people` or `isochrones`");
  job.no_effect(request.people.empty() ||
                    (request.roads.empty() && request.travel.cover.empty() && request.plan.empty()),
                "urban", "without `people` and roads");
  job.no_effect(request.zones.empty(), "zone_field", "without `zones`");
  job.no_effect(request.roads.empty(), "classes class_field", "without `roads`");
}

Summary run_access_job(const AccessRequest& request, const JobRun& job) {
  check(job, request);
  RegionFiles files = region_files_of(request);
  files.plan = request.plan.path();
  files.origins = request.from.path();
  files.capacity_field = request.capacity_field;
  files.keep_open = true;
  // A matrix gives each process searches of its own, on the whole map.
  const Team sharing = request.matrix.empty() ? job.team() : Team();
  allow_scratch(sharing.size);
  ReadRegion read = read_region(files, footprint_of(request));
  const Region& region = read.region;
  const Frame& frame = region.ground.frame;
  constexpr double kFacilityBytes = 1700;  // Its way to the roads, and its row in each output.
  plan_more_memory(kFacilityBytes * static_cast<double>(region.facilities.size()), "the facilities",
                   "give fewer");
  const Questions questions = job.writes_outputs() ? questions_of(request, read) : Questions();
  TravelMap map(read.region, neighbourhood_of(request.travel));

  Summary summary;
  summary.add(summary_of(frame));
  summary.add(assumptions_of(job, files));
  if (!request.matrix.empty()) {
    Matrix matrix = travel_matrix(map, !request.paths.empty(), job.team());
    if (job.writes_outputs()) write_matrix(request, frame, std::move(matrix), summary);
    summary.add("processes", job.team().size);
    if (!job.writes_outputs()) return summary;
  }
  const Access access = analyse_access(map, questions, !request.plan.empty(), sharing);
  if (!job.writes_outputs()) return summary;

  if (read.tally) summary.add("roads", summary_of(*read.tally));
  if (questions.counts_people) add_counts(summary, region, questions, access);
  const std::vector<Layer> layers = layers_of(region, questions, access);
  for (const Layer& layer : layers) summary.add(layer.name, rows_of(layer));
  Summary report = summary;
  if (!access.curve.empty()) report.add("curve", curve_rows(access));
  const Metadata metadata = with_speeds(report, region.roads, read.ground_speeds);
  write_tables(job, request.output, layers);
  auto layers_written =
      in_background([&, all = with_base_map(layers, request.towns, files, region)] {
        write_layers(beside(request.output, "_layers.gpkg"), frame.crs, all, metadata);
      });
  write_rasters(request, map, questions, access, metadata);
  layers_written.get();

  if (!access.zones.empty()) {
    std::vector<Summary> rows = rows_of(layers.back());
    for (std::size_t i = 0; i < rows.size(); ++i)
      rows[i].add("within", within_rows(questions.minutes, access.zones[i]));
    summary.add_details("zones", rows);
  }
  return summary;
}
}  // namespace

JobParameters parameters_of(AccessRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("access");
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("facilities", &request.facilities).required();
  all.add("output", &request.output, kNewRaster).or_temporary("access.tif");
  all.add("roads", &request.roads);
  all.add("people", &request.people);
  all.add("population_field", &request.population_field);
  all.add("zones", &request.zones, kVector);
  all.add("minutes", &request.minutes).positive();
  all.add("plan", &request.plan, kVector);
  all.add("towns", &request.towns);
  add_parameters(all, request.travel);
  all.add("limit", &request.limit_minutes).positive();
  all.add("capacity_field", &request.capacity_field);
  all.add("zone_field", &request.zone_field);
  all.add("urban", &request.urban);
  all.add("isochrones", &request.isochrones, kNewVector);
  all.add("matrix", &request.matrix, kNewFile);
  all.add("from", &request.from);
  all.add("paths", &request.paths, kNewVector);
  return all;
}

Dataset measure_access(const Context& context, const AccessRequest& request) {
  return run_job(context, request, run_access_job);
}

}  // namespace wend
