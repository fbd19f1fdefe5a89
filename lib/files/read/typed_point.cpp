#include "read/typed_point.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"

namespace wend {

Point to_point(const std::string& text, const std::string& crs, bool in_that_crs) {
  const auto numbers = to_numbers(text, 2, in_that_crs ? "X,Y" : "LON,LAT");
  const Point p{numbers[0], numbers[1]};
  return in_that_crs ? p : Transform(kLonLat, crs)(p);
}

Point to_point(const std::string& text, const Terrain& terrain, bool xy) {
  const Frame& frame = terrain.frame;
  const Point p = to_point(text, frame.crs, xy);
  if (!xy || terrain.drawing_crs.empty()) return p;
  const Point own = Transform(terrain.drawing_crs, frame.crs)(p);
  return frame.box().contains(own) ? own : p;
}

Box to_window(const std::string& text, const Terrain& terrain) {
  const Box box = to_box(text, "XMIN,YMIN,XMAX,YMAX");
  if (terrain.drawing_crs.empty()) return box;
  const Box own = Transform(terrain.drawing_crs, terrain.frame.crs)(box);
  return own.overlap(terrain.frame.box()).empty() ? box : own;
}

Box to_degrees(const std::string& text) {
  const auto n = to_numbers(text, 4, "W,S,E,N");
  if (std::abs(n[0]) > 180 || std::abs(n[2]) > 180 || n[1] < -90 || n[3] > 90 || n[1] >= n[3] ||
      n[0] == n[2] || (n[0] > n[2] && n[0] - n[2] < 180))
    throw UsageError("'{}' is no box of degrees in the order W,S,E,N", text);
  return {{n[0], n[1]}, {n[2] < n[0] ? n[2] + 360 : n[2], n[3]}};
}

}  // namespace wend
