#include "io/trail_layer.hpp"

namespace wend {

void add_trail_layer(std::vector<Layer>& layers, const Network& network) {
  using Type = Field::Type;
  Layer& towns = *std::ranges::find(layers, "towns", &Layer::name);
  towns.fields.push_back({"served_by"});
  for (std::size_t i = 0; i < towns.features.size(); ++i)
    towns.features[i].values.push_back(network.by_trail[i]          ? Value("trail")
                                       : network.town_nodes[i] >= 0 ? Value("road")
                                                                    : Value());
  Layer trails{
      "trails", Shape::kLine, {{"kind"}, {"length_m", Type::kReal}, {"max_grade", Type::kReal}}};
  const bool rated =
      std::ranges::any_of(network.trails, [](const Road& trail) { return trail.confidence >= 0; });
  if (rated) trails.fields.push_back({"confidence", Type::kReal});
  for (const Road& trail : network.trails) {
    std::vector<Value> values{trail.way == WayKind::kFerry ? "ferry" : "trail", length(trail.line),
                              trail.max_grade};
    if (rated) values.push_back(trail.confidence < 0 ? Value() : Value(trail.confidence));
    trails.features.push_back({.values = std::move(values), .lines = {trail.line}});
  }
  layers.push_back(std::move(trails));
}

}  // namespace wend
