#pragma once

#include "alignment/limits.hpp"
#include "cost/road.hpp"
#include "graph/network.hpp"
#include "graph/traffic.hpp"
#include "grid/neighbourhood.hpp"

namespace wend {

/// Whether the links that do not pay for a road are trails, none are, or all are.
enum class TrailRule { kAuto, kNone, kOnly };

struct DemandOptions {
  RoadCostOptions cost;
  Gravity gravity;
  double density = 1;         ///< How readily a shortcut is built.
  double bundling = 0.3;      ///< The share of its cost that a very busy link loses.
  double suburbs_m = 2000;    ///< The radius of a town of 25,000.
  double gateways = 0.45;     ///< The pull of the world beyond the edge.
  double major_share = 0.35;  ///< Of the length.
  double budget_km = 0;       ///< Of new road; zero for no limit.
  bool unlisted = true;       ///< Also serve the settlements that only the terrain shows.
  RoadLimits limits{};
  /// Unless zero, the seed of smooth noise on the cost of the ground, for an ensemble.
  std::uint64_t noise = 0;
  RoadLimits lesser{};  ///< If any, for the roads that cannot keep `limits`.
  bool split = true;    ///< Whether a small grid may be worked on finer cells.
  TrailRule trails = TrailRule::kNone;
  double spending = 1500;  ///< The dollars that a road may cost for each person whom it serves.
  bool hamlets = false;    ///< Whether each cluster of houses gets a lane or a trail.
  Area buildings{};        ///< Footprints that new ways go round, whatever the method.
};

/// Roads where the traffic between towns pays for them; see docs/methods.md. With existing roads,
/// those and the missing links, ranked. The trails and lanes that the options ask for are among
/// them.
std::vector<Road> demand_roads(const Terrain& terrain, std::span<const Town> towns,
                               const std::vector<Road>& existing,
                               const Neighbourhood& neighbourhood, const DemandOptions& options);

/// The courses that the links would take at each density, from cell to cell. They share one plan,
/// and are neither joined into roads nor shaped.
std::vector<Lines> draft_roads(const Terrain& terrain, std::span<const Town> towns,
                               const DemandOptions& options, std::span<const double> densities);

}  // namespace wend
