#pragma once

#include <set>

#include "access/speeds.hpp"
#include "graph/road_graph.hpp"
#include "recognise/tags.hpp"

namespace wend {

/// Whether a road is only proposed or being built, or is gone.
bool is_unbuilt(const Tags& tags);

/// Who may pass a node.
struct Passage {
  bool cars = true;
  bool bicycles = true;
  bool walkers = true;
};

/// Reads the rules of roads from their tags, and remembers what it did not understand.
class RoadTags {
 public:
  /// `implied` is for OSM itself, where roundabouts and motorways are one-way without saying so.
  explicit RoadTags(bool implied) : implied_(implied) {}

  /// `speed` is that of the road's class, and `walk` that of a footway. Access is not heeded on a
  /// road that is yet to be built.
  RoadRules rules_of(const Tags& tags, const std::string& kind, Speed speed, Speed walk);
  Passage passage_at(const Tags& node);
  /// Of a ferry's whole line.
  std::optional<double> minutes_of(const Tags& tags);

  /// As "key=value".
  const std::set<std::string>& unknown() const { return unknown_; }

 private:
  std::optional<bool> permits(const Tags& tags, std::string_view keys, const std::string& way);
  std::pair<bool, bool> directions(const Tags& tags, std::string_view keys, bool motorway);
  double limit_kmh(const Tags& tags, const std::string& way);
  double surface_kmh(const Tags& tags);
  double state_kmh(const Tags& tags);

  bool implied_;
  std::set<std::string> unknown_;
};

}  // namespace wend
