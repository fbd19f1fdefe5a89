#pragma once

#include "grid/frame.hpp"

namespace wend {

/// A place where a route may end: a point, or any of the cells of a line or an area.
struct RouteEnd {
  Point point;
  Path cells;
};

/// The points that each route passes through. Each of many ends is joined to the nearest at the
/// other end.
Lines pair_up(const Frame& frame, const std::vector<RouteEnd>& starts, const Line& vias,
              const std::vector<RouteEnd>& ends);

}  // namespace wend
