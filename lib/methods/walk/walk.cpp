#include "walk/walk.hpp"

#include "core/random.hpp"
#include "grid/checks.hpp"
#include "grid/filters.hpp"
#include "grid/rows.hpp"
#include "walk/trips.hpp"

namespace wend {

namespace {
float largest(const Grid<float>& grid) {
  float most = 0;
  for (const float value : grid) most = value > most ? value : most;
  return most;
}

/// The inverse-distance mean over the neighbours, without the cell itself.
Grid<float> smooth(const Frame& frame, const Grid<float>& values,
                   const Neighbourhood& neighbourhood) {
  return tabulate_rows(frame, [&](Cell first, std::span<float> means) {
    fill_focal_means(
        values, first, means, neighbourhood.offsets,
        [](Cell o) { return static_cast<float>(1 / std::hypot(o.x, o.y)); },
        [](float /*own*/, float other) { return other; });
  });
}

/// Ground wears with use, and is half worn at the mean count of the cells that have any.
void wear_down(CostField& field, const Frame& frame, const Grid<float>& paths, double wear) {
  double sum = 0;
  double trodden = 0;
  for (const float count : paths)
    if (count > 0) {
      sum += count;
      ++trodden;
    }
  field.friction = tabulate(frame, [&](Cell c) {
    const double use = paths[c] > 0 ? std::pow(paths[c] * trodden / sum, 2) : 0;
    const double worn = use / (use + 1);
    return static_cast<float>(field.friction.get(c, 1) * (1 - wear * worn));
  });
}

/// Even ground has many equally cheap paths, and a search would take those along the grid. Real
/// ground is never quite even.
void roughen(CostField& field, const Frame& frame, std::uint64_t seed) {
  constexpr double kWaveCells = 2;
  constexpr double kSpread = 0.3;
  const Grid<float> noise = blur(
      tabulate(frame,
               [&](Cell c) { return static_cast<float>(Random(seed, c.x, c.y).uniform(-1, 1)); }),
      kWaveCells);
  // The blur of white noise has no direction, and a spread that falls with its width.
  const double scale = kSpread * 6 * kWaveCells;
  field.friction = tabulate(frame, [&](Cell c) {
    return field.friction.get(c, 1) * static_cast<float>(std::exp(scale * noise[c]));
  });
}
}  // namespace

WalkMaps walk_maps(const Terrain& terrain, Grid<float> paths, const Neighbourhood& neighbourhood) {
  WalkMaps maps;
  const float busiest = std::max(largest(paths), std::numeric_limits<float>::min());
  maps.walkability =
      tabulate(terrain.frame, [&](Cell c) { return (paths[c] / busiest) * (paths[c] / busiest); });
  maps.paths = std::move(paths);
  maps.smoothed = smooth(terrain.frame, maps.walkability, neighbourhood);
  maps.difficulty = difficulty(terrain, neighbourhood);
  const float hardest = std::max(largest(maps.difficulty), std::numeric_limits<float>::min());
  maps.habitability = tabulate(terrain.frame, [&](Cell c) {
    return (1 - maps.difficulty[c] / hardest) * (1 + maps.smoothed[c]);
  });
  return maps;
}

WalkMaps walk(const Terrain& terrain, std::span<const Town> towns, const WalkOptions& options,
              const Team& team) {
  require_whole(terrain);
  const Neighbourhood neighbourhood = Neighbourhood::named(options.travel.neighbours);
  Grid<float> paths;
  std::uint64_t stranded = 0;
  for (int round = 0; round < options.rounds; ++round) {
    CostField field = travel_cost(terrain, options.travel);
    if (options.travel.cost == "footpath") roughen(field, terrain.frame, options.seed);
    if (round > 0) wear_down(field, terrain.frame, paths, options.wear);
    Surface surface(std::move(field),
                    options.steps.empty() ? neighbourhood : Neighbourhood::named(options.steps));
    Footfall footfall;
    if (options.origins == 0 && options.sample > 0 && std::ssize(towns) > options.sample)
      footfall = sampled_town_trips(surface, terrain.frame, towns, options.sample, team);
    else if (!towns.empty())
      footfall = town_trips(surface, terrain.frame, towns,
                            options.origins > 0 ? options.origins : towns.size(), team);
    else if (options.origins > 0)
      footfall = random_origins(surface, options.origins, options.seed, team);
    else
      footfall = random_paths(surface, options.paths, options.seed, team);
    stranded = footfall.stranded;
    paths = tabulate(terrain.frame, [&](Cell c) {
      return terrain.open(c)
                 ? static_cast<float>(footfall.unit *
                                      static_cast<double>(footfall.counts[surface.index(c)]))
                 : kNoData;
    });
  }
  WalkMaps maps = walk_maps(terrain, std::move(paths), neighbourhood);
  maps.stranded = stranded;
  return maps;
}

}  // namespace wend
