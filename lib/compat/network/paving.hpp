#pragma once

#include "graph/road_grid.hpp"
#include "network/links.hpp"
#include "search/search.hpp"

namespace wend {

/// Builds links one by one, each free to use the roads before it.
///
/// A new stretch costs its building and its travel, an old one only its travel. So a link of worth
/// w sees the roads at w / (w + 1) of the cost of open ground: a busy link goes straight, and a
/// quiet one takes a long way round before it builds anything.
class Paving {
 public:
  /// Changes the surface's friction while it lives.
  Paving(const Frame& frame, Surface& surface, std::span<const Hub> hubs);
  Paving(const Paving&) = delete;
  Paving& operator=(const Paving&) = delete;
  ~Paving() { set_reuse(1); }

  RoadGrid& roads() { return roads_; }

  /// Takes a real road as built.
  void add_existing(const Line& line);

  /// The link's best way, or nothing if the links so far serve it well enough.
  Path route(const Link& link, double density);

  /// The length of a path that is off the roads.
  double new_length_m(const Path& path) const;

  /// Returns the cost of the cells that it added.
  double build(const Link& link, const Path& path);

 private:
  void set_reuse(float reuse);
  double pave(const Path& cells);

  const Frame& frame_;
  Surface& surface_;
  std::span<const Hub> hubs_;
  RoadGrid roads_;
  Search search_;
  Graph built_;
  GraphSearch detour_;
  std::vector<std::pair<Cell, float>> paved_;  ///< With their friction as open ground.
  float reuse_ = 1;
};

}  // namespace wend
