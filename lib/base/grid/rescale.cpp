#include "grid/rescale.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "grid/filters.hpp"

namespace wend {

namespace {

/// Catmull and Rom's weights of four knots, for a place between the middle two.
std::array<double, 4> cubic_weights(double t) {
  return {t * (t * (2 - t) - 1) / 2, (t * t * (3 * t - 5) + 2) / 2, t * (t * (4 - 3 * t) + 1) / 2,
          t * t * (t - 1) / 2};
}

/// At a place in cells. Where a knot has no value, that of the place's own cell stands in.
float bicubic(const Grid<float>& values, Point at) {
  const float own = values[Cell{static_cast<int>(at.x), static_cast<int>(at.y)}];
  const Cell corner{static_cast<int>(std::lround(at.x)) - 2,
                    static_cast<int>(std::lround(at.y)) - 2};
  const auto across = cubic_weights(at.x - corner.x - 1.5);
  const auto down = cubic_weights(at.y - corner.y - 1.5);
  double change = 0;
  for (Cell o; o.y < 4; ++o.y)
    for (o.x = 0; o.x < 4; ++o.x)
      if (const float knot = values.get(corner + o, own); !std::isnan(knot))
        change += across.at(o.x) * down.at(o.y) * (knot - own);
  return static_cast<float>(own + change);
}

}  // namespace

Terrain split_cells(const Terrain& terrain, int parts) {
  Terrain fine{terrain.frame};
  fine.frame.width *= parts;
  fine.frame.height *= parts;
  fine.frame.cell_size /= parts;
  const auto smooth = [&](const Grid<float>& values, Cell c) {
    return bicubic(values, Point{c.x + 0.5, c.y + 0.5} * (1.0 / parts));
  };
  fine.elevation = tabulate(fine.frame, [&](Cell c) { return smooth(terrain.elevation, c); });
  if (!terrain.settlement.empty())
    fine.settlement =
        tabulate(fine.frame, [&](Cell c) { return std::max(0.0F, smooth(terrain.settlement, c)); });
  for (const auto layer : {&Terrain::water_depth, &Terrain::river, &Terrain::vegetation,
                           &Terrain::friction, &Terrain::crossing})
    if (!(terrain.*layer).empty())
      fine.*layer = tabulate(fine.frame, [&](Cell c) {
        return (terrain.*layer)[Cell{c.x / parts, c.y / parts}];
      });
  return fine;
}

Terrain cells_within(const Terrain& terrain, const Box& box) {
  Terrain part{terrain.frame.part_within(box)};
  const Cell first = terrain.frame.corner_of(part.frame);
  for (const auto& named : kTerrainLayers)
    if (const auto layer = named.second; !(terrain.*layer).empty())
      part.*layer = tabulate(part.frame, [&](Cell c) { return (terrain.*layer)[first + c]; });
  return part;
}

Terrain merge_cells(const Terrain& terrain, int factor, bool densest) {
  const Frame& fine = terrain.frame;
  Terrain coarse{{(fine.width + factor - 1) / factor, (fine.height + factor - 1) / factor,
                  fine.top_left, fine.cell_size * factor, fine.crs}};
  const auto gathered = [&](bool most, auto value) {
    return tabulate(coarse.frame, [&](Cell c) {
      float all = 0;
      float count = 0;
      for (Cell own{0, c.y * factor}; own.y < std::min(fine.height, (c.y + 1) * factor); ++own.y)
        for (own.x = c.x * factor; own.x < std::min(fine.width, (c.x + 1) * factor);
             ++own.x, ++count)
          all = most ? std::max(all, value(own)) : all + value(own);
      return most ? all : all / count;
    });
  };
  coarse.elevation = gathered(false, [&](Cell c) { return terrain.elevation[c]; });
  if (!terrain.water_depth.empty())
    coarse.water_depth = gathered(true, [&](Cell c) { return wide_depth(terrain, c); });
  if (!terrain.river.empty())
    coarse.river = gathered(true, [&](Cell c) { return terrain.river[c]; });
  if (!terrain.friction.empty())
    coarse.friction = gathered(false, [&](Cell c) { return terrain.friction[c]; });
  if (!terrain.vegetation.empty())
    coarse.vegetation = gathered(densest, [&](Cell c) { return terrain.vegetation[c]; });
  if (!terrain.settlement.empty())
    coarse.settlement = gathered(false, [&](Cell c) { return terrain.settlement[c]; });
  return coarse;
}

}  // namespace wend
