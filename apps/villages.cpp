#include "villages/villages.hpp"

#include "common/shared_options.hpp"
#include "io/products.hpp"
#include "read/footprints.hpp"
#include "read/locations.hpp"
#include "read/terrain.hpp"

namespace {
using namespace wend;
using Type = Field::Type;

Grid<float> read_habitability(const std::string& path, const Frame& frame) {
  const Raster raster = Raster::open(path).front();
  const auto bands = raster.band_names();
  const auto band = std::ranges::find(bands, "habitability");
  if (band == bands.end() || raster.crs().empty())
    throw Error("{} has no band 'habitability'; give the output of wend walk", path);
  return raster.read(frame, band - bands.begin(), Raster::Resampling::kBilinear);
}

std::vector<Layer> layers_of(const Villages& villages, const Terrain& terrain) {
  constexpr double kHousehold = 4;
  Layer areas{"villages",
              Shape::kPolygon,
              {{"name"},
               {"rank", Type::kInteger},
               {"compactness", Type::kReal},
               {"habitability", Type::kReal},
               {"cells", Type::kInteger},
               {"buildings", Type::kInteger}}};
  Layer houses{"buildings",
               Shape::kPolygon,
               {{"village", Type::kInteger}, {"type"}, {"clearance_m", Type::kReal}}};
  std::vector<Town> towns;
  for (int i = 0; i < std::ssize(villages.sites); ++i) {
    const Site& site = villages.sites[i];
    const auto& buildings = villages.buildings[i];
    towns.push_back({fmt::format("Village {}", i + 1), terrain.frame.centre(site.seed),
                     kHousehold * std::max(1.0, static_cast<double>(buildings.size())),
                     i < usual_major_count(villages.sites.size())});
    areas.features.push_back({.values = {towns.back().name, i + 1, site.compactness,
                                         site.habitability > 0 ? Value(site.habitability) : Value(),
                                         std::ssize(site.cells), std::ssize(buildings)},
                              .polygons = villages.outlines[i]});
    for (const Building& building : buildings)
      houses.features.push_back({.values = {i + 1, building.type, building.clearance_m},
                                 .polygons = {{building.outline}}});
  }
  Layer roads = roads_layer(villages.network);
  roads.fields.push_back({"kind"});
  for (std::size_t i = 0; i < roads.features.size(); ++i) {
    const char* kind = villages.network.roads[i].major ? "road" : "street";
    roads.features[i].values.emplace_back(
        i + houses.features.size() >= roads.features.size() ? "lane" : kind);
  }
  return {areas, towns_layer(towns), houses, roads};
}
}  // namespace

int main(int argc, char** argv) {
  std::string terrain_path;
  std::string output;
  std::vector<std::string> seeds;
  std::string habitability;
  std::string footprints;
  std::string rank = "likelihood";
  Placing placing;
  VillageOptions options{.max_grade_percent = 12};
  SiteOptions& sites = options.sites;
  Tool tool({"villages", "Finds village sites, and lays out their roads and buildings",
             "wend villages terrain.tif --count 8 -o villages.gpkg"});
  tool.terrain(terrain_path);
  tool.text(Kind::kNewVector, "output", output, "villages.gpkg",
            "villages, towns, buildings and roads")
      .required();
  tool.number("count", sites.count, "N",
              "villages in all; with --seeds, only those unless this is given")
      .range(1, 10000);
  tool.text(Kind::kPoint, "seeds", seeds, "POINT|FILE", "put villages here");
  tool.text(Kind::kFile, "towns", placing.towns, "FILE", "places whose names may stand for points");
  add_xy_option(tool, placing.in_terrain_crs);
  tool.group("Sites");
  tool.number("max-slope", sites.max_slope_percent, "PERCENT", "steeper ground is not buildable")
      .positive();
  tool.number("radius", sites.radius_m, "M",
              "of the circles that grow a village; three cells or 60 m if not given")
      .positive();
  tool.number("cells", sites.cells, "N", "in a village; 6 ha or nine cells if not given")
      .range(1, 1e6);
  tool.number("spacing", sites.spacing_m, "M",
              "least distance between villages; set from the area if not given")
      .positive();
  tool.choice("rank", rank, {"likelihood", "compactness"},
              "order sites by their likeness to real villages' ground, or by Mizdal's score");
  tool.text(Kind::kRaster, "habitability", habitability, "walk.tif",
            "rank sites by this output of wend walk instead");
  tool.group("Roads and buildings");
  tool.number("beta", options.beta, "B", "weight of slope in a road's cost").range(0, 1e6);
  tool.number("max-grade", options.max_grade_percent, "PERCENT",
              "no road or street is steeper; 0 for no limit")
      .range(0, 1000);
  tool.number("buildings", options.buildings, "N", "in each village").range(0, 5000);
  tool.text(Kind::kFile, "footprints", footprints, "FILE",
            "kinds of building: a table of width, depth and clearance, or polygons");
  tool.seed(options.seed);
  return tool.run(argc, argv, [&] {
    const Terrain terrain = load_terrain(terrain_path, kVillagesFootprint);
    for (const Location& seed : read_locations("--seeds", seeds, terrain, placing))
      sites.seeds.push_back(seed.point);
    tool.no_effect(seeds.empty(), "xy towns", "without --seeds");
    if (!seeds.empty() && !tool.given("count")) sites.count = 0;
    if (!habitability.empty()) sites.habitability = read_habitability(habitability, terrain.frame);
    tool.no_effect(!habitability.empty(), "rank", "with --habitability");
    sites.by_likelihood = rank == "likelihood";
    if (!footprints.empty()) options.types = read_footprints(footprints);
    const Villages villages = found_villages(terrain, options);
    const std::vector<Layer> layers = layers_of(villages, terrain);
    write_layers(output, terrain.frame.crs, layers);

    const std::size_t built = layers[2].features.size();
    const std::size_t wanted = villages.sites.size() * options.buildings;
    if (std::ssize(villages.sites) < sites.count)
      note("only {} of {} villages fit; raise --max-slope, or lower --spacing or --cells",
           villages.sites.size(), sites.count);
    if (built < wanted)
      note("only {} of {} buildings fit; raise --cells or use smaller footprints", built, wanted);
    const std::size_t groups = villages.sites.size() - villages.roads.size();
    if (groups > 1)
      note("{} parts the villages into {} groups that no road joins",
           options.max_grade_percent > 0 ? "water, nodata or the grade limit" : "water or nodata",
           groups);
    std::vector<Summary> roads;
    for (const VillageRoad& road : villages.roads)
      roads.push_back(Summary()
                          .add("village", road.village + 1)
                          .add("length_m", road.length_m)
                          .add("cost", road.cost)
                          .add("mean_slope_deg", road.mean_slope_deg)
                          .add("slope_spread_deg", road.slope_spread_deg));
    return Summary()
        .add("villages", villages.sites.size())
        .add("buildings", built)
        .add("buildings_asked", wanted)
        .add("groups", groups)
        .add("roads", roads);
  });
}
