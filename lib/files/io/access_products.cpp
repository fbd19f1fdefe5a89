#include "io/access_products.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "graph/graph.hpp"

namespace wend {

Layer zones_layer(std::span<const Zone> zones, std::span<const Coverage> coverages,
                  std::span<const double> limits, std::size_t main_limit, bool has_roads) {
  using enum Field::Type;
  Layer layer{"zones", Shape::kPolygon, {{"name"}, {"people", kReal}, {"unreached", kReal}}};
  for (const double limit : limits)
    layer.fields.push_back({fmt::format("within_{:g}", limit), kReal});
  layer.fields.insert(layer.fields.end(),
                      {{"limit_minutes", kReal}, {"share_within", kReal}, {"near_road", kReal}});
  const auto share = [](double part, double whole) {
    return whole > 0 ? Value(part / whole) : Value();
  };
  for (std::size_t i = 0; i < zones.size(); ++i) {
    const Coverage& own = coverages[i];
    std::vector<Value> values{zones[i].name, own.people, own.unreached};
    values.insert(values.end(), own.within.begin(), own.within.end());
    values.insert(values.end(), {limits[main_limit], share(own.within[main_limit], own.people),
                                 share(own.near_road, has_roads ? own.rural : 0)});
    layer.features.push_back({.values = std::move(values), .polygons = zones[i].area});
  }
  return layer;
}

Layer links_layer(std::span<const PlannedRoad> links, std::span<const Gain> gains) {
  using enum Field::Type;
  Layer layer{"links",
              Shape::kLine,
              {{"rank", kInteger},
               {"name"},
               {"km", kReal},
               {"people_brought_within", kReal},
               {"people_newly_reached", kReal},
               {"person_minutes_saved", kReal},
               {"person_minutes_per_km", kReal}}};
  for (const int i : order_by(links.size(), [&](int link) { return -gains[link].per_km(); })) {
    const Gain& gain = gains[i];
    Feature link{{std::ssize(layer.features) + 1, links[i].name, gain.km, gain.brought_within,
                  gain.newly_reached, gain.person_minutes, gain.per_km()}};
    for (const Way& way : links[i].ways) link.lines.push_back(way.line);
    layer.features.push_back(std::move(link));
  }
  return layer;
}

Layer pairs_layer(const Frame& frame, const std::map<int, std::string>& origins,
                  const std::map<int, std::string>& destinations, std::span<const Trip> trips,
                  bool same_places) {
  using enum Field::Type;
  Layer layer{"paths",
              Shape::kLine,
              {{"from", kInteger},
               {"to", kInteger},
               {"from_name"},
               {"to_name"},
               {"minutes", kReal},
               {"km", kReal}}};
  auto next = trips.begin();
  for (const auto& [from, from_name] : origins)
    for (const auto& [to, to_name] : destinations) {
      const Trip& trip = *next++;
      if (same_places && from == to) continue;
      const bool reached = trip.minutes < kUnreached;
      Feature& pair = layer.features.emplace_back(
          Feature{{from, to, from_name, to_name, reached ? Value(trip.minutes) : Value(),
                   reached ? Value(trip.km) : Value()}});
      if (trip.path.size() > 1) pair.lines = {frame.line(trip.path)};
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
