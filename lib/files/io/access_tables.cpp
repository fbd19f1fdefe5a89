#include "io/access_tables.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "graph/graph.hpp"
#include "io/access_products.hpp"

namespace wend {

using enum Field::Type;

Layer facilities_layer(std::span<const Address> facilities, std::span<const double> served) {
  Layer layer{"facilities", Shape::kPoint, {{"number", kInteger}, {"name"}, {"moved_m", kReal}}};
  if (!served.empty()) layer.fields.push_back({"people", kReal});
  for (const Address& site : facilities) {
    layer.features.push_back({{site.id, site.name, site.moved_m}, {site.point}});
    if (!served.empty()) layer.features.back().values.emplace_back(served[site.id - 1]);
  }
  return layer;
}

Layer closed_roads_layer(const RoadGraph& graph) {
  Layer layer{"closed_roads", Shape::kLine, {{"name"}, {"road_class"}, {"length_m", kReal}}};
  for (const RoadGraph::Section& section : graph.sections)
    if (const RoadRules& rules = graph.rules[section.rules];
        rules.hindrance == "closed" && rules.project < 0)
      layer.features.push_back(
          {.values = {rules.name, rules.kind, section.length_m}, .lines = {section.line}});
  return layer;
}

Layer links_layer(std::span<const Proposal> proposals, std::span<const Gain> gains) {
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
  for (const int i : order_by(proposals.size(), [&](int link) { return -gains[link].per_km(); })) {
    const Gain& gain = gains[i];
    Feature link{{std::ssize(layer.features) + 1, proposals[i].name, gain.km, gain.brought_within,
                  gain.newly_reached, gain.person_minutes, gain.per_km()}};
    link.lines = proposals[i].lines;
    layer.features.push_back(std::move(link));
  }
  return layer;
}

std::string csv_of(const Matrix& matrix) {
  std::string text = "from,to,from_name,to_name,minutes,km\n";
  matrix.for_each([&](const Address& from, const Address& to, std::size_t pair) {
    const auto [minutes, km] = matrix.figures[pair];
    text += fmt::format("{},{},{},{},", from.id, to.id, escape_csv(from.name), escape_csv(to.name));
    text += minutes < kUnreached ? fmt::format("{},{}\n", minutes, km) : ",\n";
  });
  return marked_for_spreadsheets(std::move(text));
}

Layer paths_layer(Matrix& matrix) {
  using enum Field::Type;
  Layer layer{"paths",
              Shape::kLine,
              {{"from", kInteger},
               {"to", kInteger},
               {"from_name"},
               {"to_name"},
               {"minutes", kReal},
               {"km", kReal}}};
  matrix.for_each([&](const Address& from, const Address& to, std::size_t pair) {
    if (matrix.paths[pair].size() > 1)
      layer.features.push_back({.values = {from.id, to.id, from.name, to.name,
                                           matrix.figures[pair].minutes, matrix.figures[pair].km},
                                .lines = {std::move(matrix.paths[pair])}});
  });
  return layer;
}

}  // namespace wend
