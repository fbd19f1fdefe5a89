#include "grid/neighbourhood.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "core/error.hpp"

namespace wend {

std::vector<Crossing> crossings(Cell offset) {
  // Progress is counted in whole ticks, so that a corner is met exactly.
  const int across = std::max(1, std::abs(offset.x));
  const int down = std::max(1, std::abs(offset.y));
  const int end = 2 * across * down;
  std::vector<Crossing> cells;
  Cell at;
  for (int tick = 0; tick < end;) {
    const int leave_x = offset.x == 0 ? end : (2 * std::abs(at.x) + 1) * down;
    const int leave_y = offset.y == 0 ? end : (2 * std::abs(at.y) + 1) * across;
    const int leave = std::min({leave_x, leave_y, end});
    cells.push_back({at, static_cast<float>(leave - tick) / static_cast<float>(end)});
    if (leave == leave_x) at.x += offset.x < 0 ? -1 : 1;
    if (leave == leave_y) at.y += offset.y < 0 ? -1 : 1;
    tick = leave;
  }
  return cells;
}

Path fill_in(const Path& path) {
  Path cells;
  if (!path.empty()) cells.push_back(path.front());
  for (std::size_t i = 1; i < path.size(); ++i)
    for (const Crossing& crossing : crossings(path[i] - path[i - 1]))
      if (crossing.offset != Cell{}) cells.push_back(path[i - 1] + crossing.offset);
  return cells;
}

namespace {
template <class Keep>
Neighbourhood select(int radius, Keep keep) {
  if (radius < 1 || radius > Neighbourhood::kLargestRadius)
    throw UsageError("a neighbourhood's radius must be 1 to {}, not {}",
                     Neighbourhood::kLargestRadius, radius);
  Neighbourhood result{radius, {}};
  for_each_offset(radius, [&](Cell o) {
    if (o != Cell{} && keep(o)) result.offsets.push_back(o);
  });
  return result;
}
}  // namespace

Neighbourhood Neighbourhood::mask(int k) {
  return select(k, [](Cell o) { return std::gcd(o.x, o.y) == 1; });
}

Neighbourhood Neighbourhood::disc(int radius) {
  return select(radius, [&](Cell o) { return squared(o) <= radius * radius; });
}

Neighbourhood Neighbourhood::named(const std::string& name) {
  if (name == "disc") return disc(5);
  for (int radius = 1; radius <= kLargestRadius; ++radius) {
    if (name == "disc" + std::to_string(radius)) return disc(radius);
    if (radius <= 6 && name == std::to_string(mask(radius).offsets.size())) return mask(radius);
  }
  throw UsageError("'{}' is no neighbourhood; use 8, 16, 32, 48, 80, 96, disc, or disc1 to disc7",
                   name);
}

}  // namespace wend
