#pragma once

#include "access/region.hpp"
#include "cost/prices.hpp"
#include "graph/road_graph.hpp"

namespace wend {

enum class Work { kRoad, kBridge, kUpgrade, kFacility };

inline const char* name_of(Work work) {
  return std::array{"road", "bridge", "upgrade", "facility"}.at(static_cast<std::size_t>(work));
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
  std::optional<Address> site{};  ///< Of a facility, which has no lines.
  bool leads_to_a_facility = false;
  bool serves_empty_land = false;

  Box box() const { return site ? Box{site->point, site->point} : bounds(lines); }
};

/// The numbers of some projects, rising.
using Selection = std::vector<int>;

}  // namespace wend
