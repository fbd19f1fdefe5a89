#pragma once

#include "access/ground.hpp"
#include "graph/road_graph.hpp"
#include "grid/people.hpp"

namespace wend {

/// Where trips start or end.
struct Address {
  std::string name;
  Point point;
  Path cells;                   ///< None if it is shut in.
  bool is_point = true;         ///< Otherwise it covers its cells.
  int id = 0;                   ///< Its place in its file, from 1.
  double moved_m = 0;           ///< From closed ground.
  double capacity = kInfinity;  ///< Of a facility, in people.
};

/// A road or a facility that could be built. The graph's rules name it by its place in the list.
struct Proposal {
  std::string name;
  Lines lines;
  std::optional<Address> facility{};
};

/// All that travel times depend on.
struct Region {
  Ground ground;
  RoadGraph roads{};
  std::vector<Proposal> proposals{};
  std::vector<Address> facilities{};
  std::vector<Address> origins{};  ///< Of a matrix, if they are not the facilities.
  People people{};
  std::vector<Address> homes{};  ///< One for each town of the people.
  double wait_minutes = 0;       ///< To leave one vehicle and find another.
  double vehicle_share = 1;      ///< Of the people, who can ride at all.
};

/// A place this near to a road is on it.
constexpr double kOnRoadM = 10;

}  // namespace wend
