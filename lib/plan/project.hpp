#pragma once

#include "cost/prices.hpp"
#include "graph/road_graph.hpp"

namespace wend {

enum class Work { kRoad, kBridge, kUpgrade };

inline const char* name_of(Work work) {
  return std::array{"road", "bridge", "upgrade"}.at(static_cast<std::size_t>(work));
}

/// What a plan is to get the most of.
enum class Goal { kMinutes, kWithin, kNearRoad };

/// Something that could be built.
struct Project {
  Lines lines;
  RoadRules rules{};
  Work work = Work::kRoad;
  std::string name{};
  double price = 0;
  Quantities quantities{};
  /// If there are any, it joins the network only through one of these projects.
  std::vector<int> needs{};
};

/// The numbers of some projects, rising.
using Selection = std::vector<int>;

}  // namespace wend
