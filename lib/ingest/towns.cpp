#include "ingest/towns.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "graph/graph.hpp"
#include "ingest/population_raster.hpp"
#include "io/file.hpp"
#include "io/osm.hpp"
#include "io/raster.hpp"
#include "io/table.hpp"

namespace wend {

namespace {
void classify(std::vector<Town>& towns, const TownOptions& options) {
  const int count = options.major_count.value_or(usual_major_count(towns.size()));
  int rank = 0;
  for (const int i : order_by(towns.size(), [&](int t) { return -towns[t].population; }))
    towns[i].major = options.major_population ? towns[i].population >= *options.major_population
                                              : rank++ < count;
}

/// Returns whether every place came with a class.
bool settle(const std::vector<Place>& places, const Terrain& terrain, const TownOptions& options,
            TownList& list) {
  bool classed = true;
  for (const Place& place : places) {
    const double population = place.population.value_or(options.default_population);
    const auto leave_out = [&](std::size_t& reason) {
      ++reason;
      if (place.at && !place.district) list.people_left_out += place.population.value_or(0);
    };
    if (!place.at)
      leave_out(list.without_coordinates);
    else if (place.district)
      leave_out(list.districts);
    else if (population < options.min_population)
      leave_out(list.too_small);
    else if (const auto home = terrain.nearest_dry(*place.at, list.snap_m)) {
      list.towns.push_back({place.name, *home, population, place.major.value_or(false)});
      list.moved += *home != *place.at ? 1 : 0;
      list.assumed_population += !place.population || place.assumed ? 1 : 0;
      classed = classed && place.major;
    } else if (!terrain.frame.box().contains(*place.at))
      leave_out(list.outside);
    else
      leave_out(terrain.open(terrain.frame.cell_at(*place.at)) ? list.in_water : list.on_nodata);
  }
  return classed;
}

void check_count(const std::string& source, std::size_t towns) {
  if (towns > kMostTowns)
    throw Error(
        "{} gives {} towns, and the limit is {}; leave out the smallest with --min-population",
        source, towns, kMostTowns);
}
}  // namespace

TownList make_towns(const std::string& source, const Terrain& terrain, const TownOptions& options) {
  const Frame& frame = terrain.frame;
  TownList list;
  list.snap_m = options.snap_m.value_or(std::max(300.0, 2 * frame.cell_size));
  std::vector<Place> places;
  if (Source(source).layer.empty() && !is_osm(source) && !is_table(source) && is_raster(source)) {
    const Centres centres = find_centres(
        source, terrain, options.spacing_m.value_or(std::max(1500.0, 5 * frame.cell_size)),
        list.snap_m);
    for (const Town& town : centres.towns)
      places.push_back({town.name, "", town.place, town.population});
    list.people_left_out = centres.people_outside;
  } else {
    places = read_places(source, {frame.crs, frame.box().grown(list.snap_m)}, options.fields);
  }
  list.read = places.size();
  const bool classed = settle(places, terrain, options, list);
  if (list.towns.empty())
    throw Error(
        "none of the {} places in {} is a town on dry ground in the area; check the terrain, "
        "--snap and --min-population",
        list.read, source);
  check_count(source, list.towns.size());
  if (!classed || options.major_count || options.major_population) classify(list.towns, options);
  return list;
}

std::vector<Town> load_towns(const std::string& source, const Terrain& terrain) {
  if (has_extension(source, {".gpkg"}) && read_catalogue(source).has("towns")) {
    const auto places = read_places(source, {terrain.frame.crs, terrain.frame.box()}, {});
    check_count(source, places.size());
    std::vector<Town> towns;
    for (const Place& place : places)
      if (place.at && std::isfinite(place.at->x) && place.major && place.population)
        towns.push_back({place.name, *place.at, *place.population, *place.major});
    if (!towns.empty() && towns.size() == places.size()) return towns;
  }
  TownList list = make_towns(source, terrain, {});
  if (list.towns.size() < list.read)
    note("{} of the {} places in {} are left out; wend towns says why",
         list.read - list.towns.size(), list.read, source);
  return std::move(list.towns);
}

}  // namespace wend
