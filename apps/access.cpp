#include "read/access.hpp"

#include <algorithm>
#include <filesystem>

#include "common/cluster.hpp"
#include "common/travel_options.hpp"
#include "io/access_products.hpp"
#include "io/access_tables.hpp"
#include "io/plan_layers.hpp"
#include "io/products.hpp"
#include "read/setting.hpp"

namespace {

using namespace wend;

struct Request : RegionOptions {
  std::string output;
  std::string zones;
  std::string zone_field;
  std::string towns;
  std::string urban;
  std::string isochrones;
  std::string matrix;
  std::string paths;
  std::vector<double> minutes;
  std::optional<double> limit;
};

Footprint footprint_of(const Request& request) {
  const double search = Search::bytes_per_cell(Search::Keep::kPaths);
  const int grids = request.files.plan.empty() ? 0 : request.files.people.empty() ? 1 : 2;
  return {grids * kGridBytes + search + sizeof(std::uint8_t), request.matrix.empty() ? 0 : search};
}

Questions questions_of(const Request& request, ReadRegion& read) {
  const Frame& frame = read.region.ground.frame;
  Questions questions{request.minutes, request.limit.value_or(0), !request.files.people.empty()};
  if (!request.zones.empty())
    questions.zones = read_zones(request.zones, frame, request.zone_field);
  if (questions.counts_people)
    questions.marks = near_road_marks(read.region, std::move(read.cover_roads));
  if (!questions.marks.empty() && !request.urban.empty())
    mark_urban(questions.marks, request.urban, frame);
  questions.capacities = !request.files.capacity_field.empty();
  if (read.open) {
    const TravelMap open(*read.open, request.neighbourhood());
    questions.open = minutes_of(open, open.quick_search_to_facilities(Search::Keep::kCostsOnly));
  }
  read.open.reset();
  return questions;
}

void write_matrix(const Request& request, const Frame& frame, Matrix matrix, Summary& summary) {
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
      .add(region.people.tally);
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
std::vector<Layer> with_base_map(std::vector<Layer> layers, const Request& request,
                                 const Region& region) {
  if (Layer roads = existing_roads_layer(region.roads, region.ground.frame.box());
      !roads.features.empty())
    layers.push_back(std::move(roads));
  if (Layer closed = closed_roads_layer(region.roads); !closed.features.empty())
    layers.push_back(std::move(closed));
  if (const auto places = read_places_to_name(request.towns, request.files, region);
      !places.empty())
    layers.push_back(places_layer(places));
  return layers;
}

std::string beside(const std::string& output, const std::string& ending) {
  return std::filesystem::path(output).replace_extension().string() + ending;
}

void write_tables(const Tool& tool, const std::string& output, const std::vector<Layer>& layers) {
  for (const std::string name : {"links", "zones"}) {
    const std::string ending = "_" + name + ".csv";
    if (const auto layer = std::ranges::find(layers, name, &Layer::name); layer != layers.end())
      write_file(beside(output, ending), csv_of(*layer));
    else if (const std::string old = beside(tool.find("output").given.front(), ending);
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

void write_rasters(const Request& request, const TravelMap& map, const Questions& questions,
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
                 {isochrones_layer(frame, bands[0], request.minutes, access.all.within)});
}

Summary run(const Tool& tool, const Request& request, const Team& team) {
  ReadRegion read = read_region(request.files, footprint_of(request));
  const Region& region = read.region;
  const Frame& frame = region.ground.frame;
  constexpr double kFacilityBytes = 1700;  // Its way to the roads, and its row in each output.
  plan_more_memory(kFacilityBytes * static_cast<double>(region.facilities.size()), "the facilities",
                   "give fewer");
  const Questions questions = questions_of(request, read);
  TravelMap map(read.region, request.neighbourhood());

  Summary summary;
  summary.add(frame);
  request.add_assumptions(tool, summary);
  if (!request.matrix.empty()) {
    Matrix matrix = travel_matrix(map, !request.paths.empty(), team);
    if (team.rank == 0) write_matrix(request, frame, std::move(matrix), summary);
    summary.add("processes", team.size);
  }
  if (team.rank > 0) return summary;
  const Access access = analyse_access(map, questions, !request.files.plan.empty());

  if (read.tally) summary.add("roads", summary_of(*read.tally));
  if (questions.counts_people) add_counts(summary, region, questions, access);
  const std::vector<Layer> layers = layers_of(region, questions, access);
  for (const Layer& layer : layers) summary.add(layer.name, Summary::rows_of(layer));
  Summary report = Summary::parse(summary.json());
  if (!access.curve.empty()) report.add("curve", curve_rows(access));
  const Metadata metadata = with_speeds(report, region.roads, read.ground_speeds);
  write_tables(tool, request.output, layers);
  write_layers(beside(request.output, "_layers.gpkg"), frame.crs,
               with_base_map(layers, request, region), metadata);
  write_rasters(request, map, questions, access, metadata);

  if (tool.is_on("json") && !access.zones.empty()) {
    std::vector<Summary> rows = Summary::rows_of(layers.back());
    for (std::size_t i = 0; i < rows.size(); ++i)
      rows[i].add("within", within_rows(request.minutes, access.zones[i]));
    summary.add("zones", rows);
  }
  return summary;
}

}  // namespace

int main(int argc, char** argv) {
  Request request;
  RegionFiles& files = request.files;
  Tool tool({"access",
             "Finds who can reach a facility in what time, and what new roads would change",
             "wend access terrain.tif clinics.csv --roads roads.osm.pbf --people worldpop.tif -o "
             "access.tif"});
  tool.terrain(files.terrain);
  tool.text(Kind::kFile, "facilities", files.facilities, "FACILITIES", "a table or layer of places")
      .argument();
  tool.text(Kind::kNewRaster, "output", request.output, "access.tif",
            "minutes to the nearest facility, and which; its layers and tables go beside it")
      .required();
  tool.text(Kind::kFile, "roads", files.roads, "FILE", "an OSM file, a line layer or a network");
  tool.text(Kind::kFile, "people", files.people, "FILE",
            "a population raster, places or census polygons");
  tool.population_field(files.people);
  tool.text(Kind::kVector, "zones", request.zones, "FILE",
            "count the people of each of these polygons");
  tool.number("minutes", request.minutes, "MINUTES",
              "count the people within these times; 30,60,120 if not given")
      .positive();
  tool.text(Kind::kVector, "plan", files.plan, "FILE",
            "rank these proposed roads: a network built on --existing, or any lines");
  tool.text(Kind::kFile, "towns", request.towns, "FILE",
            "places to name on maps; those of --people or --roads if not given");
  request.bind(tool);
  tool.group("Counting");
  tool.number("limit", request.limit, "MINUTES",
              "the time by which zones and links are judged; the middle of --minutes if not given")
      .positive();
  tool.text(Kind::kText, "capacity-field", files.capacity_field, "NAME",
            "each facility serves no more people than this field of it says, within the limit");
  tool.text(Kind::kText, "zone-field", request.zone_field, "FIELD", "where the zones' names are");
  tool.text(Kind::kFile, "urban", request.urban, "FILE",
            "polygons or a mask whose people near_road leaves out, as the Rural Access Index does");
  tool.text(Kind::kNewVector, "isochrones", request.isochrones, "FILE.gpkg",
            "the area within each of --minutes");
  tool.group("Pairs");
  tool.text(Kind::kNewFile, "matrix", request.matrix, "FILE.csv",
            "the minutes and kilometres from each facility to each other");
  tool.text(Kind::kFile, "from", files.origins, "FILE",
            "instead, from each of these places to each facility");
  tool.text(Kind::kNewVector, "paths", request.paths, "FILE.gpkg", "the way of each pair");
  tool.summary_is_result();

  Cluster cluster(tool);
  return cluster.leave(tool.run(argc, argv, [&] {
    if (request.matrix.empty() && !(files.origins.empty() && request.paths.empty()))
      throw UsageError("--from and --paths need --matrix");
    if (files.people.empty() && !request.zones.empty()) throw UsageError("--zones needs --people");
    if (files.people.empty() && !files.capacity_field.empty())
      throw UsageError("--capacity-field needs --people");
    files.keep_open = true;
    if (files.people.empty() && !files.plan.empty())
      note("the plan's links are ranked only with --people");
    tool.no_effect(files.people.empty() && request.isochrones.empty(), "minutes limit",
                   "without --people or --isochrones");
    tool.no_effect(files.people.empty() || (files.roads + files.cover + files.plan).empty(),
                   "urban", "without --people and roads");
    tool.no_effect(request.zones.empty(), "zone-field", "without --zones");
    tool.no_effect(files.roads.empty(), "classes class-field", "without --roads");
    std::vector<double>& minutes = request.minutes;
    if (minutes.empty()) minutes = {30, 60, 120};
    std::sort(minutes.begin(), minutes.end());
    minutes.push_back(
        request.limit.emplace(request.limit.value_or(minutes[(minutes.size() - 1) / 2])));
    std::sort(minutes.begin(), minutes.end());
    minutes.erase(std::unique(minutes.begin(), minutes.end()), minutes.end());
    return run(tool, request, cluster.team());
  }));
}
