#include "read/study.hpp"

#include <filesystem>

#include "common/steps.hpp"
#include "common/study_figures.hpp"
#include "common/tool.hpp"
#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "read/roads.hpp"
#include "recognise/tags.hpp"

namespace {

using namespace wend;

constexpr double kNotableShare = 0.01;

struct Request {
  Arguments dems;
  std::string towns;
  std::string join;
  std::string osm;
  std::string bbox;
  std::string boundary;
  std::string settlement;
  std::string folder;
  Arguments water;
  std::string roads;
  std::optional<double> cell_size_m;
  std::optional<double> tolerance_m;
};

/// With these of the study's own options, as they were given.
Arguments passing(const Tool& tool, std::string_view names, Arguments command) {
  for (const std::string& name : split(names, ' '))
    for (const std::string& value : tool.find(name).given) {
      if (tool.find(name).kind != Kind::kFlag)
        command.push_back(fmt::format("--{}={}", name, value));
      else if (tool.is_on(name))
        command.push_back("--" + name);
    }
  return command;
}

void require_no_output(const Request& request) {
  Arguments inputs{request.towns,      request.osm,   request.boundary,
                   request.settlement, request.roads, request.join};
  for (const Arguments& more : {request.dems, request.water})
    inputs.insert(inputs.end(), more.begin(), more.end());
  std::erase(inputs, "");
  std::error_code ignored;
  for (const std::string& input : inputs) {
    require_file(Source(input).path);
    for (const std::string& file : files_behind(input))
      for (const char* output : {"terrain.tif", "towns.gpkg", "network.gpkg", "score.gpkg",
                                 "area.gpkg", "map_water.gpkg"})
        if (std::filesystem::equivalent(file, std::filesystem::path(request.folder) / output,
                                        ignored))
          throw UsageError(
              "{} is also an input, and the study would replace it; choose another folder", file);
  }
}

/// Downloads what the request has no file for.
void fetch(const Tool& tool, Request& request, Steps& steps) {
  constexpr double kFineSquareDegrees = 0.25;
  const auto box = to_numbers(request.bbox, 4, "W,S,E,N");
  const auto get = [&](Arguments command, const std::string& name,
                       std::string_view more = "cache") {
    command.insert(command.begin(), "fetch");
    command.push_back("--bbox=" + request.bbox);
    return steps.run(
        passing(tool, more,
                passing(tool,
                        "retries retry-wait dem-url dem90-url geonames-url census-url overpass-url",
                        command)),
        name, {});
  };
  const bool fine = request.cell_size_m
                        ? *request.cell_size_m < 90
                        : std::abs((box[2] - box[0]) * (box[3] - box[1])) < kFineSquareDegrees;
  if (request.dems.empty())
    request.dems = {get({"dem", fine ? "--resolution=30" : "--resolution=90"}, "dem.tif")};
  if (!request.osm.empty()) return;
  if (request.towns.empty()) request.towns = get({"towns"}, "places.csv");
  if (request.water.empty()) request.water = {get({"water"}, "water.osm")};
  if (request.roads.empty()) request.roads = get({"roads"}, "roads.osm", "cache classes");
}

std::string boundary_file(const Request& request, const StudyArea& area, Steps& steps) {
  if (!area.by_box) return area.by_osm_boundary ? request.osm : request.boundary;
  const Box box = area.degrees;
  return steps.make(fmt::format("{} {} {} {}", box.low.x, box.low.y, box.high.x, box.high.y),
                    "area.gpkg", [&](const std::string& path) {
                      write_layers(
                          path, kLonLat,
                          {{"area", Shape::kPolygon, {}, {{.polygons = {box.outline()}}}}});
                    });
}

/// Of the classes that would be scored.
bool has_roads(const Tool& tool, const std::string& osm) {
  const std::string classes =
      tool.given("classes") ? lower(tool.find("classes").given.front()) : kUsualRoadClasses;
  return !read_tagged(osm, {kLonLat}, nullptr, Shape::kLine, "highway",
                      join(split(classes, ','), " "), "")
              .features.empty();
}

Summary run(const Tool& tool, Request request) {
  if (request.bbox.empty() && request.dems.empty())
    throw UsageError("give --dem with --osm or --towns, or a --bbox to download");
  if (request.bbox.empty() && request.towns.empty() && request.osm.empty() &&
      request.settlement.empty())
    throw UsageError("the study needs people: give --towns, or an --osm file with places");
  tool.no_effect(request.bbox.empty(),
                 "cache retries retry-wait dem-url dem90-url geonames-url census-url overpass-url",
                 "without --bbox");
  require_no_output(request);
  const bool own_dem = !request.dems.empty();
  Steps steps(request.folder, passing(tool, "threads max-memory quiet progress", {"--json"}),
              tool.is_on("overwrite"), tool.is_on("quiet"));
  if (!request.bbox.empty()) fetch(tool, request, steps);
  if (request.towns.empty()) request.towns = request.osm.empty() ? request.settlement : request.osm;
  if (request.water.empty() && !request.osm.empty()) request.water = {request.osm};
  if (request.roads.empty()) request.roads = request.osm;
  if (!tool.given("roads") && !request.roads.empty() && !has_roads(tool, request.roads)) {
    note("{} holds no {}, so nothing is scored", request.roads,
         tool.given("classes") ? "roads of these classes" : "main roads");
    request.roads.clear();
  }
  tool.no_effect(request.roads.empty(), "tolerance classes", "without real roads");

  StudyArea area =
      choose_area(request.dems, request.boundary, request.bbox.empty() ? request.osm : "");
  if (!request.bbox.empty() && request.boundary.empty() && own_dem) {
    const Box box = to_box(request.bbox, "W,S,E,N");
    area = {box, "the --bbox", false, true, {box.outline()}};
  }
  const Uncovered missing = uncovered_part(request.dems, area.wanted);
  if (missing.share >= kNotableShare)
    note(
        "the DEM lacks {:.0f}% of the area, at {}, which the study leaves out; unless that is sea, "
        "a tile is missing",
        100 * missing.share, describe_extent(missing.degrees, kLonLat));
  const double cell_size_m =
      request.cell_size_m ? *request.cell_size_m : choose_cell_size(request.dems, area.degrees);
  const double tolerance_m = request.tolerance_m.value_or(choose_tolerance(cell_size_m));
  note("the boundary is {}; the cell size is {:g} m{}", area.reason, cell_size_m,
       request.roads.empty() ? "" : fmt::format(", and the tolerance {:g} m", tolerance_m));

  Arguments command{"terrain"};
  Arguments inputs = request.dems;
  for (const std::string& dem : request.dems)
    command.push_back(dem.starts_with('-') ? "./" + dem : dem);
  const auto layer = [&](const std::string& flag, const std::string& file) {
    if (file.empty()) return;
    command.insert(command.end(), {flag, file});
    inputs.push_back(file);
  };
  command.insert(command.end(), {"--cell-size", fmt::format("{}", cell_size_m)});
  layer("--boundary", boundary_file(request, area, steps));
  for (const std::string& water : request.water) layer("--water", water);
  layer("--settlement", request.settlement);
  const std::string terrain =
      steps.run(passing(tool, "sea-level compress", command), "terrain.tif", inputs);
  command = {"towns", request.towns, "--terrain", terrain};
  inputs = {request.towns, terrain};
  layer("--join", request.join);
  const std::string towns = steps.run(command, "towns.gpkg", inputs);
  const std::string network = steps.run(
      passing(tool, "confidence max-grade smooth bridges tunnels", {"network", terrain, towns}),
      "network.gpkg", {terrain, towns});
  Arguments shown{terrain, network};
  if (request.roads.empty())
    steps.retire("score.gpkg");
  else
    shown.push_back(steps.run(
        passing(tool, "classes",
                {"score", network, request.roads, "--tolerance", fmt::format("{}", tolerance_m)}),
        "score.gpkg", {network, request.roads}));
  command = shown;
  command.insert(command.begin(), "map");
  for (const char* name : {"map.png", "map.qgs", "report.html"})
    steps.run(passing(tool, "title", command), name, shown);

  Summary summary;
  const Summary ground = current_summary(steps, "terrain.tif");
  const Summary people = current_summary(steps, "towns.gpkg");
  const Summary roads = current_summary(steps, "network.gpkg");
  summary.add("folder", request.folder).add("boundary", area.reason).copy(ground, "cell_size");
  if (missing.share >= kNotableShare) summary.add("share_without_dem", missing.share);
  for (const char* key : {"towns", "population", "assumed_population", "people_left_out"})
    summary.copy(people, key);
  for (const char* key : {"length_km", "unreachable"}) summary.copy(roads, key);
  if (!request.roads.empty())
    summary.add("tolerance", tolerance_m).copy(current_summary(steps, "score.gpkg"), "scores");
  if (tool.is_on("json")) summary.add("steps", steps.rows());
  summary.copy(ground, "inputs").copy(people, "inputs");
  return summary;
}

}  // namespace

int main(int argc, char** argv) {
  Request request;
  std::string text;  // These three take the options that are only passed on.
  std::optional<double> number;
  bool flag = false;
  Tool tool({"study",
             "Goes from files, or from a box, to a folder with a network, its score and maps",
             "wend study --dem N42E001.hgt.zip --osm andorra-latest.osm.pbf -o andorra"});
  tool.text(Kind::kRaster, "dem", request.dems, "FILE", "elevation rasters").takes_the_rest = true;
  tool.text(Kind::kFile, "osm", request.osm, "FILE",
            "an OSM file, for the boundary, water, places and real roads");
  tool.text(Kind::kFile, "towns", request.towns, "FILE",
            "places or a population raster, instead of the OSM file's");
  tool.population_field(request.towns);
  tool.text(Kind::kText, "bbox", request.bbox, "W,S,E,N",
            "download what is not given, for this box of degrees");
  tool.text(Kind::kFile, "boundary", request.boundary, "FILE", "polygons; chosen if not given");
  tool.text(Kind::kFile, "settlement", request.settlement, "FILE",
            "where people live: a population or built-up raster, buildings, or an OSM file");
  tool.text(Kind::kNewFolder, "output", request.folder, "FOLDER",
            "the study; a second run redoes only what changed")
      .required();
  tool.group("The study's choices");
  tool.number("cell-size", request.cell_size_m, "M", "side of a cell").positive();
  tool.number("tolerance", request.tolerance_m, "M", "roads this near each other match").positive();
  tool.text(Kind::kFile, "join", request.join, "TABLE",
            "a gazetteer such as GeoNames, for the people of the places");
  tool.text(Kind::kFile, "water", request.water, "FILE", "water, instead of the OSM file's");
  tool.text(Kind::kFile, "roads", request.roads, "FILE", "real roads, instead of the OSM file's");
  tool.group("Passed on to the steps");
  tool.number("sea-level", number, "M", "close ground at or below this that reaches the edge")
      .range(-12000, 9000);
  tool.number("max-grade", number, "PERCENT", "no road is steeper").positive();
  tool.flag("confidence", flag, "give each road the probability that a real one lies near it");
  tool.flag("smooth", flag, "round the roads with clothoids, and give them heights");
  tool.flag("bridges", flag, "allow bridges");
  tool.flag("tunnels", flag, "allow tunnels");
  tool.text(Kind::kText, "classes", text, "A,B", "the classes of real road to score against");
  tool.text(Kind::kText, "title", text, "TEXT", "of the maps");
  tool.group("Passed on to wend fetch");
  tool.text(Kind::kText, "cache", text, "FOLDER", "keep downloads here");
  tool.number("retries", number, "N", "after a failure that may pass");
  tool.number("retry-wait", number, "SECONDS", "after a refusal for too many requests");
  for (const std::string provider : {"dem", "dem90", "geonames", "census", "overpass"})
    tool.text(Kind::kText, provider + "-url", text, "URL", "a mirror");
  tool.writes_rasters();
  tool.summary_is_result();
  return tool.run(argc, argv, [&] {
    if (request.folder.starts_with('-')) request.folder.insert(0, "./");
    return run(tool, request);
  });
}
