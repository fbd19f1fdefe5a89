#include "read/towns.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "graph/graph.hpp"
#include "io/file.hpp"
#include "io/osm.hpp"
#include "io/raster.hpp"
#include "io/table.hpp"
#include "read/population_raster.hpp"
#include "recognise/contents.hpp"

namespace wend {

namespace {
void classify(std::vector<Town>& towns, const TownOptions& options) {
  const int count = options.major_count.value_or(usual_major_count(towns.size()));
  int rank = 0;
  for (const int i : largest_first(towns))
    towns[i].major = options.major_population ? towns[i].population >= *options.major_population
                                              : rank++ < count;
}

void check_count(const std::string& source, std::size_t towns) {
  if (towns > kMostTowns)
    throw Error(
        "{} gives {} towns, and the limit is {}; leave out the smallest with `min_population`",
        source, towns, kMostTowns);
}
}  // namespace

bool settle(const std::string& source, const std::vector<Place>& places, const Terrain& terrain,
            const TownOptions& options, TownList& list) {
  bool classed = true;
  Tally lost;  // Those that lie in the area, or may, and that the user did not ask to leave out.
  // A count that is withheld is too small to publish, and a tract without one is no town either.
  const bool counted =
      std::ranges::any_of(places, [](const Place& place) { return place.population.has_value(); });
  std::size_t uncounted = 0;
  for (const Place& place : places) {
    const bool unknown = !place.population && !place.district &&
                         (place.withheld || (counted && !place.area.empty()));
    uncounted += unknown ? 1 : 0;
    const double population = place.population.value_or(unknown ? 0 : options.default_population);
    const auto leave_out = [&](std::size_t& count, const char* reason, bool worth_a_note = false) {
      ++count;
      // The largest cities of the rest of the world are no news.
      const bool is_elsewhere =
          place.at && !terrain.frame.box().grown(list.snap_m).contains(*place.at);
      list.people.leave_out(reason, place.population.value_or(0), is_elsewhere ? "" : place.name);
      if (worth_a_note) lost.leave_out(reason, place.population.value_or(0), place.name);
    };
    if (place.district)
      ++list.districts;  // Its people are counted in its town.
    else if (!place.at)
      leave_out(list.without_coordinates, "without_coordinates", true);
    else if (population < options.min_population)
      leave_out(list.too_small, "too_small");
    else if (const auto home = terrain.nearest_dry(*place.at, list.snap_m)) {
      list.towns.push_back({place.name, *home, population, place.major.value_or(false)});
      list.given_places.push_back(*place.at);
      if (!place.joined_to.empty()) list.joined.push_back(place);
      list.people.placed += population;
      list.moved += *home != *place.at ? 1 : 0;
      list.assumed_population += (!place.population && !unknown) || place.assumed ? 1 : 0;
      classed = classed && place.major;
    } else if (!terrain.frame.box().contains(*place.at))
      leave_out(list.outside, "outside");
    else if (terrain.open(terrain.frame.cell_at(*place.at)))
      leave_out(list.in_water, "in_water", true);
    else
      leave_out(list.on_nodata, "on_nodata");
  }
  if (uncounted > 0)
    note("{}: the counts of {} places are withheld or missing, and nobody is counted there", source,
         uncounted);
  list.people_left_out = list.people.left_out();
  std::vector<std::string> names;
  for (const auto& [name, reason, people] : lost.largest)
    names.push_back(fmt::format("{} ({:.0f}, {})", name, people,
                                reason == "in_water" ? "in water" : "no coordinates"));
  if (!names.empty())
    note("{}: {:.0f} people are left out, such as {}", source, lost.left_out(), join(names));
  return classed;
}

TownList make_towns(const std::string& source, const Terrain& terrain, const TownOptions& options) {
  const Frame& frame = terrain.frame;
  TownList list;
  list.snap_m = options.snap_m.value_or(usual_snap_m(frame));
  std::vector<Place> places;
  if (holds_raster(source)) {
    const Centres centres = find_centres(
        source, terrain, options.spacing_m.value_or(std::max(1500.0, 5 * frame.cell_size)),
        list.snap_m);
    for (const Town& town : centres.towns)
      places.push_back({town.name, "", town.place, town.population});
    list.people.reasons = centres.tally.reasons;
  } else {
    places = read_places(source, {frame.crs, frame.box().grown(list.snap_m)}, options.fields,
                         list.people);
  }
  list.read = places.size();
  const bool classed = settle(source, places, terrain, options, list);
  if (list.towns.empty())
    throw Error(
        "none of the {} places in {} is a town on dry ground in the area; check the terrain, "
        "`snap` and `min_population`",
        list.read, source);
  check_count(source, list.towns.size());
  if (!classed || options.major_count || options.major_population) classify(list.towns, options);
  return list;
}

TownList read_towns(const std::string& source, const Terrain& terrain) {
  if (has_extension(source, {".gpkg"}) && !holds_raster(source) &&
      read_catalogue(source).has("towns")) {
    const auto places = read_places(source, {terrain.frame.crs, terrain.frame.box()}, {});
    check_count(source, places.size());
    TownList list{.read = places.size()};
    for (const Place& place : places) {
      if (!(place.at && std::isfinite(place.at->x) && place.major && place.population)) break;
      list.towns.push_back({place.name, *place.at, *place.population, *place.major});
      if (terrain.open(terrain.frame.cell_at(*place.at)))
        list.people.placed += *place.population;
      else
        list.people.leave_out(terrain.frame.box().contains(*place.at) ? "on_nodata" : "outside",
                              *place.population, place.name);
    }
    if (!list.towns.empty() && list.towns.size() == places.size()) return list;
  }
  TownList list = make_towns(source, terrain, {});
  if (const std::size_t here = list.read - list.outside - list.districts; list.towns.size() < here)
    note("{} of the {} places that {} has here are left out; wend towns says why",
         here - list.towns.size(), here, source);
  return list;
}

}  // namespace wend
