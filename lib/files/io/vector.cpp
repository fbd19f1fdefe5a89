#include "io/vector.hpp"

#include "core/credits.hpp"
#include "core/job.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/gdal.hpp"
#include "io/ogr.hpp"
#include "io/table.hpp"

namespace wend {

namespace {
Line points_of(const OGRSimpleCurve& curve) {
  Line line;
  line.reserve(curve.getNumPoints());
  for (int i = 0; i < curve.getNumPoints(); ++i) line.push_back({curve.getX(i), curve.getY(i)});
  return line;
}

std::optional<Shape> shape_of(OGRLayer& layer) {
  OGRwkbGeometryType type = wkbFlatten(layer.GetGeomType());
  if (type == wkbNone) return {};
  if (type == wkbUnknown || type == wkbGeometryCollection) {
    for (const auto& feature : layer)
      if (const OGRGeometry* geometry = feature->GetGeometryRef();
          geometry != nullptr && geometry->IsEmpty() == 0)
        return static_cast<Shape>(geometry->getDimension());
  }
  if (type == wkbPoint || type == wkbMultiPoint) return Shape::kPoint;
  return OGR_GT_IsCurve(type) != 0 || OGR_GT_IsSubClassOf(type, wkbMultiCurve) != 0
             ? Shape::kLine
             : Shape::kPolygon;
}

/// Gives one file's text as UTF-8.
class FieldText {
 public:
  FieldText(OGRLayer& layer, const Source& source) : source_(source) {
    const auto item = [&](const char* key) {
      const char* value = layer.GetMetadataItem(key, "SHAPEFILE");
      return std::string_view(value == nullptr ? "" : value);
    };
    // This mark in a shapefile means the code page of whichever computer wrote it.
    is_guessed_ =
        source.encoding.empty() && item("LDID_VALUE") == "87" && item("CPG_VALUE").empty();
  }

  std::string operator()(const char* text) {
    if (CPLIsASCII(text, static_cast<std::size_t>(-1))) return text;
    const bool is_utf8 = CPLIsUTF8(text, -1) != 0;
    if (!source_.encoding.empty())
      return is_utf8 ? text : decode_named(source_.path, text, source_.encoding);
    if ((!is_utf8 || is_guessed_) && !std::exchange(has_told_, true))
      note_assumed_encoding(source_.path);
    return is_utf8 ? text
                   : recode(text, "CP1252").value_or(recode(text, "ISO-8859-1").value_or(""));
  }

 private:
  const Source& source_;
  bool is_guessed_ = false;
  bool has_told_ = false;
};

Layer heading_of(OGRLayer& source, const Source& file) {
  Layer layer{source.GetName(), *shape_of(source)};
  FieldText as_utf8(source, file);
  for (int i = 0; i < source.GetLayerDefn()->GetFieldCount(); ++i) {
    const OGRFieldDefn& field = *source.GetLayerDefn()->GetFieldDefn(i);
    Field::Type type = field.GetType() == OFTReal ? Field::Type::kReal : Field::Type::kText;
    if (field.GetType() == OFTInteger || field.GetType() == OFTInteger64)
      type = Field::Type::kInteger;
    layer.fields.push_back({as_utf8(field.GetNameRef()), type});
  }
  return layer;
}

Value value_of(const OGRFeature& feature, int i, Field::Type type, FieldText& as_utf8) {
  if (!feature.IsFieldSetAndNotNull(i)) return {};
  if (type == Field::Type::kInteger)
    return static_cast<std::int64_t>(feature.GetFieldAsInteger64(i));
  if (type == Field::Type::kReal) return feature.GetFieldAsDouble(i);
  return as_utf8(feature.GetFieldAsString(i));
}

bool has_features(OGRLayer& layer) {
  const bool any = OGRFeatureUniquePtr(layer.GetNextFeature()) != nullptr;
  layer.ResetReading();
  return any;
}

Box box_of(const OGRGeometry& geometry) {
  OGREnvelope envelope;
  geometry.getEnvelope(&envelope);
  return {{envelope.MinX, envelope.MinY}, {envelope.MaxX, envelope.MaxY}};
}

bool has_broken_vertex(const OGRGeometry& geometry) {
  struct Check : OGRDefaultConstGeometryVisitor {
    using OGRDefaultConstGeometryVisitor::visit;
    void visit(const OGRPoint* /*point*/) override {}
    void visit(const OGRLineString* line) override {
      for (int i = 0; i < line->getNumPoints(); ++i)
        broken = broken || !std::isfinite(line->getX(i) + line->getY(i));
    }
    bool broken = false;
  } check;
  geometry.accept(&check);
  return check.broken;
}

/// The layers of a file that fit a query.
class OpenFile {
 public:
  OpenFile(const Source& source, const LayerQuery& query)
      : source_(source), datasets_(open_datasets(source, GDAL_OF_VECTOR)) {
    if (datasets_.empty() && has_extension(source_.path, {".parquet", ".geoparquet"}))
      throw Error(
          "cannot read {}: this GDAL may have no driver for GeoParquet; convert the file to a "
          "GeoPackage, or install conda-forge's libgdal-arrow-parquet",
          source_.path);
    if (datasets_.empty()) check_gdal(false, "read " + source_.path + " as vector data");
    std::vector<std::string> names;
    for (const GdalDataset& dataset : datasets_)
      for (OGRLayer* layer : dataset->GetLayers()) {
        const auto shape = shape_of(*layer);
        if (!shape) continue;
        names.emplace_back(layer->GetName());
        const bool mixed = wkbFlatten(layer->GetGeomType()) == wkbUnknown;
        const bool fits =
            query.shapes.empty() || mixed || std::ranges::count(query.shapes, *shape) > 0;
        if (fits && (source_.layer.empty() || lower(source_.layer) == lower(names.back())))
          layers.push_back(layer);
      }
    // Some formats have layers of every kind, as GPX has, whether or not they hold anything.
    const auto is_idle = [&](OGRLayer* layer) {
      return layer->GetName() != query.preferred_name && !has_features(*layer);
    };
    if (layers.size() > 1 && !query.shapes.empty() && !std::ranges::all_of(layers, is_idle))
      std::erase_if(layers, is_idle);
    if (!layers.empty() && query.choose) narrow(query);
    if (!layers.empty()) return;
    if (names.empty() && has_extension(source_.path, {".csv", ".tsv"}))
      throw Error("{} is a table without geometries; it needs a column WKT or geometry",
                  source_.path);
    std::vector<std::string> kinds;
    for (const Shape shape : query.shapes)
      kinds.emplace_back(std::array{"points", "lines", "polygons"}.at(static_cast<int>(shape)));
    throw Error("{} has no layer {}of {}; its layers are: {}", source_.path,
                source_.layer.empty() ? "" : "'" + source_.layer + "' ",
                kinds.empty() ? "features" : join(kinds, " or "),
                names.empty() ? "none" : join(names));
  }

  const Source& source() const { return source_; }
  const std::string& path() const { return source_.path; }
  Metadata metadata() const { return metadata_of(*datasets_.front()); }
  std::vector<OGRLayer*> layers;

 private:
  void narrow(const LayerQuery& query) {
    std::vector<LayerHeading> headings;
    for (OGRLayer* layer : layers)
      headings.push_back({heading_of(*layer, source_), [layer] {
                            OGREnvelope e;
                            const std::string crs = wkt_of(layer->GetSpatialRef());
                            if (crs.empty() || layer->GetExtent(&e) != OGRERR_NONE) return Box();
                            return Transform(crs, kLonLat)(Box{{e.MinX, e.MinY}, {e.MaxX, e.MaxY}});
                          }});
    std::vector<const LayerHeading*> chosen;
    for (const LayerHeading& heading : headings) chosen.push_back(&heading);
    query.choose(chosen);
    const std::vector<OGRLayer*> all = std::exchange(layers, {});
    for (const LayerHeading* heading : chosen) layers.push_back(all[heading - headings.data()]);
  }

  UsingGdal gdal_;
  Source source_;
  std::vector<GdalDataset> datasets_;
};

struct Reading {
  Layer layer;
  std::string crs;
  Box whole;  ///< Of all features, in their own CRS.
};

/// Cuts off what is so far from the window that its projection could not take it.
void cut_to(std::unique_ptr<OGRGeometry>& geometry, const Box& near) {
  const Box far = near.grown(std::max({near.width(), near.height(), 3.0}));
  const Box own = box_of(*geometry);
  if (far.contains(own.low) && far.contains(own.high)) return;
  OGRLinearRing ring;
  const Polygon outline = far.outline();
  for (const Point p : outline.front()) ring.addPoint(p.x, p.y);
  OGRPolygon frame;
  frame.addRing(&ring);
  if (const std::unique_ptr<OGRGeometry> valid{geometry->MakeValid()})
    if (OGRGeometry* part = valid->Intersection(&frame)) geometry.reset(part);
}

/// Metres for each unit of the layer's heights: its vertical CRS's, or else its projection's.
double height_unit(const std::string& crs, const OGRSpatialReference* own) {
  if (own != nullptr && own->IsCompound() != 0) return own->GetTargetLinearUnits("VERT_CS");
  const OGRSpatialReference reference = spatial_reference(crs);
  return reference.IsProjected() != 0 ? reference.GetLinearUnits() : 1;
}

/// A transform serves one thread, and making another is worth it only for many features.
void transform_all(std::vector<Feature>& features, const Transform& transform,
                   const std::string& from, const std::string& to) {
  constexpr std::size_t kPart = 4096;
  const std::size_t own_thread = worker_index();
  PerThread<Transform> others;
  const std::size_t parts = features.size() < 4 * kPart ? 1 : features.size() / kPart;
  parallel_for(parts, [&](std::size_t part) {
    const Transform& mine = parts == 1 || transform.identity() || worker_index() == own_thread
                                ? transform
                                : others.local(from, to);
    for (std::size_t i = part * features.size() / parts; i < (part + 1) * features.size() / parts;
         ++i)
      mine.apply(features[i]);
  });
}

/// A drawing or a table names no CRS, and a GeoJSON file is said to be in degrees whatever it
/// holds.
std::string crs_of(OGRLayer& source, const std::string& path, const Window& window,
                   const LayerQuery& query) {
  std::string own = query.assumed_crs.empty() ? wkt_of(source.GetSpatialRef()) : query.assumed_crs;
  const bool table = has_extension(path, {".csv", ".tsv"});
  const bool plain_json = has_extension(path, {".geojson", ".json"}) && !own.empty() &&
                          spatial_reference(own).IsGeographic() != 0;
  if (!own.empty() && !plain_json) return own;
  OGREnvelope e;
  if ((!table && !is_local(window.crs)) || source.GetExtent(&e) != OGRERR_NONE) return own;
  const Box extent{{e.MinX, e.MinY}, {e.MaxX, e.MaxY}};
  if (is_in_local_metres(extent, window)) return window.crs;
  if (!table) return own;
  if (std::max(-e.MinY, e.MaxY) <= 90 && std::max(-e.MinX, e.MaxX) <= 360) return kLonLat;
  if (!is_metric(window.crs)) return own;
  note("{} names no CRS and is not in degrees, so it is taken to be in {}", path,
       describe_crs(window.crs));
  return window.crs;
}

Reading read(OGRLayer& source, const Source& file, const Window& window, const LayerQuery& query) {
  const std::string& path = file.path;
  FieldText as_utf8(source, file);
  Reading reading{heading_of(source, file), crs_of(source, path, window, query), {}};
  double drawing_unit = 0;
  // Only OpenStreetMap has these fields. Wend's own files say whom they credit.
  if (reading.layer.find({"osm_id", "osm_way_id", "osmid", "other_tags"}))
    add_credit_of(path, kOpenStreetMap);
  if (reading.layer.find({"geonameid"})) add_credit_of(path, kGeoNames);
  if (reading.crs.empty() && !window.box.empty() && has_extension(path, {".dxf", ".dwg", ".dgn"})) {
    reading.crs = query.drawing_crs.empty() ? window.crs : query.drawing_crs;
    note("{} is a drawing, which names no CRS, so it is taken to be in {}", path,
         describe_crs(reading.crs));
    if (const double unit = metres_per_unit(reading.crs); unit > 0) drawing_unit = unit;
  }
  if (reading.crs.empty())
    throw Error(
        "{}: layer '{}' has no CRS; give it one, as with: ogr2ogr -a_srs EPSG:CODE new.gpkg {}",
        path, source.GetName(), path);
  const Transform transform(reading.crs, window.crs);
  const bool degrees = spatial_reference(reading.crs).IsGeographic() != 0;
  const bool windowed = !window.box.empty();
  const Box near =
      windowed ? Transform(window.crs, reading.crs)(window.box.grown(0.02 * window.box.width()))
               : Box{};
  const bool wraps = degrees && (near.low.x < -180 || near.high.x > 180);
  const double metres =
      drawing_unit > 0 ? drawing_unit : height_unit(reading.crs, source.GetSpatialRef());
  take_gdal_error();
  for (const auto& from : source) {
    heed_cancellation();
    Feature feature;
    if (std::unique_ptr<OGRGeometry> geometry{from->StealGeometry()};
        geometry && geometry->IsEmpty() == 0) {
      if (has_broken_vertex(*geometry))
        throw Error(
            "{}: the geometry of feature {} in '{}' is broken: a coordinate is not a number; mend "
            "it or remove it",
            path, from->GetFID(), source.GetName());
      const Box own = box_of(*geometry);
      reading.whole.add(Line{own.low, own.high});
      // Longitudes may run from 0 to 360.
      const bool may_cut =
          windowed && geometry->getDimension() > 0 && !wraps && !(degrees && own.high.x > 180.001);
      const bool far = may_cut && own.overlap(near).empty();
      if (far && !query.keep_rows) continue;
      if (far) geometry->empty();
      geometry->closeRings();
      if (may_cut && !far && degrees && !query.keep_rows) cut_to(geometry, near);
      // A long edge is straight in one CRS only. GDAL would not give new vertices true heights.
      if (!transform.identity() && !query.own_vertices && geometry->getDimension() > 0 &&
          !(geometry->getDimension() == 1 && geometry->Is3D() != 0) &&
          own.width() + own.height() < (degrees ? 1e3 : 1e8) &&
          own.width() + own.height() > (degrees ? 0.02 : 2000))
        geometry->segmentize(degrees ? 0.02 : 2000);
      add_geometry(*geometry, feature);
      for (double& height : feature.heights) height *= metres;
    }
    for (const Field& field : reading.layer.fields)
      feature.values.push_back(
          value_of(*from, static_cast<int>(feature.values.size()), field.type, as_utf8));
    reading.layer.features.push_back(std::move(feature));
  }
  check_gdal(true, "read " + path + " (is it truncated?)");
  transform_all(reading.layer.features, transform, reading.crs, window.crs);
  return reading;
}

std::vector<Layer> read_all(const OpenFile& file, const Window& window, const LayerQuery& query) {
  std::vector<Layer> layers;
  Reading elsewhere;
  bool overlaps = window.box.empty();
  for (OGRLayer* source : file.layers) {
    Reading reading = read(*source, file.source(), window, query);
    overlaps = overlaps || !reading.layer.box().overlap(window.box).empty();
    if (!reading.whole.empty()) elsewhere = {{}, reading.crs, reading.whole};
    layers.push_back(std::move(reading.layer));
  }
  if (!overlaps && !elsewhere.whole.empty())
    refuse_disjoint(file.path(), elsewhere.whole, elsewhere.crs, window.box, window.crs);
  return layers;
}
}  // namespace

bool is_in_local_metres(const Box& extent, const Window& window) {
  constexpr double kBesideOrigin = 2;
  if (extent.empty() || !is_local(window.crs)) return false;
  const double farthest = std::max({-extent.low.x, -extent.low.y, extent.high.x, extent.high.y});
  if (farthest <= kBesideOrigin || farthest > 90) return farthest > 90;
  // The degrees of a grid far from its origin still lie close together.
  return window.box.empty() ? std::max(extent.width(), extent.height()) > kBesideOrigin
                            : window.box.contains(extent.centre());
}

void add_geometry(const OGRGeometry& geometry, Feature& feature) {
  if (geometry.IsEmpty() != 0) return;
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (type == wkbPoint) {
    feature.points.push_back({geometry.toPoint()->getX(), geometry.toPoint()->getY()});
  } else if (type == wkbLineString) {
    const OGRLineString& line = *geometry.toLineString();
    if (line.getNumPoints() < 2) return;
    feature.lines.push_back(points_of(line));
    for (int i = 0; line.Is3D() != 0 && i < line.getNumPoints(); ++i)
      feature.heights.push_back(line.getZ(i));
  } else if (type == wkbPolygon) {
    Polygon polygon;
    for (const OGRLinearRing* ring : *geometry.toPolygon()) {
      Line line = points_of(*ring);
      if (!line.empty() && line.front() != line.back()) line.push_back(line.front());
      if (line.size() >= 4)
        polygon.push_back(std::move(line));
      else if (polygon.empty())
        return;
    }
    feature.polygons.push_back(std::move(polygon));
  } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0) {
    for (const OGRGeometry* part : *geometry.toGeometryCollection()) add_geometry(*part, feature);
  } else if (OGR_GT_IsNonLinear(type) != 0) {
    add_geometry(*std::unique_ptr<OGRGeometry>(geometry.getLinearGeometry()), feature);
  }
}

std::vector<Layer> read_layers(const Source& source, const Window& window,
                               const LayerQuery& query) {
  return read_all(OpenFile(source, query), window, query);
}

std::vector<Layer> read_layers(const std::string& source, const Window& window,
                               const LayerQuery& query) {
  return read_layers(Source(source), window, query);
}

Layer read_layer(const std::string& source, const Window& window, const LayerQuery& query) {
  OpenFile file(Source(source), query);
  std::vector<std::string> names;
  for (OGRLayer* layer : file.layers) names.emplace_back(layer->GetName());
  const auto preferred = std::ranges::find(names, query.preferred_name);
  if (preferred != names.end()) file.layers = {file.layers[preferred - names.begin()]};
  if (file.layers.size() > 1)
    throw Error("{0} has several layers ({1}); say which, as in '{0}|layername={2}'", file.path(),
                join(names), names.front());
  return std::move(read_all(file, window, query).front());
}

Catalogue read_catalogue(const std::string& source) {
  const OpenFile file(Source(source), {});
  Catalogue catalogue{{}, wkt_of(file.layers.front()->GetSpatialRef()), file.metadata()};
  for (OGRLayer* layer : file.layers) catalogue.layers.push_back(heading_of(*layer, file.source()));
  return catalogue;
}

std::pair<std::string, Box> extent_of(const Source& source, Shape shape) {
  Box degrees;
  const OpenFile file(source,
                      {.shapes = {shape}, .choose = [&](std::vector<const LayerHeading*>& layers) {
                         for (const LayerHeading* layer : layers)
                           if (const Box own = layer->degrees(); !own.empty())
                             degrees.add(own.outline());
                       }});
  return {wkt_of(file.layers.front()->GetSpatialRef()), degrees};
}

std::vector<std::vector<std::vector<std::string>>> read_sheets(const std::string& source) {
  const UsingGdal gdal;
  // Every row as data and every cell as text, so that titles and leading zeros survive.
  const CPLConfigOptionSetter xlsx_rows("OGR_XLSX_HEADERS", "DISABLE", false);
  const CPLConfigOptionSetter ods_rows("OGR_ODS_HEADERS", "DISABLE", false);
  const CPLConfigOptionSetter xlsx_cells("OGR_XLSX_FIELD_TYPES", "STRING", false);
  const CPLConfigOptionSetter ods_cells("OGR_ODS_FIELD_TYPES", "STRING", false);
  const Source file(source);
  const auto datasets = open_datasets(file, GDAL_OF_VECTOR);
  check_gdal(!datasets.empty(), "read " + file.path + " as a spreadsheet");
  std::vector<std::vector<std::vector<std::string>>> sheets;
  for (OGRLayer* layer : datasets.front()->GetLayers()) {
    if (!file.layer.empty() && file.layer != layer->GetName()) continue;
    auto& sheet = sheets.emplace_back();
    for (const auto& feature : *layer) {
      auto& row = sheet.emplace_back();
      for (int i = 0; i < feature->GetFieldCount(); ++i)
        row.push_back(trim(feature->GetFieldAsString(i)));
    }
  }
  return sheets;
}

}  // namespace wend
