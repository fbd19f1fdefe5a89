#include "alignment/engineer.hpp"
#include "common/tool.hpp"
#include "io/gltf.hpp"
#include "io/products.hpp"
#include "io/table_numbers.hpp"
#include "read/terrain.hpp"
#include "recognise/contents.hpp"

int main(int argc, char** argv) {
  using namespace wend;
  std::string terrain_path;
  std::string roads_path;
  std::string output;
  std::string cut_fill_path;
  std::string mesh_path;
  std::string window;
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
  tool.group("The works");
  tool.number("cut-slope", section.cut_slope, "RUN", "of a cutting's sides, for each metre of rise")
      .positive();
  tool.number("fill-slope", section.fill_slope, "RUN", "of an embankment's sides").positive();
  tool.number("blend", section.blend_m, "M", "the works end this far from the road's edge")
      .range(0.1, 2000);
  tool.number("clearing", section.clearing_m, "M", "vegetation is cleared this far from it")
      .range(0, 2000);
  tool.number("cell-size", cell_size_m, "M", "at most; half the road's width if not given")
      .positive();
  tool.text(Kind::kText, "window", window, "XMIN,YMIN,XMAX,YMAX",
            "grade only this, in the terrain's CRS");
  return tool.run(argc, argv, [&] {
    Terrain terrain = load_terrain(terrain_path, kGradingFootprint);
    const Layer layer = layer_for(roads_path, {terrain.frame.crs, terrain.frame.box()},
                                  Role::kRoads, {{Shape::kLine}, "roads"});
    std::vector<Road> roads = roads_of(layer);
    if (roads.empty()) throw Error("{} has no roads", roads_path);
    const auto no_heights = [](const Road& road) {
      return std::ranges::all_of(road.heights, [](double z) { return z == 0; });
    };
    if (std::ranges::all_of(roads, no_heights) ||
        std::ranges::any_of(roads, [](const Road& road) { return road.heights.empty(); })) {
      note("{} has no heights, so its roads follow the ground, eased", roads_path);
      for (Road& road : roads) road.existing = true;
      roads = engineer(terrain, RoadStandard::preset("rural"), roads, false);
    }
    if (const auto field = layer.find({"width_m"}); field && !width_m)
      width_m = field_numbers(layer, *field, roads_path).front();
    section.width_m = width_m.value_or(section.width_m);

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
    const Volumes& volumes = grading.volumes();
    return Summary()
        .add(grading.frame())
        .add("road_width_m", section.width_m)
        .add("cut_m3", volumes.cut_m3)
        .add("fill_m3", volumes.fill_m3)
        .add("cleared_m2", volumes.cleared_m2);
  });
}
