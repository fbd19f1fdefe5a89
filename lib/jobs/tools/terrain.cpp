#include "read/terrain.hpp"

#include "core/scratch.hpp"
#include "io/products.hpp"
#include "read/settlement.hpp"
#include "read/typed_point.hpp"
#include "tools/height_maps.hpp"
#include "tools/requests.hpp"

namespace wend {

namespace {
TerrainOptions terrain_options_of(const TerrainRequest& request) {
  return {.grid = {request.cell_size_m.value_or(0), request.crs, request.source_crs},
          .z_unit = word_for(request.z_unit),
          .largest_void_km2 = request.largest_void_km2,
          .sea_level_m = request.sea_level_m,
          .boundary = request.boundary.path(),
          .water = paths_of(request.water),
          .vegetation = request.vegetation.path(),
          .friction = request.friction.path(),
          .barriers = paths_of(request.barriers),
          .degrees = request.bbox.empty() ? Box() : to_degrees(request.bbox),
          .size_cells = request.size_pixels.value_or(0)};
}

Summary run_terrain_job(const TerrainRequest& request, const JobRun& /*job*/) {
  allow_scratch();
  HeightMaps heights(request.height_range);
  std::vector<std::string> dems;
  for (const Dataset& dem : request.dems)
    dems.push_back(heights.source(dem.path(), request.output));
  auto [terrain, filled] = make_terrain(dems, terrain_options_of(request));
  const std::optional<Tally> people = request.settlement.empty()
                                          ? std::nullopt
                                          : add_settlement(terrain, request.settlement.path());
  const std::vector<Band> bands = bands_of(terrain);
  std::vector<std::string> names(bands.size());
  std::ranges::transform(bands, names.begin(), &Band::name);
  Summary summary;
  summary.add(summary_of(terrain.frame))
      .add("bands", names)
      .add("filled_cells", filled)
      .add("open_cells",
           std::ranges::count_if(terrain.elevation, [](float h) { return !std::isnan(h); }));
  heights.write(request.output, terrain.frame, bands, summary);
  if (people) summary.add(summary_of(*people));
  return summary;
}
}  // namespace

JobParameters parameters_of(TerrainRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("terrain");
  all.add("dem", &request.dems, kRaster).required();
  all.add("output", &request.output, kNewRaster)
      .or_temporary("terrain.tif")
      .or_formats(kHeightMapEndings);
  all.add("height_range", &request.height_range);
  all.add("cell_size", &request.cell_size_m).positive();
  all.add("crs", &request.crs, kCrs);
  all.add("source_crs", &request.source_crs, kCrs);
  all.add_choice("z_unit", request.z_unit);
  all.add("largest_void", &request.largest_void_km2);
  all.add("sea_level", &request.sea_level_m).range(-12000, 9000);
  all.add("boundary", &request.boundary);
  all.add("bbox", &request.bbox);
  all.add("size", &request.size_pixels).range(2, 1e5);
  all.add("water", &request.water);
  all.add("settlement", &request.settlement);
  all.add("vegetation", &request.vegetation);
  all.add("friction", &request.friction);
  all.add("barriers", &request.barriers);
  return all;
}

Dataset make_terrain(const Context& context, const TerrainRequest& request) {
  return run_job(context, request, run_terrain_job);
}

}  // namespace wend
