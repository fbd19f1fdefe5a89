#include "ingest/scoring.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "geometry/geos.hpp"
#include "ingest/overlays.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/products.hpp"

namespace wend {

Generated read_generated(const std::string& source, const std::string& boundary, double margin_m) {
  const std::string path = Source(source).path;
  const Catalogue catalogue = read_catalogue(path);
  const LayerQuery query{{Shape::kLine}, "roads"};
  Generated generated{read_catalogue(source).crs};
  Layer layer = read_layer(source, {generated.crs.empty() ? kLonLat : generated.crs}, query);
  const bool ours = catalogue.metadata.contains("WEND_FORMAT");
  if (!layer.box().empty() &&
      !(is_metric(generated.crs) && (ours || scale_error(generated.crs, layer.box()) < 0.01))) {
    generated.crs = choose_crs(Transform(generated.crs, kLonLat)(layer.box()));
    layer = read_layer(source, {generated.crs}, query);
  }
  if (!boundary.empty()) {
    generated.area = read_boundary(boundary, {generated.crs});
    if (!layer.box().empty() && layer.box().overlap(bounds(generated.area)).empty())
      refuse_disjoint(boundary, bounds(generated.area), generated.crs, layer.box(), generated.crs);
  } else if (catalogue.has("area")) {
    generated.area = read_boundary(path, {generated.crs});
  } else {
    if (layer.box().empty()) throw Error("{} has no roads to score", source);
    note("{} has no area, so the rectangle around its roads is scored; --boundary sets another",
         path);
    generated.area = {layer.box().grown(margin_m).outline()};
  }
  for (const Road& road : roads_of(layer))
    (road.major ? generated.major : generated.minor).push_back(road.line);
  for (Lines* lines : {&generated.major, &generated.minor}) {
    *lines = clip(*lines, generated.area);
    generated.all.insert(generated.all.end(), lines->begin(), lines->end());
  }
  if (catalogue.has("towns"))
    for (const Feature& town : read_layer(path + "|layername=towns", {generated.crs}, {}).features)
      generated.towns.insert(generated.towns.end(), town.points.begin(), town.points.end());
  return generated;
}

Lines read_reference(const std::string& source, const std::string& crs, const Area& area,
                     const RoadFilter& filter) {
  const Lines lines = lines_of(read_roads(source, {crs, bounds(area)}, filter));
  Lines inside = clip(lines, area);
  if (inside.empty()) refuse_disjoint(source, bounds(lines), crs, bounds(area), crs);
  return inside;
}

}  // namespace wend
