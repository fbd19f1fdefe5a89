#pragma once

#include <memory>

#include "geometry/shapes.hpp"

namespace wend {

/// A polygon of any size, made ready to be asked about many points from one thread.
class PreparedPolygon {
 public:
  explicit PreparedPolygon(const Polygon& polygon);
  /// Whether a point is inside or on the border.
  bool covers(Point p) const;

 private:
  struct Shapes;
  std::shared_ptr<const Shapes> shapes_;
  Box box_;
};

}  // namespace wend
