#include "grid/neighbourhood.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "core/error.hpp"

namespace wend {

std::vector<Crossing> crossings(Cell offset) {
  std::vector<Crossing> cells;
  for_each_crossing(offset, [&](Cell at, float fraction) { cells.push_back({at, fraction}); });
  return cells;
}

Path fill_in(const Path& path) {
  Path cells;
  if (!path.empty()) cells.push_back(path.front());
  for (std::size_t i = 1; i < path.size(); ++i)
    for_each_crossing(path[i] - path[i - 1], [&](Cell offset, float) {
      if (offset != Cell{}) cells.push_back(path[i - 1] + offset);
    });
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
