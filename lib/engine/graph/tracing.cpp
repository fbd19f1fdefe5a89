#include "graph/tracing.hpp"

#include "graph/road_grid.hpp"
#include "grid/checks.hpp"

namespace wend {

bool removable(const Grid<std::uint8_t>& kept, Cell c) {
  constexpr std::array<Cell, 8> kRing{
      {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
  const auto on = [&](int i) { return kept.get(c + kRing[i % 8], 0) != 0; };
  int neighbours = 0;
  int groups = 0;  // Yokoi's connectivity number.
  for (int i = 0; i < 8; ++i) {
    neighbours += on(i) ? 1 : 0;
    groups += i % 2 == 0 && !on(i) && (on(i + 1) || on(i + 2)) ? 1 : 0;
  }
  return groups == 1 && neighbours > 1;
}

std::vector<Road> trace_lines(const Frame& frame, const Grid<std::uint8_t>& kept,
                              Grid<float> ground) {
  require_on_frame(kept, frame);
  require_on_frame(ground, frame);
  const Surface surface({FlatCost{}, frame.cell_size, std::move(ground), {}, {}},
                        Neighbourhood::mask(1));
  RoadGrid grid(frame, surface);
  kept.for_each_cell([&](Cell c) {
    for (int direction = 0; direction < 4 && kept[c] != 0; ++direction) {
      const Cell next = c + kCompass[direction];
      const bool cuts_corner = next.x != c.x && next.y != c.y &&
                               (kept.get({c.x, next.y}, 0) != 0 || kept.get({next.x, c.y}, 0) != 0);
      if (kept.get(next, 0) != 0 && !cuts_corner) grid.add_link(c, next);
    }
  });
  return grid.draw();
}

}  // namespace wend
