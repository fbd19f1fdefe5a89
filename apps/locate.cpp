#include "locate/locate.hpp"

#include "common/cluster.hpp"
#include "common/travel_options.hpp"
#include "core/text.hpp"
#include "io/access_products.hpp"
#include "io/access_tables.hpp"
#include "io/crs.hpp"
#include "io/plan_layers.hpp"
#include "io/products.hpp"
#include "plan/names.hpp"
#include "read/setting.hpp"
#include "read/time_table.hpp"

namespace {
using namespace wend;

struct Request : RegionOptions {
  std::string output;
  std::string matrix;
  std::string towns;
  std::string goal = "minutes";
  std::optional<double> count;
  std::optional<double> capacity;
  double limit_minutes = 60;

  LocateOptions options() const {
    return {static_cast<int>(count.value_or(1)),
            goal == "within" ? std::optional(limit_minutes) : std::nullopt,
            capacity.value_or(kInfinity)};
  }
};

Layer sites_layer(const Request& request, const Located& located) {
  using enum Field::Type;
  Layer layer{"sites",
              Shape::kPoint,
              {{"name"},
               {"people", kReal},
               {request.goal == "within" ? "people_added" : "person_minutes_added", kReal}}};
  for (const NewSite& site : located.sites)
    layer.features.push_back({{site.address.name, site.people, site.adds}, {site.address.point}});
  if (!request.files.facilities.empty())
    add_field(layer, "person_minutes_saved",
              [&](std::size_t i) { return located.sites[i].person_minutes_saved; });
  return layer;
}

Summary summarise(const Request& request, const Located& located, const Layer& sites) {
  const bool within = request.goal == "within";
  const double found = within ? located.people_within : located.person_minutes;
  Summary summary;
  summary.add("goal", request.goal)
      .add("candidates", located.candidates)
      .add("people", located.people)
      .add("people_unreached", located.people_unreached)
      .add("limit_minutes", request.limit_minutes)
      .add("people_within", located.people_within)
      .add("mean_minutes", located.person_minutes / (located.people - located.people_unreached))
      .add("person_minutes", located.person_minutes)
      .add(within ? "upper_bound" : "lower_bound", located.bound)
      .add("gap_percent", found > 0 ? 100 * std::abs(found - located.bound) / found : 0);
  if (!request.files.facilities.empty())
    summary.add("person_minutes_saved", located.change.person_minutes)
        .add("of_which_by_the_unreached", located.change.of_the_unreached)
        .add("people_brought_within", located.change.brought_within);
  if (const auto idle = std::ranges::count(located.sites, 0, &NewSite::people); idle > 0)
    note("{} of the sites would serve nobody, so a lower --count does as well", idle);
  return summary.add("sites", Summary::rows_of(sites));
}

Summary from_matrix(const Request& request, const Team& team) {
  const Located located =
      locate(read_time_table(request.matrix), request.options(), request.limit_minutes);
  if (team.rank > 0) return {};
  const Layer sites = sites_layer(request, located);
  write_file(request.output, csv_of(sites));
  return summarise(request, located, sites);
}

Summary on_terrain(const Tool& tool, const Request& request, const Team& team) {
  // A copy of the ground and the people, today's times, and the clients.
  const double search = Search::bytes_per_cell(Search::Keep::kPaths);
  const ReadRegion read = read_region(request.files, {7 * kGridBytes + search, 2 * kGridBytes});
  const Region& region = read.region;
  Located located =
      locate(region, request.neighbourhood(), request.options(), request.limit_minutes, team);
  if (team.rank > 0) return {};
  const std::vector<Town> places = read_places_to_name(request.towns, request.files, region);
  SiteNamer namer(places);
  for (NewSite& site : located.sites)
    if (site.address.name.empty()) site.address.name = namer.name_at(site.address.point);
  std::vector<Layer> layers{sites_layer(request, located)};
  Summary summary = summarise(request, located, layers[0]);
  request.add_assumptions(tool, summary);
  summary.add(region.people.tally);
  if (has_extension(request.output, {".csv"})) {
    const Transform to_degrees(region.ground.frame.crs, kLonLat);
    add_field(layers[0], "lon",
              [&](std::size_t i) { return to_degrees(located.sites[i].address.point).x; });
    add_field(layers[0], "lat",
              [&](std::size_t i) { return to_degrees(located.sites[i].address.point).y; });
    write_file(request.output, csv_of(layers[0]));
    return summary;
  }
  for (Layer more :
       {facilities_layer(region.facilities, {}),
        existing_roads_layer(region.roads, region.ground.frame.box()), places_layer(places)})
    if (!more.features.empty()) layers.push_back(std::move(more));
  write_layers(request.output, region.ground.frame.crs, layers,
               with_speeds(summary, region.roads, read.ground_speeds));
  return summary;
}
}  // namespace

int main(int argc, char** argv) {
  Request request;
  RegionFiles& files = request.files;
  Tool tool({"locate", "Chooses where to put new facilities",
             "wend locate terrain.tif --people worldpop.tif --roads roads.osm.pbf --facilities "
             "clinics.csv --count 3 -o sites.gpkg"});
  tool.text(Kind::kRaster, "terrain", files.terrain, "TERRAIN",
            "a terrain or a plain DEM; none with --matrix")
      .argument()
      .needed = false;
  tool.text(Kind::kNewVector, "output", request.output, "sites.gpkg",
            "the new sites; or a .csv table")
      .required()
      .other_formats = ".csv";
  tool.number("count", request.count, "N", "how many new sites").range(1, 1e5).required();
  tool.text(Kind::kFile, "people", files.people, "FILE",
            "a population raster, places or census polygons");
  tool.population_field(files.people);
  tool.text(Kind::kFile, "facilities", files.facilities, "FILE", "those that exist");
  tool.text(Kind::kFile, "roads", files.roads, "FILE", "an OSM file, a line layer or a network");
  tool.text(Kind::kFile, "candidates", files.origins, "FILE", "choose among these places");
  tool.choice("goal", request.goal, {"minutes", "within"},
              "fewest person-minutes, or most people within --limit");
  tool.number("limit", request.limit_minutes, "MINUTES", "the time within which people are counted")
      .positive();
  tool.number("capacity", request.capacity, "PEOPLE", "no new site serves more").positive();
  tool.text(Kind::kFile, "towns", request.towns, "FILE", "places after which the sites are named");
  tool.text(Kind::kFile, "matrix", request.matrix, "FILE.csv",
            "instead, travel times from elsewhere: from, to, minutes and people");
  request.bind(tool);
  tool.summary_is_result();

  Cluster cluster(tool);
  return cluster.leave(tool.run(argc, argv, [&] {
    if (request.count != request.options().count)
      throw UsageError("--count must be a whole number");
    if (request.matrix.empty()) {
      if (files.terrain.empty() || files.people.empty())
        throw UsageError("give a TERRAIN and --people, or --matrix");
      files.origins_flag = "--candidates";
      return on_terrain(tool, request, cluster.team());
    }
    if (!(files.terrain + files.people + files.facilities + files.roads + files.origins).empty())
      throw UsageError(
          "--matrix holds the times, the people and the candidates; give no other files");
    if (!has_extension(request.output, {".csv"}))
      throw UsageError("a matrix has no positions, so write a .csv table");
    return from_matrix(request, cluster.team());
  }));
}
