// Internal: may change in any release.
#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "grid/terrain.hpp"

namespace wend {

// The evidence for a way or a village in each cell. Each term is a number of about one, which means
// the same in any region. docs/methods.md lists them.

/// Receives one term at a time, so that they never all take memory. Only open cells count.
using TermVisitor = std::function<void(std::string_view name, const Grid<float>& values)>;

/// The terrain without the closed ground around it, on cells like those that the weights were
/// fitted on if its own are much smaller.
Terrain ground_for_terms(const Terrain& terrain);

/// Slope, height above the surroundings, and water.
void landform_terms(const Terrain& terrain, const TermVisitor& visit);

/// The places that the paths of the next terms start from. Beside the terms of towns, those weigh
/// little, and more places add nothing.
constexpr std::size_t kOriginsAlone = 24;
constexpr std::size_t kOriginsBesideTowns = 8;

/// How many of the cheapest paths between random places pass, under several costs. It takes no
/// notice of the settlement band.
void traffic_terms(const Terrain& terrain, std::size_t origins, const TermVisitor& visit);

/// The logarithm of such a count under one cost, relative to that of even ground.
Grid<float> passing_traffic(Terrain terrain, const std::string& cost, std::size_t origins);

/// The nearness of towns, and the ground that they prefer.
void town_terms(const Terrain& terrain, std::span<const Town> towns, const TermVisitor& visit);

/// The roads that Wend would give some towns, and those of a far denser network.
struct LikelyRoads {
  Lines roads;
  Lines lanes;
};
LikelyRoads likely_roads(const Terrain& terrain, std::span<const Town> towns);

/// The nearness of those.
void road_terms(const Frame& frame, const LikelyRoads& likely, const TermVisitor& visit);

/// The built ground in and around a cell, and the traffic of roads that keep to it. The terrain
/// must have a settlement band.
void settlement_terms(const Terrain& terrain, const TermVisitor& visit);

}  // namespace wend
