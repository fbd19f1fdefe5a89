#pragma once

#include "alignment/route_search.hpp"
#include "grid/sparse_grid.hpp"

namespace wend {

/// The cost to the end of one leg from anywhere in a band along its corridor, with the corridor's
/// own bridges and tunnels and no others.
class CostToGo {
 public:
  struct Span {
    Point from;
    Point to;
    double from_height;
    double to_height;
    double cost;
    double cost_after;
  };

  /// The pricing must outlive it.
  CostToGo(const Pricing& pricing, const Waypoints& corridor, double reach_m);

  /// Infinite outside the band.
  double cost_from(Point p) const;
  const std::vector<Span>& spans() const { return spans_; }

 private:
  const Frame& frame_;
  SparseGrid<float> costs_;
  std::vector<Span> spans_;
};

}  // namespace wend
