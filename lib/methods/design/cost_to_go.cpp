#include "design/cost_to_go.hpp"

#include "grid/cell_search.hpp"
#include "grid/neighbourhood.hpp"

namespace wend {

namespace {
constexpr float kOutside = -1;
constexpr float kFar = std::numeric_limits<float>::infinity();
}  // namespace

CostToGo::CostToGo(const Pricing& pricing, const Waypoints& corridor, double reach_m)
    : frame_(pricing.terrain().frame), costs_(frame_.width, frame_.height, kOutside) {
  const Grid<float>& heights = pricing.terrain().elevation;
  const int radius = std::max(3, static_cast<int>(reach_m / frame_.cell_size));
  Path corners;
  std::multimap<Cell, Waypoint> sources;  // The corridor's own steps, by where they end.
  for (const Waypoint& waypoint : corridor) {
    if (!corners.empty())
      sources.emplace(waypoint.cell, Waypoint{corners.back(), waypoint.arrival});
    corners.push_back(waypoint.cell);
  }
  const Path cells = fill_in(corners);
  for (std::size_t i = 0; i < cells.size() + radius / 4; i += 1 + radius / 4)
    for_each_offset(radius, [&, centre = cells[std::min(i, cells.size() - 1)]](Cell o) {
      if (squared(o) <= radius * radius && heights.contains(centre + o))
        costs_.at(centre + o) = kFar;
    });

  const Path steps = Neighbourhood::mask(2).offsets;
  const auto known = [&](Cell c) -> float& { return costs_.at(c); };
  search_cells(corners.back(), known, [&](Cell here, double cost, const auto& offer) {
    for (const Cell step : steps)
      if (heights.contains(here + step) && costs_[here + step] > cost)
        offer(here + step, cost + pricing.surface(here + step, here).total());
    for (auto [at, end] = sources.equal_range(here); at != end; ++at) {
      const auto [from, structure] = at->second;
      offer(from, cost + (structure == Structure::kSurface ? pricing.surface(from, here).total()
                                                           : pricing.span(from, here).cost));
    }
    return true;
  });
  for (std::size_t i = 1; i < corridor.size(); ++i)
    if (const Cell a = corners[i - 1], b = corners[i]; corridor[i].arrival != Structure::kSurface)
      spans_.push_back({frame_.centre(a), frame_.centre(b), heights[a], heights[b],
                        pricing.span(a, b).cost, costs_[b]});
}

double CostToGo::cost_from(Point p) const {
  const Point at = frame_.to_grid(p) - Point{0.5, 0.5};
  const Cell corner{static_cast<int>(std::floor(at.x)), static_cast<int>(std::floor(at.y))};
  double sum = 0;
  double weights = 0;
  for (const Cell c : {corner, corner + Cell{1, 0}, corner + Cell{0, 1}, corner + Cell{1, 1}})
    if (const float cost = costs_[c]; cost >= 0 && cost < kFar) {
      const double weight = (1 - std::abs(at.x - c.x)) * (1 - std::abs(at.y - c.y));
      sum += weight * cost;
      weights += weight;
    }
  // Near a cell without a cost, the rest count a little worse.
  return weights > 0.2 ? sum / weights + (1 - weights) * frame_.cell_size : kInfinity;
}

}  // namespace wend
