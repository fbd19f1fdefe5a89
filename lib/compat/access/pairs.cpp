#include "access/pairs.hpp"

#include <algorithm>
#include <bit>

namespace wend {

namespace {

Trip trip_to(const Search& search, const Path& place, bool with_path) {
  if (place.empty()) return {};
  const Cell end =
      std::ranges::min(place, {}, [&](Cell c) { return std::fmin(search.cost(c), kUnreached); });
  Path path = search.path_to(end);
  if (path.empty()) return {};
  double cells = 0;
  for (std::size_t i = 1; i < path.size(); ++i) cells += std::sqrt(squared(path[i] - path[i - 1]));
  if (search.surface().direction() == Direction::kTowards) std::reverse(path.begin(), path.end());
  return {search.cost(end), static_cast<float>(cells * search.surface().cell_size() / 1000),
          with_path ? std::move(path) : Path()};
}

/// Gives every process the trips that the others found. Each word is one process's bits and the
/// others' zeros, so their sum is exact.
void exchange(std::vector<Trip>& trips, const std::vector<std::uint8_t>& own, const Team& team) {
  using Figures = std::array<float, 2>;
  std::vector<std::uint64_t> words(2 * trips.size());
  for (std::size_t i = 0; i < trips.size(); ++i) {
    if (own[i] != 0)
      words[2 * i] = std::bit_cast<std::uint64_t>(Figures{trips[i].minutes, trips[i].km});
    words[2 * i + 1] = trips[i].path.size();
  }
  team.sum(words);
  std::vector<std::uint64_t> cells;
  for (std::size_t i = 0; i < trips.size(); ++i) {
    const auto [minutes, km] = std::bit_cast<Figures>(words[2 * i]);
    std::tie(trips[i].minutes, trips[i].km) = std::pair(minutes, km);
    trips[i].path.resize(words[2 * i + 1]);
    for (const Cell c : trips[i].path) cells.push_back(std::bit_cast<std::uint64_t>(c));
  }
  team.sum(cells);
  auto next = cells.begin();
  for (Trip& trip : trips)
    for (Cell& c : trip.path) c = std::bit_cast<Cell>(*next++);
}

}  // namespace

std::vector<Trip> trips_between(Surface& surface, std::span<const Path> origins,
                                std::span<const Path> destinations, bool with_paths,
                                const Team& team) {
  const bool backwards = destinations.size() < origins.size();
  const std::span<const Path> sources = backwards ? destinations : origins;
  const std::span<const Path> ends = backwards ? origins : destinations;
  Path targets;
  for (const Path& place : ends) targets.insert(targets.end(), place.begin(), place.end());
  const Direction usual = surface.direction();
  surface.set_direction(backwards ? Direction::kTowards : Direction::kAway);

  std::vector<Trip> trips(origins.size() * destinations.size());
  std::vector<std::uint8_t> own(trips.size());
  PerThread<Search> searches;
  team.distribute("pairs", sources.size(), [&](std::size_t source) {
    Search& search = searches.local(surface, Search::Keep::kPaths);
    search.reset();
    for (const Cell c : sources[source]) search.add_source(c);
    search.flood_to_all(targets);
    for (std::size_t end = 0; end < ends.size(); ++end) {
      const std::size_t i = backwards ? end * sources.size() + source : source * ends.size() + end;
      trips[i] = trip_to(search, ends[end], with_paths);
      own[i] = 1;
    }
  });
  surface.set_direction(usual);
  if (team.size > 1) exchange(trips, own, team);
  return trips;
}

}  // namespace wend
