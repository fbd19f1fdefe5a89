#include <fmt/format.h>

#include <filesystem>

#include "core/text.hpp"
#include "io/crs.hpp"
#include "map/documents.hpp"
#include "style/qml.hpp"

namespace wend {

std::string qgis_project(const Scene& scene, const std::string& folder) {
  namespace fs = std::filesystem;
  const std::string crs =
      fmt::format("<spatialrefsys><wkt>{}</wkt></spatialrefsys>", escape_xml(scene.crs));
  std::string tree;
  std::string layers;
  int count = 0;

  const auto add = [&](bool raster, const std::string& path, const std::string& part,
                       const std::string& name, const std::string& own_crs,
                       const std::string& renderer, bool shown) {
    const std::string source = escape_xml("./" + fs::relative(path, folder).string() + part);
    tree.insert(
        0,
        fmt::format(
            R"(<layer-tree-layer id="wend_layer_{:04}" name="{}" checked="Qt::{}" expanded="1"/>)"
            "\n",
            ++count, escape_xml(name), shown ? "Checked" : "Unchecked"));
    layers += fmt::format(
        R"(<maplayer type="{}" labelsEnabled="1"><id>wend_layer_{:04}</id><datasource>{}</datasource><layername>{}</layername>)"
        "<srs><spatialrefsys><wkt>{}</wkt></spatialrefsys></srs><provider>{}</provider>{}</"
        "maplayer>\n",
        raster ? "raster" : "vector", count, source, escape_xml(name), escape_xml(own_crs),
        raster ? "gdal" : "ogr", renderer);
  };
  for (const Scene::Raster& raster : scene.rasters) {
    add(true, raster.path, "", raster.ramp.title, raster.file_crs,
        qgis_renderer(raster.ramp, raster.band), true);
    if (raster.is_terrain && is_metric(raster.file_crs))
      add(true, raster.path, "", "Hillshade", raster.file_crs, qgis_hillshade(), true);
  }
  for (const Scene::Vectors& vectors : scene.vectors)
    add(false, vectors.path, "|layername=" + vectors.layer.name, vectors.layer.name,
        vectors.file_crs, qgis_renderer(vectors.style), vectors.style.shown);
  return fmt::format(R"(<!DOCTYPE qgis>
<qgis version="3.22.0" projectname="{0}">
<title>{0}</title>
<projectCrs>{1}</projectCrs>
<layer-tree-group>
{2}</layer-tree-group>
<mapcanvas name="theMapCanvas"><units>meters</units>
<extent><xmin>{4}</xmin><ymin>{5}</ymin><xmax>{6}</xmax><ymax>{7}</ymax></extent>
<destinationsrs>{1}</destinationsrs></mapcanvas>
<projectlayers>
{3}</projectlayers>
<properties><Paths><Absolute type="bool">false</Absolute></Paths>
<SpatialRefSys><ProjectionsEnabled type="int">1</ProjectionsEnabled></SpatialRefSys></properties>
</qgis>
)",
                     escape_xml(scene.title), crs, tree, layers, scene.box.low.x, scene.box.low.y,
                     scene.box.high.x, scene.box.high.y);
}

}  // namespace wend
