#include "read/typed_point.hpp"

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

}  // namespace wend
