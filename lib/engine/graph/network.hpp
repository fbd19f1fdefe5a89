#pragma once

#include <array>
#include <string>

#include "graph/graph.hpp"
#include "grid/terrain.hpp"

namespace wend {

enum class Structure { kSurface, kBridge, kTunnel };

inline const char* name_of(Structure structure) {
  if (structure == Structure::kSurface) return "surface";
  return structure == Structure::kBridge ? "bridge" : "tunnel";
}

/// A lane is a motor road that serves only hamlets. A ferry carries a trail over wide water.
enum class WayKind { kRoad, kLane, kTrail, kFerry };

struct Road {
  Line line;
  bool major = false;
  double cost = 0;
  int from = -1;
  int to = -1;
  double max_grade = 0;  ///< Percent.
  double flow = 0;
  bool existing = false;  ///< Given by the user, not generated.
  int rank = 0;           ///< Of a link proposed beside existing roads, from 1; otherwise 0.
  double benefit = 0;     ///< Of such a link: travel saved per unit of cost.
  Structure structure = Structure::kSurface;
  std::vector<double> heights{};  ///< Of an engineered road, one for each vertex.
  std::string name{};             ///< Of a real road.
  std::string kind{};             ///< A real road's own class, such as "primary".
  int level = 0;                  ///< Roads on different levels pass without a junction.
  double confidence = -1;         ///< The probability of a real road nearby; negative if not known.
  /// How far above the ground its first and last junctions are to lie, once it is engineered.
  std::array<double, 2> lifts_m{};
  bool lesser = false;  ///< Built to a lower standard than the one asked for.
  double width_m = 0;   ///< Its own; zero for that of the cross-section.
  int feature = -1;  ///< Its place among the features that were read, if it was read to be scored.
  WayKind way = WayKind::kRoad;

  bool is_walked() const { return way == WayKind::kTrail || way == WayKind::kFerry; }
};

/// Roads that meet only at their ends.
struct Network {
  std::vector<Point> nodes;
  std::vector<Road> roads;
  std::vector<int> town_nodes;  ///< For each town; -1 if no road reaches it.
  std::vector<bool> connected;  ///< Whether a town is on the part that serves the most people.
  /// The ways that are only walked. They end on each other and at the roads' nodes, and the members
  /// above and below know nothing of them.
  std::vector<Road> trails{};
  std::vector<bool> by_trail{};  ///< For each town, whether it has a trail and no road.

  /// Edges are numbered as the roads, and cost their length.
  Graph graph() const;
  Lines lines() const;
};

Lines lines_of(const std::vector<Road>& roads);
/// The same, but a road that is plainly out of reach of all the places has an empty line, and so
/// may one that is not on the ground.
Lines lines_near(const std::vector<Road>& roads, const Line& places, double reach_m,
                 bool on_the_ground);

/// Numbers the ends of roads that already meet only there.
Network assemble(std::vector<Road> roads);

/// Cuts roads where they meet and joins them where two alike merely continue each other, except at
/// `stops`. A doubled stretch is kept once. Roads on different levels meet only at vertices that
/// they share.
Network noded(const std::vector<Road>& roads, const Line& stops = {});

/// Finds each town's node, the nearest in its cell or within reach, and marks the connected towns.
void attach_towns(Network& network, std::span<const Town> towns, const Frame& frame,
                  double reach_cells);

/// The parts of the roads in a valid area, without their heights.
std::vector<Road> clip_roads(const std::vector<Road>& roads, const Area& area);

/// Cuts the roads at the nearest point within `reach_m` of each place. Returns the node there, or
/// -1. `on_the_ground` passes over bridges and tunnels, which nothing joins from aside.
std::vector<int> cut_at(Network& network, const Line& places, double reach_m, bool on_the_ground);

/// Joins the roads that merely continue each other and are alike, except at `stops`.
std::vector<Road> merge_chains(const Network& network, const Line& stops);

/// A road moved to another line, with its cost in proportion.
Road part_of(const Road& whole, Line line);

}  // namespace wend
