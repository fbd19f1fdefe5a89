#include "io/access_products.hpp"

#include <fmt/format.h>

#include "core/text.hpp"

namespace wend {

Layer zones_layer(std::span<const Zone> zones, std::span<const Coverage> coverages,
                  std::span<const double> limits, std::size_t main_limit, bool has_roads) {
  using enum Field::Type;
  Layer layer{"zones", Shape::kPolygon, {{"name"}, {"people", kReal}, {"unreached", kReal}}};
  for (const double limit : limits)
    layer.fields.push_back({fmt::format("within_{:g}", limit), kReal});
  layer.fields.insert(layer.fields.end(),
                      {{"limit_minutes", kReal}, {"share_within", kReal}, {"near_road", kReal}});
  const auto fraction = [](double part, double whole) {
    return whole > 0 ? Value(part / whole) : Value();
  };
  for (std::size_t i = 0; i < zones.size(); ++i) {
    const Coverage& own = coverages[i];
    std::vector<Value> values{zones[i].name, own.people, own.unreached};
    values.insert(values.end(), own.within.begin(), own.within.end());
    values.insert(values.end(), {limits[main_limit], fraction(own.within[main_limit], own.people),
                                 fraction(own.near_road, has_roads ? own.rural : 0)});
    layer.features.push_back({.values = std::move(values), .polygons = zones[i].area});
  }
  return layer;
}

std::string csv_of(const Layer& layer) {
  std::vector<std::string> cells;
  for (const Field& field : layer.fields) cells.push_back(escape_csv(field.name));
  std::string text = join(cells, ",") + '\n';
  for (const Feature& feature : layer.features) {
    cells.clear();
    for (const Value& value : feature.values)
      cells.push_back(std::holds_alternative<double>(value)
                          ? fmt::format("{:.9g}", std::get<double>(value))
                          : escape_csv(to_text(value)));
    text += join(cells, ",") + '\n';
  }
  return marked_for_spreadsheets(std::move(text));
}

}  // namespace wend
