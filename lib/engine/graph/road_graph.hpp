#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "cost/pace.hpp"
#include "graph/network.hpp"

namespace wend {

/// What holds along a road.
struct RoadRules {
  std::string name{};
  std::string kind{};  ///< Its class, such as "primary".
  Structure structure = Structure::kSurface;
  int layer = 0;
  bool ferry = false;
  bool motorway = false;
  bool all_season = false;
  bool street = false;  ///< It is slow by choice: among houses, or under a low limit.
  Speed forward{};      ///< Of a vehicle along the line; zero if none may go that way.
  Speed backward{};
  double walking_kmh = 0;
  std::string hindrance{};  ///< Why no vehicle may use it.
  int project = -1;         ///< The planned project that would build it; negative if it exists.
  bool surface_known = false;

  /// Whether it passes over or under all in its way.
  bool spans() const { return ferry || structure != Structure::kSurface; }
  /// Whether it is entered anywhere, and not only at its ends and junctions.
  bool ordinary() const { return !spans() && !motorway; }
  bool driven() const { return forward.kmh > 0 || backward.kmh > 0; }
  bool usable() const { return driven() || walking_kmh > 0; }
};

/// What an inventory says of where a line meets others.
struct Topology {
  std::array<int, 2> nodes{-1,
                           -1};   ///< At its ends, in either order; negative if they have no names.
  std::vector<double> heights{};  ///< Of its vertices, in metres; empty if it has none.
};

/// Roads as a file has them.
struct RoadLines {
  std::vector<RoadRules> rules;
  Lines lines;
  std::vector<int> rules_of;  ///< For each line.
  /// If the file says where roads meet, as OSM does: for each line, the number of each vertex.
  std::vector<std::vector<std::int64_t>> nodes{};
  std::vector<Topology> topologies{};  ///< Empty, or one for each line.

  void add(Line line, RoadRules own) {
    lines.push_back(std::move(line));
    rules_of.push_back(static_cast<int>(rules.size()));
    rules.push_back(std::move(own));
  }
};

/// Roads that meet only at the ends of their sections.
struct RoadGraph {
  struct Section {
    int from;
    int to;
    int rules;
    Line line;
    double length_m;
  };
  Line nodes;
  std::vector<Section> sections;
  std::vector<RoadRules> rules;

  const RoadRules& rules_of(std::size_t section) const { return rules[sections[section].rules]; }
  Lines lines() const;
};

/// Whether the ground between two points is free of water and barriers.
using IsClear = std::function<bool(Point, Point)>;

/// Adds roads to a graph, which may be empty. Lines with numbered vertices meet where they share
/// one. Others meet where they touch or cross, unless one is a bridge, a tunnel or on another
/// layer, or their topologies part them. A loose end joins a road that it falls just short of. What
/// is mapped twice is kept once. Sections are numbered anew.
void add_roads(RoadGraph& graph, RoadLines roads, const IsClear& is_clear = {});

/// Numbers the sections and nodes anew, band by band from the north and in each from the west. Work
/// that takes them in turn then goes through a grid in the order of its rows.
void sort_by_rows(RoadGraph& graph, double band_m);

/// A part of a section, in metres from its start.
struct Stretch {
  int section;
  double from_m;
  double to_m;
  auto operator<=>(const Stretch&) const = default;
};

/// Makes sections of the stretches, which may overlap, and changes their rules.
void change_rules(RoadGraph& graph, std::vector<Stretch> stretches,
                  const std::function<void(RoadRules&)>& change);

/// The sections that are driven, as the existing roads of a network.
std::vector<Road> driven_roads(const RoadGraph& graph);

/// A road with these rules, without its line.
Road road_with(const RoadRules& rules);

}  // namespace wend
