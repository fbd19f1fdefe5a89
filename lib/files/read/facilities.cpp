#include "read/facilities.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "geometry/prepared.hpp"
#include "io/osm.hpp"
#include "io/table.hpp"
#include "read/places.hpp"
#include "recognise/tags.hpp"

namespace wend {

namespace {
constexpr const char* kOsmKeys = "amenity healthcare shop office leisure tourism emergency";

constexpr const char* kOutOfUseKeys =
    "disused abandoned ruins demolished construction proposed operational_status";

bool is_out_of_use(const Tags& tags) {
  return tags.any("disused abandoned ruins demolished construction proposed", "yes") ||
         tags.any("operational_status", "closed non_operational");
}

void note_out_of_use(const std::string& source, const std::vector<std::string>& names) {
  if (!names.empty())
    note("{}: {} facilities are disused or not yet built, and are left out: {}", source,
         names.size(), first_few(names));
}

/// An area is one facility, whatever points of the same kinds lie in it.
Layer from_osm(const std::string& source, const Window& window, const std::string& kinds,
               const std::string& field) {
  Layer all{"facilities", Shape::kPoint, {{"name"}, {field}}};
  std::vector<PreparedPolygon> areas;
  std::vector<std::string> closed;
  for (const Shape shape : {Shape::kPolygon, Shape::kPoint}) {
    const Layer layer = read_tagged(source, window, "facilities", shape, kOsmKeys, kinds,
                                    trim(fmt::format("name {} {}", kOutOfUseKeys, field)));
    for (const Feature& feature : layer.features) {
      if (feature.points.empty() && feature.polygons.empty()) continue;
      if (is_out_of_use(Tags(layer, feature))) {
        closed.push_back(Tags(layer, feature).text("name"));
        continue;
      }
      const Point p = shape == Shape::kPoint ? feature.points.front() : middle(feature.polygons);
      if (std::ranges::any_of(areas, [&](const PreparedPolygon& area) { return area.covers(p); }))
        continue;
      for (const Polygon& polygon : feature.polygons) areas.emplace_back(polygon);
      const Tags tags(layer, feature);
      all.features.push_back({{tags.text("name"), tags.text(field)}, {p}});
    }
  }
  note_out_of_use(source, closed);
  return all;
}

Layer from_table(const std::string& source, const Window& window, const Placing& placing) {
  if (!placing.kinds.empty())
    throw UsageError("`kinds` needs an OSM file or a layer, and {} is a table", source);
  Layer all{source, Shape::kPoint, {{"name"}, {placing.number_field, Field::Type::kReal}}};
  for (const Place& place : read_places(source, window,
                                        {.population_field = placing.number_field,
                                        .crs = placing.in_terrain_crs ? window.crs : "",
                                        .positions_only = placing.number_field.empty(),
                                        .keeps_repeats = true}))
    all.features.push_back(
        {{place.name, place.population && !place.assumed ? Value(*place.population) : Value()},
         place.at ? Line{*place.at} : Line{}});
  return all;
}
}  // namespace

Layer read_facilities(const std::string& source, const Window& window, const Placing& placing) {
  std::vector<std::string> names =
      split(lower(is_osm(source) && !Source(source).classes.empty() ? Source(source).classes
                                                                    : placing.kinds),
            ',');
  for (std::string& name : names) name = trim(name);
  const std::string kinds = join(names, " ");
  Layer layer = is_osm(source)     ? from_osm(source, window, kinds, placing.number_field)
                : is_table(source) ? from_table(source, window, placing)
                                   : read_features(source, window, placing.in_terrain_crs);
  if (!is_osm(source) && !placing.kinds.empty())
    std::erase_if(layer.features, [&](const Feature& feature) {
      return !Tags(layer, feature).any(kOsmKeys + std::string(" fclass kind type class"), kinds);
    });
  std::vector<std::string> closed;
  std::erase_if(layer.features, [&](const Feature& feature) {
    if (is_out_of_use(Tags(layer, feature))) closed.push_back(Tags(layer, feature).text("name"));
    return is_out_of_use(Tags(layer, feature));
  });
  note_out_of_use(source, closed);
  if (layer.features.empty() && !placing.kinds.empty())
    throw Error("{} has no facility of the kinds {}; name others with `kinds`", source,
                placing.kinds);
  if (!placing.number_field.empty() && !layer.find({placing.number_field}))
    throw Error("{} has no field '{}'", source, placing.number_field);
  return layer;
}

}  // namespace wend
