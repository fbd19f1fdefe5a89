#include <fmt/format.h>

#include <filesystem>

#include "core/credits.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "map/backdrop.hpp"
#include "map/documents.hpp"
#include "map/print_layout.hpp"
#include "style/qml.hpp"
#include "style/xml.hpp"

namespace wend {
namespace {

struct ProjectLayer {
  bool raster;
  std::string path;
  std::string part;
  std::string name;
  std::string crs;
  std::string renderer;
  bool shown = true;
  std::optional<LegendLayer> legend{};
};

/// From the bottom up.
std::vector<ProjectLayer> layers_of(const Scene& scene) {
  std::vector<ProjectLayer> layers;
  for (const Scene::Raster& raster : scene.rasters) {
    layers.push_back(
        {true, raster.path, "", raster.ramp.title, raster.file_crs,
         qgis_renderer(raster.ramp, raster.band), raster.shown,
         raster.is_terrain
             ? std::nullopt
             : std::optional(LegendLayer{"", raster.ramp.title,
                                         raster.ramp.unit.empty() && raster.ramp.classes.empty()
                                             ? 1
                                             : raster.ramp.stops.size()})});
    if (!raster.is_terrain || !scene.terrain) continue;
    for (const auto& [band, ramp] : raster.covers)
      layers.push_back(
          {true, raster.path, "", ramp.title, raster.file_crs, qgis_renderer(ramp, band)});
    if (is_metric(raster.file_crs))
      layers.push_back({true, raster.path, "", "Hillshade", raster.file_crs,
                        qgis_hillshade(exaggeration(*scene.terrain))});
  }
  for (const Scene::Vectors& vectors : scene.vectors)
    if (!vectors.path.empty())
      layers.push_back(
          {false, vectors.path, "|layername=" + vectors.layer.name, vectors.layer.name,
           vectors.file_crs, qgis_renderer(vectors.style), vectors.style.shown,
           LegendLayer{"",
                       vectors.style.field.empty() ? vectors.style.symbols.front().label : ""}});
  return layers;
}

void add_crs(const Xml& parent, const char* name, const std::string& crs) {
  parent.add(name).add("spatialrefsys").add("wkt").write(crs);
}

}  // namespace

std::string qgis_project(const Scene& scene, const std::string& folder) {
  const Xml document;
  const Xml project =
      document.add("qgis", {{"version", "3.22.0"}, {"projectname", title_of(scene)}});
  project.add("title").write(title_of(scene));
  add_crs(project, "projectCrs", scene.crs);
  const Xml tree = project.add("layer-tree-group");
  const Xml canvas = project.add("mapcanvas", {{"name", "theMapCanvas"}});
  canvas.add("units").write("meters");
  const Xml extent = canvas.add("extent");
  const Box& box = scene.box;
  for (const auto& [name, value] : {std::pair("xmin", box.low.x),
                                    {"ymin", box.low.y},
                                    {"xmax", box.high.x},
                                    {"ymax", box.high.y}})
    extent.add(name).write(fmt::format("{}", value));
  add_crs(canvas, "destinationsrs", scene.crs);
  const Xml sources = project.add("projectlayers");
  const std::vector<ProjectLayer> layers = layers_of(scene);
  std::vector<LegendLayer> legend;
  for (std::size_t i = layers.size(); i-- > 0;) {
    const ProjectLayer& layer = layers[i];
    const std::string id = fmt::format("wend_layer_{:04}", i + 1);
    if (layer.shown && layer.legend) legend.emplace_back(*layer.legend).id = id;
    tree.add("layer-tree-layer", {{"id", id},
                                  {"name", layer.name},
                                  {"checked", layer.shown ? "Qt::Checked" : "Qt::Unchecked"},
                                  {"expanded", "1"}});
    const Xml source = sources.add(
        "maplayer", {{"type", layer.raster ? "raster" : "vector"}, {"labelsEnabled", "1"}});
    source.add("id").write(id);
    source.add("datasource")
        .write("./" +
               std::filesystem::relative(std::filesystem::absolute(layer.path), folder).string() +
               layer.part);
    source.add("layername").write(layer.name);
    add_crs(source, "srs", layer.crs);
    source.add("provider").write(layer.raster ? "gdal" : "ogr");
    source.paste(layer.renderer);
  }
  const Xml metadata = project.add("projectMetadata");
  metadata.add("title").write(title_of(scene));
  metadata.add("abstract").write(credits().empty() ? "" : "Data: " + join(credits(), "; "));
  const Xml properties = project.add("properties");
  properties.add("Paths").add("Absolute", {{"type", "bool"}}).write("false");
  properties.add("SpatialRefSys").add("ProjectionsEnabled", {{"type", "int"}}).write("1");
  if (scene.in_sea) {
    const Xml gui = properties.add("Gui");
    for (const auto& [name, shift] : {std::pair("CanvasColorRedPart", 16),
                                      {"CanvasColorGreenPart", 8},
                                      {"CanvasColorBluePart", 0}})
      gui.add(name, {{"type", "int"}}).write(std::to_string((kSea.rgb >> shift) & 255));
  }
  add_print_layout(project, scene, legend);
  return "<!DOCTYPE qgis>\n" + document.text() + "\n";
}

}  // namespace wend
