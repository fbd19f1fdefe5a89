#include <filesystem>

#include "core/scratch.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "map/documents.hpp"
#include "map/picture.hpp"
#include "map/view.hpp"
#include "read/typed_point.hpp"
#include "tools/requests.hpp"

namespace wend {

namespace {
Summary run_map_job(const MapRequest& request, const JobRun& job) {
  const std::string& output = request.output;
  if (!has_extension(output, {".png", ".pdf", ".svg", ".qgs", ".html"}))
    throw UsageError("the output's name must end with .png, .pdf, .svg, .qgs or .html");
  job.no_effect(has_extension(output, {".qgs"}), "size", "on a QGIS project");
  allow_scratch();
  constexpr int kProjectPixels =
      4096;  // Of a project, only the water and the colours are made here.
  MapView view{.pixels = has_extension(output, {".qgs"}) ? kProjectPixels : request.size_pixels};
  if (!request.window.empty())
    view.window = [&](const Terrain& terrain) { return to_window(request.window, terrain); };
  Scene scene = load_scene(paths_of(request.files), request.band, view);
  scene.title = request.title;
  const auto folder = std::filesystem::absolute(job.destination()).parent_path();
  if (has_extension(output, {".qgs"})) {
    const std::filesystem::path water =
        std::filesystem::path(output).replace_extension().string() + "_water.gpkg";
    save_water(scene, water, folder / water.filename());
  }
  if (has_extension(output, {".png"}))
    write_file(output, draw_map(scene, request.size_pixels));
  else if (has_extension(output, {".pdf", ".svg"}))
    write_file(output,
               draw_for_paper(scene, request.size_pixels,
                              has_extension(output, {".svg"}) ? Format::kSvg : Format::kPdf));
  else
    write_file(output, has_extension(output, {".qgs"}) ? qgis_project(scene, folder)
                                                       : html_report(scene, request.size_pixels));
  return Summary().add("rasters", scene.rasters.size()).add("vector_layers", scene.vectors.size());
}
}  // namespace

JobParameters parameters_of(MapRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("map");
  all.add("file", &request.files).required();
  all.add("output", &request.output, kNewFile).or_temporary("map.png");
  all.add("title", &request.title);
  all.add("band", &request.band);
  all.add("window", &request.window);
  all.add("size", &request.size_pixels).range(200, 12000);
  return all;
}

Dataset make_map(const Context& context, const MapRequest& request) {
  return run_job(context, request, run_map_job);
}

}  // namespace wend
