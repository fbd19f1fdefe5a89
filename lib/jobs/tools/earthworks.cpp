#include "core/text.hpp"
#include "earthworks/pads.hpp"
#include "io/access_products.hpp"
#include "io/gltf.hpp"
#include "io/products.hpp"
#include "map/earthworks_sheets.hpp"
#include "read/prices.hpp"
#include "read/terrain_file.hpp"
#include "read/trails.hpp"
#include "read/typed_point.hpp"
#include "read/works.hpp"
#include "recognise/contents.hpp"
#include "tools/height_maps.hpp"
#include "tools/requests.hpp"

namespace wend {

namespace {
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
      const Section section = section_at(terrain, own.at, own.left, own.height,
                                         shape.of(roads[own.road]), own.curvature);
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

/// Beyond this, only the roads' surroundings are written.
constexpr double kModestCells = 1e7;

/// An engine takes its height map back as it gave it.
bool keeps_cells(const EarthworksRequest& request) {
  return is_height_map(request.output) || is_height_map(Source(request.terrain.path()).path);
}

/// Of the roads, and of the trails beside them.
Box extent_of(const EarthworksRequest& request, const Layer& roads, const Frame& frame) {
  Box box = roads.box();
  box.add(read_trails(Source(request.roads.path()), {frame.crs, frame.box()}).lines());
  return box;
}

Layer roads_on(const EarthworksRequest& request, const Terrain& terrain) {
  Layer layer = layer_for(
      request.roads.path(), {terrain.frame.crs, terrain.frame.box()}, Role::kRoads,
      {.shapes = {Shape::kLine}, .preferred_name = "roads", .drawing_crs = terrain.drawing_crs});
  if (extent_of(request, layer, terrain.frame).empty())
    throw Error("{} has no roads", request.roads.path());
  return layer;
}

struct WorksSite {
  Terrain terrain;
  Layer roads;
  std::optional<TerrainFile> file{};
};

/// Of a large terrain, only the part around the roads.
WorksSite read_site(const EarthworksRequest& request, HeightMaps& heights) {
  const std::string source = heights.source(request.terrain.path(), request.output);
  if (is_height_map(Source(source).path) && request.cell_size_m &&
      !Raster::open(source).front().placed()) {
    Terrain bare = make_terrain({source}, {.grid = {.cell_size_m = *request.cell_size_m},
                                           .largest_void_km2 = 0})
                       .terrain;
    Layer roads = roads_on(request, bare);
    return {std::move(bare), std::move(roads)};
  }
  const TerrainFile file(source);
  Layer roads = roads_on(request, file.whole());
  const Frame& whole = file.whole().frame;
  Box box = extent_of(request, roads, whole);
  if (!request.window.empty()) box.add(to_window(request.window, file.whole()).outline());
  const double cell_size = request.cell_size_m.value_or(0);
  const bool all = keeps_cells(request) || whole.box().width() * whole.box().height() <=
                                               kModestCells * cell_size * cell_size;
  const double margin_m = std::max(file.modest_margin_m(), request.blend_m + 400);
  return {file.load(all ? whole : file.part(box, margin_m), kGradingFootprint), std::move(roads),
          file};
}

Frame frame_of(const EarthworksRequest& request, double width_m, const Terrain& terrain,
               const Box& roads) {
  const Frame& own = terrain.frame;
  const double cell_size =
      request.cell_size_m.value_or(keeps_cells(request) ? own.cell_size : width_m / 2);
  Box box = own.box();
  if (!keeps_cells(request) && box.width() * box.height() > kModestCells * cell_size * cell_size)
    box = roads.grown(width_m + request.blend_m + 200);
  return refine(own, cell_size, request.window.empty() ? box : to_window(request.window, terrain));
}

void write_ground(const EarthworksRequest& request, const HeightMaps& heights,
                  const CrossSection& section, Terrain& terrain, const Works& works,
                  const Frame& frame, Summary& summary) {
  // Between the centres of large cells, a bed is level only if the cells beside it are.
  const Grading grading(terrain, works.roads, section, frame, works.pads,
                        keeps_cells(request) && frame.cell_size > 1 ? 0.7 * frame.cell_size : 0);
  const Band cut_fill("cut_fill", [&](Cell c) { return grading.cut_fill(c); });
  std::vector<Band> bands{{"elevation", [&](Cell c) { return grading.height(c); }}, cut_fill};
  if (!terrain.vegetation.empty())
    bands.emplace_back("vegetation", [&](Cell c) { return grading.vegetation(c); });
  for (const Band& band : bands_of(terrain))
    if (band.name != "elevation" && band.name != "vegetation")
      bands.emplace_back(band.name, [&, grid = terrain_band(terrain, band.name)](Cell c) {
        return grid->get(grading.coarse(c), kNoData);
      });
  heights.write(request.output, frame, bands, summary);
  if (!request.cut_fill.empty()) write_raster(request.cut_fill, frame, {cut_fill});
  if (!request.mask.empty())
    write_mask(request.mask, frame, {"road", [&](Cell c) { return grading.paved(c); }});
  if (request.mesh.empty()) return;
  // A mesh has its own detail, however large the cells of a height map are.
  std::optional<Grading> fine;
  if (keeps_cells(request))
    fine.emplace(terrain, works.roads, section,
                 refine(terrain.frame, std::min(frame.cell_size, section.width_m / 2), frame.box()),
                 works.pads, 0);
  std::vector<Mesh> meshes = build_meshes(terrain, fine ? *fine : grading, works.roads, section);
  std::vector<Pad> shown = works.pads;
  std::erase_if(shown, [&](const Pad& pad) { return !frame.box().contains(pad.outline[0][0]); });
  std::ranges::move(building_meshes(shown, frame.box().centre()), std::back_inserter(meshes));
  write_glb(request.mesh, meshes, frame.box().centre(), frame.crs);
}

/// The roads' bill, and under `trails` one at a trail's own prices.
Summary bills_with_trails(const Terrain& terrain, const Works& works, const CrossSection& section,
                          const Prices& prices) {
  const auto quantities = [&](bool walked, std::size_t culverts) {
    std::vector<Road> ways = works.roads;
    std::erase_if(ways, [&](const Road& way) { return way.is_walked() != walked; });
    const std::vector<Measurement> all = measure_earthworks(terrain, ways, section);
    return quantities_of(ways, all.empty() ? Measurement() : all.back(), culverts, 0);
  };
  note(
      "the volumes are of the roads and the trails, but the trails have a bill of their own, at "
      "the usual prices of a trail in US dollars");
  return bill_of(quantities(false, works.culverts), prices)
      .add("trails", bill_of(quantities(true, works.fords), RoadStandard::preset("trail").prices));
}

Summary run_earthworks_job(const EarthworksRequest& request, const JobRun& /*job*/) {
  HeightMaps heights(request.height_range);
  auto [terrain, layer, file] = read_site(request, heights);
  const RoadStandard standard =
      standard_of(layer, request.roads.path(), word_for(request.preset), request.width_m);
  const Prices prices = read_prices(request.prices.path(), standard.prices);
  const CrossSection section{.width_m = standard.width_m,
                             .cut_slope = request.cut_slope,
                             .fill_slope = request.fill_slope,
                             .blend_m = request.blend_m,
                             .clearing_m = request.clearing_m,
                             .design_kmh = standard.design_kmh};
  const Works works = read_works(request.roads.path(), layer, request.buildings.path(), terrain,
                                 file, standard, !request.width_m || !layer.find({"width_m"}));
  const std::vector<Road>& roads = works.roads;
  if (std::ranges::any_of(roads, [&](const Road& road) {
        return !road.is_walked() && section.of(road).width_m != section.width_m;
      }))
    note("the roads keep their own widths, but the bill prices each km as {:g} m wide",
         section.width_m);
  const Frame frame = frame_of(request, section.width_m, terrain, bounds(lines_of(roads)));
  Summary summary = summary_of(frame);
  write_ground(request, heights, section, terrain, works, frame, summary);

  const std::vector<Measurement> measurements = measure_earthworks(terrain, roads, section);
  if (measurements.empty()) throw Error("{} has no roads with a length", request.roads.path());
  const std::vector<Measurement> stations =
      stations_of(terrain, roads, measurements, section, request.interval_m);
  note_the_part_off_the_ground(terrain, measurements, roads);
  if (!request.stations.empty())
    write_file(request.stations, csv_of(table_of(terrain, roads, stations)));
  if (!request.cross_sections.empty())
    write_file(request.cross_sections, draw_cross_sections(terrain, roads, stations, section));
  if (!request.mass_haul.empty()) write_file(request.mass_haul, draw_mass_haul(measurements));
  const Volumes volumes = request.window.empty()
                              ? measurements.back().so_far
                              : volumes_within(measurements, to_window(request.window, terrain));
  if (!request.window.empty())
    note("the volumes are those in the window; the bill and the stations are of the whole road");
  summary.add("road_width_m", section.width_m)
      .add("cut_m3", volumes.cut_m3)
      .add("fill_m3", volumes.fill_m3)
      .add("cleared_m2", volumes.cleared_m2)
      .add("walled_m", measurements.back().walled_m);
  if (const Volumes levelled = volumes_of(terrain, works.pads); !works.pads.empty())
    summary.add("pads", works.pads.size())
        .add("pad_cut_m3", levelled.cut_m3)
        .add("pad_fill_m3", levelled.fill_m3);
  if (std::ranges::none_of(roads, &Road::is_walked))
    return summary.add(bill_of(
        quantities_of(roads, measurements.back(), works.culverts, works.demolitions), prices));
  return summary.add(bills_with_trails(terrain, works, section, prices));
}
}  // namespace

JobParameters parameters_of(EarthworksRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("earthworks");
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("roads", &request.roads, kVector).required();
  all.add("output", &request.output, kNewRaster)
      .or_temporary("graded.tif")
      .or_formats(kHeightMapEndings);
  all.add("height_range", &request.height_range);
  all.add("mask", &request.mask, kNewFile).or_formats(".png");
  all.add("buildings", &request.buildings);
  all.add("cut_fill", &request.cut_fill, kNewRaster);
  all.add("mesh", &request.mesh, kNewFile).or_formats(".glb .gltf");
  all.add("width", &request.width_m).range(0.5, 200);
  all.add_choice("preset", request.preset);
  all.add("prices", &request.prices);
  all.add("stations", &request.stations, kNewFile);
  all.add("cross_sections", &request.cross_sections, kNewFile);
  all.add("mass_haul", &request.mass_haul, kNewFile);
  all.add("interval", &request.interval_m).range(1, 1e4);
  all.add("cut_slope", &request.cut_slope).positive();
  all.add("fill_slope", &request.fill_slope).positive();
  all.add("blend", &request.blend_m).range(0.1, 2000);
  all.add("clearing", &request.clearing_m).range(0, 2000);
  all.add("cell_size", &request.cell_size_m).positive();
  all.add("window", &request.window);
  return all;
}

Dataset grade_ground(const Context& context, const EarthworksRequest& request) {
  return run_job(context, request, run_earthworks_job);
}

}  // namespace wend
