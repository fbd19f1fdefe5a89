#pragma once

#include <array>
#include <optional>
#include <string>

#include "grid/frame.hpp"

namespace wend {

/// The depth at a shore, and of a `river` cell that stands for water narrower than itself.
constexpr float kShoreDepthM = 2;

/// The `river` of a stream, a drain or a ditch, which is waded.
constexpr float kStream = 0.5;

/// The ground. Every layer but the elevation may be empty, which means none of it anywhere.
struct Terrain {
  Frame frame;
  Grid<float>
      elevation;  ///< Metres, of the water's surface on water; kNoData where nothing passes.
  Grid<float> water_depth;  ///< Metres.
  Grid<float> river;        ///< 1 on a river too narrow to fill cells.
  Grid<float> vegetation;   ///< Density, 0 to 1.
  Grid<float> friction;     ///< A factor on every cost.
  Grid<float> crossing;     ///< 1 where a bridge, tunnel or ferry takes travellers past the water.
  Grid<float> settlement;   ///< The percentage of the ground that is built on.
  Grid<float> river_width{};  ///< Metres, of a narrow river; zero where it is not known.
  /// The CRS of the DEM that it was read from, if that is a projection in feet. Typed points and
  /// drawings are in it.
  std::string drawing_crs{};
  Grid<float> river_place{};  ///< Where a river's line lies within its cell, by `place_code`.

  bool open(Cell c) const { return !std::isnan(elevation.get(c, kNoData)); }
  bool dry(Cell c) const { return open(c) && water_depth.get(c, 0) <= 0; }

  /// Interpolated between the open cells around the point; NaN if there are none.
  double height_at(Point p) const {
    const auto [x, y] = frame.to_grid(p) - Point{0.5, 0.5};
    if (x >= 0 && y >= 0 && x < elevation.width() - 1 && y < elevation.height() - 1) {
      const Cell c{static_cast<int>(x), static_cast<int>(y)};
      const float* above = &elevation[c];
      const float* below = above + elevation.width();
      const Point t{x - c.x, y - c.y};
      const double height = (1 - t.y) * ((1 - t.x) * above[0] + t.x * above[1]) +
                            t.y * ((1 - t.x) * below[0] + t.x * below[1]);
      if (!std::isnan(height)) return height;
    }
    return height_near_edge(p);
  }
  /// As `height_at`, more slowly, however many of the four cells are open.
  double height_near_edge(Point p) const;

  /// Rise over run, towards east and north.
  Point gradient(Cell c) const;

  /// The point itself if its cell is dry, else the nearest dry cell's centre within `limit_m`.
  std::optional<Point> nearest_dry(Point p, double limit_m) const;

  /// The steepest rise over run along a line, in percent, over steps of one cell.
  double steepest_grade(const Line& line) const;
};

/// Every layer, by the name of its band in a file.
constexpr std::array<std::pair<const char*, Grid<float> Terrain::*>, 9> kTerrainLayers{
    {{"elevation", &Terrain::elevation},
     {"water_depth", &Terrain::water_depth},
     {"river", &Terrain::river},
     {"vegetation", &Terrain::vegetation},
     {"friction", &Terrain::friction},
     {"crossing", &Terrain::crossing},
     {"settlement", &Terrain::settlement},
     {"river_width", &Terrain::river_width},
     {"river_place", &Terrain::river_place}}};

/// Which of the 10 by 10 parts of its cell holds a point, counted by rows from 1 at the top left.
inline float place_code(const Frame& frame, Point p) {
  const auto tenth = [](double cells) {
    return std::min(9.0, std::floor(10 * (cells - std::floor(cells))));
  };
  const auto [x, y] = frame.to_grid(p);
  return static_cast<float>(1 + 10 * tenth(y) + tenth(x));
}

/// A point of the river in a cell. It is the centre where the terrain does not know better.
inline Point river_point(const Terrain& terrain, Cell c) {
  const float code = terrain.river_place.get(c, 0);
  if (!(code >= 1 && code <= 100)) return terrain.frame.centre(c);
  const int row = (static_cast<int>(code) - 1) / 10;
  const int column = (static_cast<int>(code) - 1) % 10;
  return terrain.frame.centre(c) + Point{column - 4.5, 4.5 - row} * (terrain.frame.cell_size / 10);
}

/// The depth of water that fills a cell; zero for a narrow river.
inline float wide_depth(const Terrain& terrain, Cell c) {
  const float depth = terrain.water_depth.get(c, 0);
  return depth > kShoreDepthM * terrain.river.get(c, 0) ? depth : 0;
}

struct Town {
  std::string name;
  Point place;
  double population = 0;
  bool major = false;
};

/// The towns' numbers, most populous first; see the other `largest_first`.
std::vector<int> largest_first(std::span<const Town> towns);

/// How many of some towns are major, unless the user says: 14 of an island's 90, 55 of a state's
/// 1,350.
inline int usual_major_count(std::size_t towns) {
  return static_cast<int>(std::lround(1.5 * std::sqrt(towns)));
}

}  // namespace wend
