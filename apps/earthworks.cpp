#include "common/prices_summary.hpp"
#include "common/tool.hpp"
#include "core/text.hpp"
#include "design/along.hpp"
#include "io/access_products.hpp"
#include "io/gltf.hpp"
#include "io/products.hpp"
#include "io/table_numbers.hpp"
#include "map/earthworks_sheets.hpp"
#include "read/prices.hpp"
#include "read/terrain.hpp"
#include "recognise/contents.hpp"
#include "recognise/tags.hpp"

namespace {
using namespace wend;

/// Every `interval_m` from the start, and at the end.
std::vector<Measurement> stations_of(const Terrain& terrain, const std::vector<Road>& roads,
                                     const std::vector<Measurement>& all, const CrossSection& shape,
                                     double interval_m) {
  std::vector<double> chainages;
  for (int i = 0; i * interval_m < all.back().chainage - 1e-3; ++i)
    chainages.push_back(i * interval_m);
  chainages.push_back(all.back().chainage);
  std::vector<Measurement> stations = measurements_at(all, chainages);
  for (Measurement& own : stations)
    if (roads[own.road].structure == Structure::kSurface && !roads[own.road].existing &&
        !std::isnan(terrain.height_at(own.at))) {
      const Section section =
          section_at(terrain, own.at, own.left, own.height, shape, own.curvature);
      std::tie(own.cut_m2, own.fill_m2) = std::pair(section.cut_m2, section.fill_m2);
    }
  return stations;
}

Layer table_of(const Terrain& terrain, const std::vector<Road>& roads,
               const std::vector<Measurement>& stations) {
  Layer table{"stations"};
  for (const std::string& name :
       split("chainage_m x y ground_m road_m structure cut_m2 fill_m2 cut_m3 fill_m3 mass_haul_m3",
             ' '))
    table.fields.push_back({name});
  const auto mm = [](double value) {
    return std::isnan(value) ? Value() : Value(std::round(1000 * value) / 1000);
  };
  Volumes before;
  for (const Measurement& s : stations) {
    table.features.push_back(
        {{mm(s.chainage), mm(s.at.x), mm(s.at.y), mm(terrain.height_at(s.at)), mm(s.height),
          std::string(name_of(roads[s.road].structure)), mm(s.cut_m2), mm(s.fill_m2),
          mm(s.so_far.cut_m3 - before.cut_m3), mm(s.so_far.fill_m3 - before.fill_m3),
          mm(s.so_far.cut_m3 - s.so_far.fill_m3)}});
    before = s.so_far;
  }
  return table;
}

/// Roads with heights, and what else is in their bill.
struct Works {
  std::vector<Road> roads;
  std::size_t culverts = 0;
  std::size_t buildings = 0;
};

/// A route's file has its culverts and buildings beside its roads.
Works works_of_a_route(const std::string& path, const Layer& roads, const Frame& frame) {
  Works works{roads_of(roads)};
  auto road = works.roads.begin();
  for (const Feature& piece : roads.features)
    for (std::size_t i = 0; i < piece.lines.size(); ++i)
      (road++)->existing = Tags(roads, piece)["work"] == "upgrade";
  for (const Layer& layer : read_layers(path, {frame.crs})) {
    if (layer.name == "culverts") works.culverts += layer.features.size();
    if (layer.name == "buildings") works.buildings += layer.features.size();
  }
  return works;
}

/// Any other lines get their culverts here, and their heights and bridges if they have none.
Works works_along(const std::string& path, const Layer& layer, const Terrain& terrain,
                  const RoadStandard& standard) {
  constexpr double kMarginM = 5000;
  constexpr double kMostCells = 1e6;
  const std::vector<Road> given = roads_of(layer);
  const auto no_heights = [](const Road& road) {
    return std::ranges::all_of(road.heights, [](double z) { return z == 0; });
  };
  const bool on_the_ground =
      std::ranges::all_of(given, no_heights) ||
      std::ranges::any_of(given, [](const Road& road) { return road.heights.empty(); });
  if (on_the_ground) note("{} has no heights, so its roads follow the ground, eased", path);
  const RoadSite site(terrain,
                      {.gullies = find_gullies(terrain, layer.box().grown(kMarginM), kMostCells)});
  const Costing costing(site, standard);
  Works works;
  for (Road road : given) {
    road.existing = false;
    const auto design = design_along(costing, {.corners = road.line, .curves = false},
                                     station_spacing_m(terrain, {}));
    if (!design) continue;
    if (road.structure == Structure::kSurface) works.culverts += design->culverts.size();
    for (Road& piece : on_the_ground ? design->route.alignment.pieces() : std::vector{road}) {
      if (road.structure != Structure::kSurface) piece.structure = road.structure;
      works.roads.push_back(std::move(piece));
    }
  }
  return works;
}

/// A route's own, unless the user says otherwise.
RoadStandard standard_of(const Layer& roads, const std::string& path, std::string preset,
                         std::optional<double> width_m) {
  if (const std::string own = Tags(roads, roads.features.front())["preset"];
      preset.empty() && is_one_of(own, "trail rural highway"))
    preset = own;
  RoadStandard standard = RoadStandard::preset(preset.empty() ? "rural" : preset);
  if (preset.empty()) standard.design_kmh = 0;  // Its corners may not be curves at all.
  if (const auto field = roads.find({"width_m"}); field && !width_m)
    width_m = field_numbers(roads, *field, path).front();
  standard.set_width(width_m.value_or(standard.width_m));
  return standard;
}

void note_the_part_off_the_ground(const Terrain& terrain, const std::vector<Measurement>& all,
                                  const std::vector<Road>& roads) {
  double metres = 0;
  for (std::size_t i = 1; i < all.size(); ++i)
    if (roads[all[i].road].structure == Structure::kSurface &&
        std::isnan(terrain.height_at(all[i].at)))
      metres += all[i].chainage - all[i - 1].chainage;
  if (metres > terrain.frame.cell_size)
    note(
        "{:.0f} m of road lie outside the terrain or on its nodata, so their earthworks are not "
        "counted",
        metres);
}

}  // namespace

int main(int argc, char** argv) {
  std::string terrain_path;
  std::string roads_path;
  std::string output;
  std::string cut_fill_path;
  std::string mesh_path;
  std::string window;
  std::string prices_path;
  std::string stations_path;
  std::string sections_path;
  std::string haul_path;
  std::string preset;
  double interval_m = 20;
  std::optional<double> width_m;
  std::optional<double> cell_size_m;
  CrossSection section;
  Tool tool({"earthworks", "Cuts and fills the ground for roads, and models them in 3D",
             "wend earthworks terrain.tif route.gpkg -o graded.tif --mesh scene.glb"});
  tool.terrain(terrain_path);
  tool.text(Kind::kVector, "roads", roads_path, "ROADS", "a route, a network or any line layer")
      .argument();
  tool.text(Kind::kNewRaster, "output", output, "graded.tif",
            "the graded terrain, with a cut_fill band")
      .required();
  tool.text(Kind::kNewRaster, "cut-fill", cut_fill_path, "FILE.tif",
            "that band as a styled raster of its own");
  tool.text(Kind::kNewFile, "mesh", mesh_path, "scene.glb",
            "a glTF model of the terrain, roads, bridges and tunnels");
  tool.number("width", width_m, "M", "of the road; the route's own or 7 m if not given")
      .range(0.5, 200);
  tool.choice("preset", preset, {"trail", "rural", "highway"},
              "sets the prices, the width and the banking of curves; the route's own if not given");
  tool.group("What an engineer checks");
  tool.text(Kind::kFile, "prices", prices_path, "FILE",
            "a table of item and price; assumed ones if not given");
  tool.text(Kind::kNewFile, "stations", stations_path, "FILE.csv",
            "heights, areas and volumes by chainage");
  tool.text(Kind::kNewFile, "cross-sections", sections_path, "FILE.pdf",
            "a drawing of each station");
  tool.text(Kind::kNewFile, "mass-haul", haul_path, "FILE.png", "cut less fill along the road");
  tool.number("interval", interval_m, "M", "between stations").range(1, 1e4);
  tool.group("The works");
  tool.number("cut-slope", section.cut_slope, "RUN", "of a cutting's sides, for each metre of rise")
      .positive();
  tool.number("fill-slope", section.fill_slope, "RUN", "of an embankment's sides").positive();
  tool.number("blend", section.blend_m, "M",
              "the graded raster fades out this far from the road's edge")
      .range(0.1, 2000);
  tool.number("clearing", section.clearing_m, "M", "vegetation is cleared this far from it")
      .range(0, 2000);
  tool.number("cell-size", cell_size_m, "M", "at most; half the road's width if not given")
      .positive();
  tool.text(Kind::kText, "window", window, "XMIN,YMIN,XMAX,YMAX",
            "grade only this, in the terrain's CRS");
  return tool.run(argc, argv, [&] {
    Terrain terrain = load_terrain(terrain_path, kGradingFootprint);
    const Layer layer = layer_for(
        roads_path, {terrain.frame.crs, terrain.frame.box()}, Role::kRoads,
        {.shapes = {Shape::kLine}, .preferred_name = "roads", .drawing_crs = terrain.drawing_crs});
    if (layer.lines().empty()) throw Error("{} has no roads", roads_path);
    const RoadStandard standard = standard_of(layer, roads_path, preset, width_m);
    const Prices prices = read_prices(prices_path, standard.prices);
    std::tie(section.width_m, section.design_kmh) =
        std::pair(standard.width_m, standard.design_kmh);
    const Works works =
        layer.find({"route"}) && read_catalogue(Source(roads_path).path).has("culverts")
            ? works_of_a_route(Source(roads_path).path, layer, terrain.frame)
            : works_along(roads_path, layer, terrain, standard);
    const std::vector<Road>& roads = works.roads;

    const double cell_size = cell_size_m.value_or(section.width_m / 2);
    constexpr double kModestCells = 1e7;  // Beyond this, only the roads' surroundings are written.
    Box box = terrain.frame.box();
    if (box.width() * box.height() > kModestCells * cell_size * cell_size)
      box = layer.box().grown(section.width_m + section.blend_m + 200);
    if (!window.empty()) box = to_box(window, "XMIN,YMIN,XMAX,YMAX");
    const Grading grading(terrain, roads, section, refine(terrain.frame, cell_size, box));

    const Band cut_fill("cut_fill", [&](Cell c) { return grading.cut_fill(c); });
    std::vector<Band> bands{{"elevation", [&](Cell c) { return grading.height(c); }}, cut_fill};
    if (!terrain.vegetation.empty())
      bands.emplace_back("vegetation", [&](Cell c) { return grading.vegetation(c); });
    for (const Band& band : bands_of(terrain))
      if (band.name != "elevation" && band.name != "vegetation")
        bands.emplace_back(band.name, [&, grid = terrain_band(terrain, band.name)](Cell c) {
          return grid->get(grading.coarse(c), kNoData);
        });
    write_raster(output, grading.frame(), bands);
    if (!cut_fill_path.empty()) write_raster(cut_fill_path, grading.frame(), {cut_fill});
    if (!mesh_path.empty())
      write_glb(mesh_path, build_meshes(terrain, grading, roads, section),
                grading.frame().box().centre(), terrain.frame.crs);
    std::vector<Measurement> measurements = measure_earthworks(terrain, roads, section);
    if (measurements.empty()) throw Error("{} has no roads with a length", roads_path);
    const std::vector<Measurement> stations =
        stations_of(terrain, roads, measurements, section, interval_m);
    note_the_part_off_the_ground(terrain, measurements, roads);
    if (!stations_path.empty())
      write_file(stations_path, csv_of(table_of(terrain, roads, stations)));
    if (!sections_path.empty())
      write_file(sections_path, draw_cross_sections(terrain, roads, stations, section));
    if (!haul_path.empty()) write_file(haul_path, draw_mass_haul(measurements));
    const Volumes& whole = measurements.back().so_far;
    const Volumes volumes = window.empty() ? whole : volumes_within(measurements, box);
    if (!window.empty())
      note("the volumes are those in the window; the bill and the stations are of the whole road");
    Summary summary;
    summary.add(grading.frame())
        .add("road_width_m", section.width_m)
        .add("cut_m3", volumes.cut_m3)
        .add("fill_m3", volumes.fill_m3)
        .add("cleared_m2", volumes.cleared_m2)
        .add("walled_m", measurements.back().walled_m);
    return add_bill(summary,
                    quantities_of(roads, measurements.back(), works.culverts, works.buildings),
                    prices);
  });
}
