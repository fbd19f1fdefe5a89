#include "reach/pairs.hpp"

namespace wend {

FoundPath cheapest_path(const Search& search, const Path& ends, float limit) {
  const Surface& surface = search.surface();
  const auto cost = [&](Cell c) { return search.reached(c) ? search.cost(c) : kUnreached; };
  const auto end = std::ranges::min_element(ends, {}, cost);
  if (end == ends.end() || !search.reached(*end) || cost(*end) > limit) return {};
  FoundPath path{search.path_to(*end), cost(*end)};
  if (surface.direction() == Direction::kTowards) std::ranges::reverse(path.cells);
  for (std::size_t i = 1; i < path.cells.size(); ++i) {
    const double rise = surface.heights()[surface.index(path.cells[i])] -
                        surface.heights()[surface.index(path.cells[i - 1])];
    (rise > 0 ? path.ascent_m : path.descent_m) += std::abs(rise);
  }
  return path;
}

std::vector<FoundPath> paths_from(Search& search, const Path& source,
                                  std::span<const Path> destinations, float limit) {
  search.reset();
  for (const Cell c : source) search.add_source(c);
  std::vector<FoundPath> paths;
  for (const Path& ends : destinations) {
    if (std::ranges::any_of(ends, [&](Cell c) { return search.surface().open(c); }))
      search.run_to_nearest(ends, limit);
    paths.push_back(cheapest_path(search, ends, limit));
  }
  return paths;
}

}  // namespace wend
