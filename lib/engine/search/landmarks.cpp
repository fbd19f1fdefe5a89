#include "search/landmarks.hpp"

#include <numbers>

#include "core/parallel.hpp"
#include "geometry/shapes.hpp"

namespace wend {

namespace {
/// The open cells that lie furthest out along evenly spread bearings.
std::vector<Cell> around_the_edge(const Surface& surface, std::size_t count) {
  std::vector<Cell> cells(count);
  const Point middle{surface.width() / 2.0, surface.height() / 2.0};
  parallel_for(count, [&](std::size_t i) {
    const Point out =
        heading(2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(count));
    double best = -kInfinity;
    for (int y = 0; y < surface.height(); ++y)
      for (int x = 0; x < surface.width(); ++x) {
        const Point at{(x - middle.x) / middle.x, (y - middle.y) / middle.y};
        const double merit = dot(at, out) - 2 * std::abs(cross(at, out));
        if (merit > best && surface.open({x, y})) {
          best = merit;
          cells[i] = {x, y};
        }
      }
  });
  return cells;
}
}  // namespace

Landmarks::Landmarks(Surface& surface) : table_(surface.size() * kBoundLanes, 0) {
  constexpr std::size_t kCount = kBoundLanes / 2;
  const std::vector<Cell> places = around_the_edge(surface, kCount);
  const Direction usual = surface.direction();
  const Direction opposite = usual == Direction::kAway ? Direction::kTowards : Direction::kAway;
  PerThread<Search> searches;
  const bool symmetric = is_symmetric(surface.model());
  for (const Direction direction : {opposite, usual}) {
    if (symmetric && direction == opposite) continue;
    surface.set_direction(direction);
    parallel_for(kCount, [&](std::size_t i) {
      Search& search = searches.local(surface, Search::Keep::kCostsOnly);
      search.reset();
      search.add_source(places[i]);
      search.run();
      for (std::size_t cell = 0; cell < surface.size(); ++cell) {
        // A cell cut off from a landmark keeps zero. So do all cells that it can reach.
        const float cost = search.costs()[cell] < kUnreached ? search.costs()[cell] : 0;
        if (direction == usual) table_[cell * kBoundLanes + i] = cost;
        if (direction == opposite || symmetric) table_[cell * kBoundLanes + kCount + i] = -cost;
      }
    });
  }
}

}  // namespace wend
