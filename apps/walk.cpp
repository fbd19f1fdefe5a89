#include "walk/walk.hpp"

#include "common/cluster.hpp"
#include "common/shared_options.hpp"
#include "grid/settlement.hpp"
#include "io/products.hpp"
#include "likelihood/model.hpp"
#include "read/terrain.hpp"
#include "read/towns.hpp"
#include "walk/corridors.hpp"

int main(int argc, char** argv) {
  using namespace wend;
  constexpr std::size_t kFewTowns = 200;
  std::string terrain_path;
  std::string output;
  std::string towns_path;
  std::string corridors_path;
  double corridor_percent = 5;
  bool from_settlement = false;
  bool no_likelihood = false;
  WalkOptions options{.travel = {.cost = "footpath", .neighbours = "disc"}, .sample = 40};
  Tool tool({"walk", "Maps where people would walk and settle, from many least-cost paths",
             "wend walk terrain.tif --towns towns.gpkg -o walk.tif"});
  tool.terrain(terrain_path);
  tool.text(Kind::kNewRaster, "output", output, "walk.tif",
            "paths, walkability, smoothed, difficulty, habitability and likelihood")
      .required();
  tool.number("paths", options.paths, "N", "paths between random pairs of cells").range(1, 1e7);
  tool.number("origins", options.origins, "N",
              "instead, paths from this many random cells, or largest towns, to all others")
      .range(1, 1e6);
  tool.text(Kind::kFile, "towns", towns_path, "FILE",
            "walk between these towns, in proportion to their people");
  tool.population_field(towns_path);
  tool.flag("settlement", from_settlement,
            "walk between the places of the terrain's settlement band, with any --towns");
  tool.number(
          "sample", options.sample, "N",
          "estimate the trips from so many towns, or 0 for all; unless given, only above 200 towns")
      .range(0, 1e6);
  tool.flag("no-likelihood", no_likelihood, "write only the first five bands, which is quicker");
  add_travel_options(tool, options.travel);
  tool.group("Wear");
  tool.number("rounds", options.rounds, "N",
              "walk this many times, with worn ground cheaper each time")
      .range(1, 100);
  tool.number("wear", options.wear, "SHARE", "of its cost that fully worn ground loses")
      .range(0, 0.95);
  tool.group("Corridors");
  tool.text(Kind::kNewVector, "corridors", corridors_path, "FILE.gpkg",
            "the busiest corridors, as lines");
  tool.number("corridor-share", corridor_percent, "PERCENT",
              "of the trodden cells that count as corridors")
      .range(0.01, 100);
  tool.group();
  tool.seed(options.seed);
  Cluster cluster(tool);
  return cluster.leave(tool.run(argc, argv, [&] {
    if (tool.given("paths") && (tool.given("origins") || tool.given("towns") || from_settlement))
      throw UsageError("--paths cannot go with --origins, --towns or --settlement");
    if (tool.given("k") && !tool.given("cost")) options.travel.cost = "weighted-height";
    note_idle_travel_options(tool, options.travel);
    const bool between_places = !towns_path.empty() || from_settlement;
    tool.no_effect(!between_places || options.origins > 0, "sample",
                   "with random ends or --origins");
    tool.no_effect(options.rounds == 1, "wear", "without --rounds");
    tool.no_effect(corridors_path.empty(), "corridor-share", "without --corridors");
    tool.no_effect(between_places && options.travel.cost != "footpath", "seed",
                   "with --towns or --settlement at this --cost");
    const Terrain terrain = options.travel.cost == "friction"
                                ? load_friction(terrain_path, kWalkFootprint)
                                : load_terrain(terrain_path, kWalkFootprint);
    const TownList list = towns_path.empty() ? TownList() : read_towns(towns_path, terrain);
    std::vector<Town> towns = list.towns;
    if (from_settlement) {
      if (terrain.settlement.empty())
        throw Error("{} has no settlement band; make it with wend terrain --settlement",
                    terrain_path);
      std::ranges::copy(Settlements(terrain).unlisted(list.towns), std::back_inserter(towns));
      if (towns.size() < 2)
        throw Error("{} shows fewer than two settlements to walk between", terrain_path);
    }
    if (!tool.given("sample") && towns.size() <= kFewTowns) options.sample = 0;
    const WalkMaps maps = walk(terrain, towns, options, cluster.team());
    Summary summary;
    if (cluster.team().rank > 0) return summary;
    std::vector<Band> bands{{"paths", maps.paths},
                            {"walkability", maps.walkability},
                            {"smoothed", maps.smoothed},
                            {"difficulty", maps.difficulty},
                            {"habitability", maps.habitability}};
    // A raster of friction alone has no heights to tell of ways.
    const bool predicts = !no_likelihood && options.travel.cost != "friction";
    const Grid<float> likelihood = predicts ? way_likelihood(terrain, list.towns) : Grid<float>();
    if (predicts) bands.push_back({"likelihood", likelihood});
    write_raster(output, terrain.frame, bands);
    summary.add(terrain.frame)
        .add("cost", options.travel.cost)
        .add("processes", cluster.team().size);
    if (!list.towns.empty()) summary.add("towns", list.towns.size()).add(list.people);
    if (from_settlement) summary.add("settlements", towns.size() - list.towns.size());
    if (options.origins > 0) summary.add("origins", options.origins);
    if (options.origins == 0 && options.sample > 0 && std::ssize(towns) > options.sample)
      summary.add("sample", options.sample);
    if (towns.empty() && options.origins == 0)
      summary.add("paths", options.paths).add("unreachable_pairs", maps.stranded);
    if (!corridors_path.empty()) {
      const Network corridors = busiest_corridors(terrain, maps.paths, corridor_percent / 100);
      write_layers(corridors_path, terrain.frame.crs,
                   {roads_layer(corridors), area_layer(terrain)});
      summary.add("corridor_km", length(corridors.lines()) / 1000);
    }
    return summary;
  }));
}
