#include <filesystem>

#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/gdal.hpp"
#include "io/json.hpp"
#include "io/late_metadata.hpp"
#include "io/ogr.hpp"
#include "io/vector.hpp"
#include "style/qml.hpp"

namespace wend {

namespace {
template <class Curve>
std::unique_ptr<Curve> curve_of(const Line& line, const std::vector<double>& heights = {}) {
  auto curve = std::make_unique<Curve>();
  curve->setNumPoints(static_cast<int>(line.size()), FALSE);
  for (int i = 0; i < std::ssize(line); ++i) {
    if (heights.empty())
      curve->setPoint(i, line[i].x, line[i].y);
    else
      curve->setPoint(i, line[i].x, line[i].y, heights[i]);
  }
  return curve;
}

std::unique_ptr<OGRGeometry> geometry_of(const Feature& feature, Shape shape,
                                         OGRwkbGeometryType type) {
  if (shape == Shape::kPoint)
    return std::make_unique<OGRPoint>(feature.points.at(0).x, feature.points.at(0).y);
  if (shape == Shape::kLine) {
    auto parts = std::make_unique<OGRMultiLineString>();
    auto height = feature.heights.begin();
    for (const Line& line : feature.lines) {
      const auto first = height;
      height += std::min(std::ssize(line), feature.heights.end() - height);
      auto part = curve_of<OGRLineString>(line, height - first == std::ssize(line)
                                                    ? std::vector(first, height)
                                                    : std::vector<double>());
      if (wkbFlatten(type) == wkbLineString) return part;
      parts->addGeometryDirectly(part.release());
    }
    return parts;
  }
  auto all = std::make_unique<OGRMultiPolygon>();
  for (const Polygon& polygon : feature.polygons) {
    auto part = std::make_unique<OGRPolygon>();
    for (const Line& ring : polygon) part->addRingDirectly(curve_of<OGRLinearRing>(ring).release());
    if (type == wkbPolygon) return part;
    all->addGeometryDirectly(part.release());
  }
  return all;
}

OGRwkbGeometryType type_of(const Layer& layer) {
  if (layer.shape == Shape::kPoint) return wkbPoint;
  const auto any = [&](auto test) { return std::ranges::any_of(layer.features, test); };
  if (layer.shape == Shape::kLine)
    return OGR_GT_SetModifier(any([](const Feature& f) { return f.lines.size() > 1; })
                                  ? wkbMultiLineString
                                  : wkbLineString,
                              any([](const Feature& f) { return !f.heights.empty(); }) ? 1 : 0, 0);
  return std::ranges::all_of(layer.features,
                             [](const Feature& f) { return f.polygons.size() == 1; })
             ? wkbPolygon
             : wkbMultiPolygon;
}

void write_layer(GDALDataset& dataset, const std::string& path, OGRSpatialReference* reference,
                 const Layer& layer, const std::vector<std::string>& options) {
  const OGRwkbGeometryType type = reference == nullptr ? wkbNone : type_of(layer);
  const std::string doing = "write " + path + " (is the disk full?)";
  OGRLayer* target =
      dataset.CreateLayer(layer.name.c_str(), reference, type, string_list(options).List());
  check_gdal(target != nullptr, doing);
  for (const Field& field : layer.fields) {
    OGRFieldDefn definition(field.name.c_str(), std::array{OFTInteger64, OFTReal, OFTString}.at(
                                                    static_cast<int>(field.type)));
    if (field.name == "useAsDefault") {
      definition.SetType(OFTInteger);
      definition.SetSubType(OFSTBoolean);
    }
    check_gdal(target->CreateField(&definition) == OGRERR_NONE, doing);
  }
  for (const Feature& feature : layer.features) {
    OGRFeature row(target->GetLayerDefn());
    for (int i = 0; i < static_cast<int>(feature.values.size()); ++i) {
      const Value& value = feature.values[i];
      if (const auto* whole = std::get_if<std::int64_t>(&value))
        row.SetField(i, static_cast<GIntBig>(*whole));
      if (const auto* real = std::get_if<double>(&value)) row.SetField(i, *real);
      if (const auto* text = std::get_if<std::string>(&value)) row.SetField(i, text->c_str());
    }
    if (type != wkbNone) row.SetGeometryDirectly(geometry_of(feature, layer.shape, type).release());
    check_gdal(target->CreateFeature(&row) == OGRERR_NONE, doing);
  }
}

/// GDAL names a CRS in GeoJSON only by its code, and a local grid has none.
void name_crs_in(const std::string& path, const std::string& crs) {
  std::string text = read_file(path);
  const Json named{{"type", "name"}, {"properties", {{"name", crs}}}};
  write_file(path, text.insert(text.find('{') + 1, "\n\"crs\": " + json_text(named) + ","));
}

void write_alone(const std::string& path, OGRSpatialReference& reference, const Layer& layer) {
  const std::string crs = wkt_of(&reference);
  const bool json = has_extension(path, {".geojson"});
  const bool shapefile = has_extension(path, {".shp"});
  GdalDataset dataset = create_dataset(json        ? "GeoJSON"
                                       : shapefile ? "ESRI Shapefile"
                                                   : "FlatGeobuf",
                                       path);
  // GeoJSON is in degrees by its standard, which a local grid has not. FlatGeobuf's index would
  // reorder the features.
  using Options = std::vector<std::string>;
  write_layer(*dataset, path, &reference, layer,
              !json           ? Options{shapefile ? "ENCODING=UTF-8" : "SPATIAL_INDEX=NO"}
              : is_local(crs) ? Options{"COORDINATE_PRECISION=4"}
                              : Options{"RFC7946=YES", "COORDINATE_PRECISION=9"});
  finish(std::move(dataset), path);
  if (json && is_local(crs)) name_crs_in(path, crs);
  // Not every driver tells of a full disk.
  const GdalDataset written(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  std::size_t count = 0;
  for (int i = 0; written && i < written->GetLayerCount(); ++i)
    for (const auto& feature : *written->GetLayer(i)) count += feature ? 1 : 0;
  check_gdal(count == layer.features.size(), "write " + path + " (is the disk full?)");
  write_file(std::filesystem::path(path).replace_extension(".qml"),
             qml(qgis_renderer(style_of(layer))));
}

/// The table in which QGIS looks for default styles. The schema must be empty, not null.
Layer style_table(const std::vector<Layer>& layers) {
  Layer table{"layer_styles"};
  table.fields = {{"f_table_catalog"},
                  {"f_table_schema"},
                  {"f_table_name"},
                  {"f_geometry_column"},
                  {"styleName"},
                  {"styleQML"},
                  {"styleSLD"},
                  {"useAsDefault", Field::Type::kInteger},
                  {"description"},
                  {"owner"},
                  {"ui"},
                  {"update_time"}};
  for (const Layer& layer : layers)
    table.features.push_back({{"", "", layer.name, "geom", layer.name,
                               qml(qgis_renderer(style_of(layer))), "", 1, "Wend"}});
  return table;
}
}  // namespace

bool is_vector_output(const std::string& path) {
  return has_extension(path, {".gpkg", ".geojson", ".fgb", ".shp"});
}

std::string path_beside(const std::string& path, const std::string& layer) {
  const std::size_t dot = std::min(path.rfind('.'), path.size());
  return path.substr(0, dot) + "_" + layer + path.substr(dot);
}

void write_layers(const std::string& path, const std::string& crs, const std::vector<Layer>& layers,
                  const Metadata& extra) {
  write_layers_first(path, crs, layers, [&] { return extra; });
}

void write_layers_first(const std::string& path, const std::string& crs,
                        const std::vector<Layer>& layers, const std::function<Metadata()>& extra) {
  const UsingGdal gdal;
  // Staging flushes the finished file.
  const CPLConfigOptionSetter unflushed("OGR_SQLITE_SYNCHRONOUS", "OFF", false);
  OGRSpatialReference reference = spatial_reference(crs);
  if (has_extension(path, {".geojson", ".fgb", ".shp"})) {
    for (const Layer& layer : layers)
      write_alone(&layer == layers.data() ? path : path_beside(path, layer.name), reference, layer);
    extra();
    return;
  }
  GdalDataset dataset = create_dataset("GPKG", path, 0, 0, 0, {"VERSION=1.2"});
  dataset->StartTransaction();
  for (const Layer& layer : layers) write_layer(*dataset, path, &reference, layer, {"FID=fid"});
  write_layer(*dataset, path, nullptr, style_table(layers), {"FID=id"});
  check_gdal(dataset->CommitTransaction() == OGRERR_NONE, "write " + path + " (is the disk full?)");
  dataset->FlushCache();  // This builds the spatial indexes.
  add_metadata(*dataset, extra());
  finish(std::move(dataset), path);
}

}  // namespace wend
