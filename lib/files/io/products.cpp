#include "io/products.hpp"

#include "core/preconditions.hpp"
#include "core/text.hpp"
#include "grid/checks.hpp"
#include "reach/bands.hpp"

namespace wend {

namespace {
using Type = Field::Type;

const char* class_name(bool major) { return major ? "major" : "minor"; }
}  // namespace

std::vector<Band> bands_of(const Terrain& terrain) {
  require_whole(terrain);
  std::vector<Band> bands;
  for (const auto& [name, member] : kTerrainLayers)
    if (!(terrain.*member).empty()) bands.emplace_back(name, terrain.*member);
  return bands;
}

Grid<float>* terrain_band(Terrain& terrain, const std::string& name) {
  for (const auto& [known, member] : kTerrainLayers)
    if (name == known) return &(terrain.*member);
  return nullptr;
}

Layer towns_layer(std::span<const Town> towns) {
  Layer layer{"towns", Shape::kPoint, {{"name"}, {"population", Type::kReal}, {"class"}}};
  for (const Town& town : towns)
    layer.features.push_back({{town.name, town.population, class_name(town.major)}, {town.place}});
  return layer;
}

Layer places_layer(std::span<const Town> places) {
  Layer layer{"places", Shape::kPoint, {{"name"}, {"population", Type::kReal}}};
  for (const Town& place : places)
    layer.features.push_back(
        {{place.name, place.population > 0 ? Value(place.population) : Value()}, {place.place}});
  return layer;
}

Layer area_layer(const Terrain& terrain) {
  require_whole(terrain);
  return {"area",
          Shape::kPolygon,
          {},
          {{.polygons = region_of(terrain.frame, Band("elevation", terrain.elevation))}}};
}

Layer roads_layer(const Network& network) {
  Layer layer{"roads",
              Shape::kLine,
              {{"class"},
               {"from_node", Type::kInteger},
               {"to_node", Type::kInteger},
               {"length_m", Type::kReal},
               {"cost", Type::kReal},
               {"max_grade", Type::kReal},
               {"flow", Type::kReal}}};
  const bool planned = std::ranges::any_of(network.roads, &Road::existing);
  const bool engineered = std::ranges::any_of(network.roads, [](const Road& road) {
    return !road.heights.empty() || road.structure != Structure::kSurface;
  });
  const bool rated =
      std::ranges::any_of(network.roads, [](const Road& road) { return road.confidence >= 0; });
  if (planned)
    layer.fields.insert(layer.fields.end(),
                        {{"status"}, {"rank", Type::kInteger}, {"benefit", Type::kReal}});
  if (engineered) layer.fields.push_back({"structure"});
  if (planned) layer.fields.insert(layer.fields.end(), {{"name"}, {"highway"}});
  if (rated) layer.fields.push_back({"confidence", Type::kReal});
  for (const Road& road : network.roads) {
    std::vector<Value> values{road.way == WayKind::kLane ? "lane" : class_name(road.major),
                              road.from + 1,
                              road.to + 1,
                              length(road.line),
                              road.cost,
                              road.max_grade,
                              road.flow};
    if (planned && road.existing) values.insert(values.end(), {"existing", {}, {}});
    if (planned && !road.existing) values.insert(values.end(), {"new", road.rank, road.benefit});
    if (engineered) values.emplace_back(name_of(road.structure));
    if (planned) values.insert(values.end(), {road.name, road.kind});
    if (rated) values.push_back(road.confidence < 0 ? Value() : Value(road.confidence));
    layer.features.push_back(
        {.values = std::move(values), .lines = {road.line}, .heights = road.heights});
  }
  return layer;
}

Layer junctions_layer(const Network& network) {
  Layer layer{"junctions", Shape::kPoint, {{"node", Type::kInteger}, {"degree", Type::kInteger}}};
  const Graph graph = network.graph();
  for (int node = 0; node < static_cast<int>(graph.size()); ++node)
    layer.features.push_back({{node + 1, std::ssize(graph.arcs(node))}, {network.nodes[node]}});
  return layer;
}

std::vector<Layer> network_layers(const Network& network, std::span<const Town> towns, Layer area) {
  require(network.connected.size() == towns.size() && network.town_nodes.size() == towns.size(),
          "the network was not built for these towns");
  Layer places = towns_layer(towns);
  places.fields.insert(places.fields.end(),
                       {{"connected", Type::kInteger}, {"node", Type::kInteger}});
  for (std::size_t i = 0; i < towns.size(); ++i) {
    places.features[i].values.emplace_back(network.connected[i] ? 1 : 0);
    places.features[i].values.push_back(
        network.town_nodes[i] < 0 ? Value() : Value(network.town_nodes[i] + 1));
  }
  return {roads_layer(network), junctions_layer(network), std::move(places), std::move(area)};
}

std::vector<Road> roads_of(const Layer& layer) {
  const auto structure = layer.find({"structure"});
  const auto kind = layer.find({"class"});
  const auto confidence = layer.find({"confidence"});
  std::vector<Road> roads;
  for (const Feature& feature : layer.features) {
    auto height = feature.heights.begin();
    for (const Line& line : feature.lines) {
      Road road{line, kind && lower(to_text(feature.values[*kind])) == "major"};
      if (kind && to_text(feature.values[*kind]) == "lane") road.way = WayKind::kLane;
      for (const Structure known : {Structure::kBridge, Structure::kTunnel})
        if (structure && to_text(feature.values[*structure]) == name_of(known)) {
          road.structure = known;
          road.level = known == Structure::kBridge ? 1 : -1;
        }
      if (confidence) road.confidence = number_in(feature.values[*confidence]).value_or(-1);
      if (feature.heights.end() - height >= std::ssize(line)) {
        road.heights.assign(height, height + std::ssize(line));
        height += std::ssize(line);
      }
      roads.push_back(std::move(road));
    }
  }
  return roads;
}

Layer isochrones_layer(const Frame& frame, const Band& cost, std::span<const double> limits,
                       std::span<const double> people) {
  Layer layer{
      "isochrones", Shape::kPolygon, {{"cost", Type::kReal}, {"people", Type::kReal}, {"label"}}};
  for (std::size_t i = 0; i < limits.size(); ++i)
    layer.features.push_back(
        {.values = {limits[i], people.empty() ? Value() : Value(people[i]),
                    describe_cost(limits[i], cost.unit)},
         .polygons = smooth_outline(region_of(frame, cost, static_cast<float>(limits[i])), frame)});
  return layer;
}

}  // namespace wend
