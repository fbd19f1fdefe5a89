#include "access/matrix.hpp"

#include <fmt/format.h>

#include <bit>

#include "geometry/measure.hpp"

namespace wend {
namespace {

void budget_for_pairs(const TravelMap& map, double pairs, bool with_paths) {
  constexpr double kRowBytes = 200;   // With the table's text.
  constexpr double kPathBytes = 600;  // And for each cell across the terrain:
  constexpr double kCellBytes = 64;
  const double each =
      kRowBytes + (with_paths ? kPathBytes + kCellBytes * std::sqrt(map.frame().cells()) : 0);
  plan_more_memory(pairs * each + thread_count() * map.search_bytes(),
                   fmt::format("{:.0f} pairs", pairs),
                   with_paths ? "split the origins among several runs, or leave out `paths`"
                              : "split the origins among several runs");
}

/// Gives every process the trips that the others found. Each word is one process's bits and the
/// others' zeros, so their sum is exact.
void exchange(Matrix& matrix, const std::vector<std::uint8_t>& own, const Team& team) {
  std::vector<std::uint64_t> words;
  for (std::size_t i = 0; i < own.size(); ++i)
    words.push_back(own[i] != 0 ? std::bit_cast<std::uint64_t>(matrix.figures[i]) : 0);
  for (const Line& path : matrix.paths) words.push_back(path.size());
  team.sum(words);
  for (std::size_t i = 0; i < own.size(); ++i)
    matrix.figures[i] = std::bit_cast<Matrix::Figures>(words[i]);
  for (std::size_t i = 0; i < matrix.paths.size(); ++i)
    matrix.paths[i].resize(words[own.size() + i]);
  words.clear();
  for (const Line& path : matrix.paths)
    for (const Point p : path)
      words.insert(words.end(),
                   {std::bit_cast<std::uint64_t>(p.x), std::bit_cast<std::uint64_t>(p.y)});
  team.sum(words);
  auto next = words.begin();
  for (Line& path : matrix.paths)
    for (Point& p : path) p = {std::bit_cast<double>(*next++), std::bit_cast<double>(*next++)};
}

/// The path runs from the end to the search's source.
Matrix::Figures trip_to(const TravelMap& map, const Search& search, const SnappedLocation& source,
                        const SnappedLocation& end, Line* path) {
  const TravelMap::Arrival arrival = map.arrival(search, end);
  if (arrival.minutes == kUnreached) return {};
  if (path != nullptr && end.point) *path = {*end.point};
  const auto [metres, first] = map.trace(search, arrival.state, path);
  if (path != nullptr && source.point) extend(*path, {*source.point});
  // A place on a road has no way to go to it.
  const auto to_connector = [&](const SnappedLocation& location, Point connector) {
    const bool on_it =
        std::ranges::any_of(location.connectors, [&](const SnappedLocation::Connector& d) {
          return d.minutes.there == 0 && map.point_of(d.state) == connector;
        });
    return location.point && !on_it ? distance(*location.point, connector) : 0;
  };
  return {arrival.minutes, static_cast<float>((to_connector(end, map.point_of(arrival.state)) +
                                               metres + to_connector(source, first)) /
                                              1000)};
}

void add_direct_walks(Matrix& matrix, std::span<const SnappedLocation> origins) {
  for (std::size_t from = 0; from < origins.size(); ++from)
    for (const auto& [to, minutes] : origins[from].neighbours) {
      const std::size_t pair = from * matrix.destinations.size() + to;
      // Without roads, the search finds no time at all between places of one cell.
      if (origins[from].point && matrix.figures[pair].minutes <= minutes.there) continue;
      const Line way{matrix.origins[from].point, matrix.destinations[to].point};
      matrix.figures[pair] = {minutes.there, static_cast<float>(length(way) / 1000)};
      if (!matrix.paths.empty()) matrix.paths[pair] = way;
    }
}

}  // namespace

void Matrix::for_each(
    const std::function<void(const Address&, const Address&, std::size_t)>& visit) const {
  std::size_t pair = 0;
  for (const Address& from : origins)
    for (const Address& to : destinations) {
      if (&from != &to) visit(from, to, pair);
      ++pair;
    }
}

Matrix travel_matrix(TravelMap& map, bool with_paths, const Team& team) {
  const Region& region = map.region();
  Matrix matrix{region.origins.empty() ? region.facilities : region.origins, region.facilities};
  const std::span<const SnappedLocation> origins =
      region.origins.empty() ? map.facilities() : map.origins();
  const bool backwards = map.facilities().size() < origins.size();
  const std::span<const SnappedLocation> sources = backwards ? map.facilities() : origins;
  const std::span<const SnappedLocation> ends = backwards ? origins : map.facilities();
  const std::size_t pairs = sources.size() * ends.size();
  budget_for_pairs(map, static_cast<double>(pairs), with_paths);
  matrix.figures.resize(pairs);
  matrix.paths.resize(with_paths ? pairs : 0);
  std::vector<Index> targets;
  for (const SnappedLocation& end : ends)
    for (const SnappedLocation::Connector& connector : end.connectors)
      targets.push_back(connector.state);

  map.surface().set_direction(backwards ? Direction::kTowards : Direction::kAway);
  std::vector<std::uint8_t> own(pairs);
  PerThread<std::optional<Search>> searches;
  team.distribute("pairs", sources.size(), [&](std::size_t source) {
    std::optional<Search>& search = searches.local();
    if (!search) search.emplace(map.search(Search::Keep::kPaths));
    search->reset();
    map.start(*search, sources[source]);
    search->flood_to_states(targets);
    for (std::size_t end = 0; end < ends.size(); ++end) {
      const std::size_t i = backwards ? end * sources.size() + source : source * ends.size() + end;
      matrix.figures[i] = trip_to(map, *search, sources[source], ends[end],
                                  with_paths ? &matrix.paths[i] : nullptr);
      if (with_paths && !backwards) std::ranges::reverse(matrix.paths[i]);
      own[i] = 1;
    }
  });
  map.surface().set_direction(Direction::kTowards);
  if (team.size > 1) exchange(matrix, own, team);
  add_direct_walks(matrix, origins);
  return matrix;
}

}  // namespace wend
