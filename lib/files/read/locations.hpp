#pragma once

#include <functional>

#include "grid/terrain.hpp"
#include "io/vector.hpp"

namespace wend {

/// Throws unless the point is on an open cell.
void require_open(const std::string& what, Point p, const Terrain& terrain);

/// A POINT as one feature, or the features of a table or a layer.
Layer read_features(const std::string& text, const Window& window, bool in_terrain_crs);

/// As `read_features`, with every layer of a file.
std::vector<Layer> read_shapes(const std::string& text, const Window& window);

struct Location {
  std::string name;
  Point point;                     ///< The point itself, or a cell's centre.
  Path cells;                      ///< Those that are open; never empty.
  int id = 0;                      ///< Its place among all that were given, from 1.
  double moved_m = 0;              ///< From closed ground.
  bool is_point = true;            ///< Or smaller than a cell.
  std::optional<double> number{};  ///< In the placing's `number_field`.
};

/// How places are found and put on the ground.
struct Placing {
  bool in_terrain_crs = false;
  std::function<bool(Cell)> open{};  ///< Where they may stand; any cell with a height if empty.
  std::string towns{};               ///< A file of places, whose names then serve as points.
  std::function<bool(Point)> may_stay{};  ///< Whether a point need not move off closed ground.
  /// Commas between. Only the facilities of these kinds are read, each as a point.
  std::string kinds{};
  std::string number_field{};
};

/// Each text is a POINT, a place's name, or a file of points, lines or polygons. Features off the
/// terrain are left out with a note; it is an error if all are. One on closed ground, such as
/// beside a wall, moves to the nearest open cell, with a note. Messages name the `parameter`.
std::vector<Location> read_locations(const std::string& parameter,
                                     const std::vector<std::string>& texts, const Terrain& terrain,
                                     const Placing& placing, double farthest_m = 0);

/// Around those of `read_locations`' texts that lie on the terrain, of which only the frame is
/// looked at.
Box extent_of_locations(const std::string& parameter, const std::vector<std::string>& texts,
                        const Terrain& terrain, const Placing& placing);

/// Whether a text is neither a point nor a file, and so can only be a place's name.
bool is_place_name(const std::string& text);

}  // namespace wend
