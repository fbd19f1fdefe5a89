#include "synth/synth.hpp"

#include "io/crs.hpp"
#include "io/products.hpp"
#include "tools/height_maps.hpp"
#include "tools/made_land.hpp"
#include "tools/requests.hpp"

namespace wend {

namespace {
constexpr int kUsualSizeCells = 512;

/// A window is moved out to whole cells from the origin, so that all tiles share one grid.
/// Noise needs only its bands, and a mask for the towns.
Footprint synth_footprint(const SynthOptions& options) {
  const int grids = 1 + (options.sea_level_m ? 1 : 0) + (options.forest > 0 ? 1 : 0);
  return options.method == "fbm" ? Footprint{grids * kGridBytes + sizeof(std::uint8_t), 0}
                                 : kSynthFootprint;
}

Frame frame_of(const std::string& window, int size, double cell_size, const std::string& crs,
               Footprint work) {
  const Box box = window.empty() ? Box{{}, Point{1, 1} * size * cell_size}
                                 : to_box(window, "XMIN,YMIN,XMAX,YMAX");
  const Point low{std::floor(box.low.x / cell_size + 1e-6),
                  std::floor(box.low.y / cell_size + 1e-6)};
  const Point high{std::ceil(box.high.x / cell_size - 1e-6),
                   std::ceil(box.high.y / cell_size - 1e-6)};
  const Point cells = high - low;
  if (std::min(cells.x, cells.y) < 2) throw UsageError("the window is less than two cells across");
  plan_memory(cells.x * cells.y, cell_size, work);
  if (!crs.empty() && !is_metric(crs)) throw UsageError("`crs` must be a projection in metres");
  return {static_cast<int>(cells.x), static_cast<int>(cells.y), Point{low.x, high.y} * cell_size,
          cell_size, crs.empty() ? local_crs() : to_wkt(crs)};
}

Summary run_synth_job(const SynthRequest& request, const JobRun& job) {
  SynthOptions options{.method = word_for(request.method),
                       .noise = noise_of(request.land),
                       .roughness = request.roughness,
                       .mountain = request.preset == SynthPreset::kReal,
                       .sea_level_m = request.land.sea_level_m,
                       .forest = request.forest};
  int size = request.size_cells.value();
  if (options.mountain) {
    job.unless_given("method", options.method, "diamond-square");
    job.unless_given("relief", options.noise.relief_m, 1100);
  }
  if (request.preset) job.unless_given("size", size, options.mountain ? 257 : 700);
  if (!request.window.empty() && options.method != "fbm")
    throw UsageError("`window` needs `method` fbm, the only endless terrain");
  job.no_effect(options.method != "fbm", "wavelength octaves", "with `method` " + options.method);
  job.no_effect(options.method == "fbm", "roughness", "with `method` fbm");
  job.no_effect(!request.window.empty(), "size", "with `window`");
  job.no_effect(request.towns.empty(), "town_count", "without `towns`");
  const Terrain terrain = synthesise(
      frame_of(request.window, size, request.cell_size_m, request.crs, synth_footprint(options)),
      options);
  job.no_effect(!is_height_map(request.output), "height_range", "on a GeoTIFF");
  const auto [lowest, highest] = std::ranges::minmax(terrain.elevation);
  Summary summary;
  summary.add(summary_of(terrain.frame)).add("lowest_m", lowest).add("highest_m", highest);
  HeightMaps(request.height_range).write(request.output, terrain.frame, bands_of(terrain), summary);
  if (request.towns.empty()) return summary;
  const std::vector<Town> towns = scatter_towns(terrain, request.town_count, options.noise.seed);
  if (std::ssize(towns) < request.town_count)
    note("only {} of {} towns fit on the land", towns.size(), request.town_count);
  write_layers(request.towns, terrain.frame.crs, {towns_layer(towns)});
  return summary.add("towns", towns.size());
}
}  // namespace

JobParameters parameters_of(SynthRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("synth");
  all.add("output", &request.output, kNewRaster)
      .or_temporary("terrain.tif")
      .or_formats(kHeightMapEndings);
  all.add("height_range", &request.height_range);
  all.add_choice("method", request.method).usually(SynthOptions().method);
  all.add_choice("preset", request.preset);
  all.add("size", &request.size_cells).range(2, 1e6).usually(kUsualSizeCells);
  all.add("cell_size", &request.cell_size_m).positive();
  all.add("window", &request.window);
  all.add("crs", &request.crs, kCrs);
  add_parameters(all, request.land);
  all.add("roughness", &request.roughness).range(0, 1);
  all.add("forest", &request.forest).range(0, 1);
  all.add("towns", &request.towns, kNewVector);
  all.add("town_count", &request.town_count).range(1, 200'000);
  return all;
}

Dataset synthesise_terrain(const Context& context, const SynthRequest& request) {
  return run_job(context, request, run_synth_job);
}

}  // namespace wend
