#include "read/zones.hpp"

#include <set>

#include "core/error.hpp"
#include "geometry/geos.hpp"
#include "recognise/contents.hpp"
#include "recognise/words.hpp"

namespace wend {

std::vector<Zone> read_zones_in(const std::string& source, const Window& window,
                                const std::string& asked_field) {
  // With `classes`, a source's `field` is the one that holds them.
  const Source file(source);
  const std::string name_field =
      asked_field.empty() && file.classes.empty() ? file.heeded_field() : asked_field;
  const Layer layer = layer_for(source, window, Role::kBoundary, {{Shape::kPolygon}, "zones"});
  auto field = layer.find({name_field.empty() ? "name" : name_field});
  if (!field && !name_field.empty())
    throw Error("{} has no field '{}'; it has: {}", source, name_field, layer.field_names());
  // Otherwise the text field that tells the most zones apart, and of those one that is called a
  // name.
  std::pair<std::size_t, bool> best;
  for (std::size_t i = 0;
       !layer.find({name_field.empty() ? "name" : name_field}) && i < layer.fields.size(); ++i) {
    if (layer.fields[i].type != Field::Type::kText) continue;
    std::set<std::string> values;
    for (const Feature& zone : layer.features) values.insert(to_text(zone.values[i]));
    const bool named = words::in(layer.fields[i].name, words::kName);
    const std::pair merit(named ? 2 * values.size() : values.size(), named);
    if (merit > best) std::tie(best, field) = std::pair(merit, i);
  }
  std::vector<Zone> zones;
  for (const Feature& zone : layer.features)
    if (!zone.polygons.empty())
      zones.push_back({field ? to_text(zone.values[*field]) : std::to_string(zones.size() + 1),
                       dissolve(zone.polygons)});
  if (zones.empty()) throw Error("{} has no polygons in the area", source);
  return zones;
}

}  // namespace wend
