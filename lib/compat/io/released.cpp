#include "io/access_products_released.hpp"
#include "io/access_tables.hpp"
#include "io/products_released.hpp"

namespace wend {

Layer links_layer(std::span<const PlannedRoad> links, std::span<const Gain> gains) {
  std::vector<Proposal> proposals;
  for (const PlannedRoad& link : links) {
    proposals.push_back({link.name, {}});
    for (const Way& way : link.ways) proposals.back().lines.push_back(way.line);
  }
  return links_layer(proposals, gains);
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

std::vector<Layer> network_layers(const Network& network, std::span<const Town> towns,
                                  const Terrain& terrain) {
  return network_layers(network, towns, area_layer(terrain));
}

}  // namespace wend
