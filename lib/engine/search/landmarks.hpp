#pragma once

#include "search/search.hpp"

namespace wend {

/// Lower bounds on the cost between any two cells, from exact costs to and from a few cells around
/// the edge and the triangle inequality (ALT: Goldberg and Harrelson, 2005). They never
/// overestimate, so A* finds a cheapest path with them.
class Landmarks {
 public:
  static constexpr double kBytesPerCell = kBoundLanes * sizeof(float);

  /// Turns the surface round for a while, so nothing else may be searching it.
  explicit Landmarks(Surface& surface);

  Bound bound_to(Index target) const { return {table_.data(), &table_[target * kBoundLanes]}; }

 private:
  LargeVector<float> table_;  ///< For each cell: costs from landmarks, and minus the costs to them.
};

}  // namespace wend
