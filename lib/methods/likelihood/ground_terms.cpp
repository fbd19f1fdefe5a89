#include <fmt/format.h>

#include "core/quick_math.hpp"
#include "cost/travel.hpp"
#include "grid/rescale.hpp"
#include "grid/rows.hpp"
#include "grid/smooth.hpp"
#include "likelihood/terms.hpp"
#include "walk/trips.hpp"

namespace wend {

namespace {
/// Nearly linear on gentle ground, and logarithmic beyond a grade of 3%.
inline float log_slope(float slope) { return quick_log(1 + slope / 0.03F); }

inline float at_most(float value, float most) { return value > most ? most : value; }

/// A focal mean with Gaussian weights.
Grid<float> mean_within(const Frame& frame, const Grid<float>& values, double metres) {
  return Smooth::mean_of(frame, std::max(0.8, 0.6 * metres / frame.cell_size),
                         by_cell([&](Cell c) { return values[c]; }))
      .grid(frame);
}

/// From 0 in a plain to 1 in mountains, by the mean slope within 2 km.
inline float mountainous(float mean_slope) { return at_most(mean_slope / 0.4F, 1); }

/// A focal minimum: the least value in a square around each cell.
Grid<float> least_within(const Frame& frame, Grid<float> values, int radius) {
  for (const Cell way : {Cell{1, 0}, Cell{0, 1}})
    values = tabulate_rows(frame, [&](Cell start, std::span<float> least) {
      std::ranges::fill(least, std::numeric_limits<float>::infinity());
      for (int i = -radius; i <= radius; ++i)
        for_each_at_offset(
            values, start, least.size(), {i * way.x, i * way.y},
            [&](int x, float other) { least[x] = other < least[x] ? other : least[x]; });
    });
  return values;
}

/// The fraction of the open ground that is lower than each cell.
Grid<float> elevation_percentiles(const Terrain& terrain) {
  constexpr std::size_t kSample = 20'000;
  std::vector<float> sorted;
  for (std::size_t i = 0; i < terrain.elevation.size(); i += 1 + terrain.elevation.size() / kSample)
    if (!std::isnan(terrain.elevation[i])) sorted.push_back(terrain.elevation[i]);
  std::ranges::sort(sorted);
  // A binary search for all of a row's cells at once, which has no branch to guess.
  return tabulate_rows(terrain.frame, [&](Cell start, std::span<float> ranks) {
    const float* heights = &terrain.elevation[start];
    std::vector<std::size_t> lower(ranks.size());
    for (std::size_t left = sorted.size(); left > 0; left /= 2)
      for (std::size_t x = 0; x < lower.size(); ++x)
        lower[x] +=
            (left - left / 2) * static_cast<std::size_t>(sorted[lower[x] + left / 2] < heights[x]);
    for (std::size_t x = 0; x < lower.size(); ++x)
      ranks[x] = static_cast<float>(lower[x]) / static_cast<float>(sorted.size() + 1);
  });
}
}  // namespace

Terrain ground_for_terms(const Terrain& terrain) {
  constexpr double kFittedCellM = 90;
  const Frame& frame = terrain.frame;
  Box open;
  for (int y = 0; y < frame.height; ++y)
    if (const auto [first, end] = open_columns(terrain, y); first < end)
      for (const int x : {first, end - 1}) open.add(frame.centre({x, y}));
  const Frame part = open.empty() ? frame : frame.part_within(open);
  const auto factor =
      static_cast<int>(std::min(kFittedCellM / frame.cell_size, std::sqrt(part.cells()) / 32));
  if (factor <= 1) return cells_within(terrain, open.empty() ? frame.box() : open);
  return part.cells() == frame.cells() ? merge_cells(terrain, factor)
                                       : merge_cells(cells_within(terrain, open), factor);
}

void landform_terms(const Terrain& terrain, const TermVisitor& visit) {
  const Frame& frame = terrain.frame;
  const auto term = [&](std::string_view name, const auto& value) {
    visit(name, tabulate_rows(frame, by_cell(value)));
  };
  const Grid<float> slopes = slopes_of(terrain);
  const Grid<float> nearby = mean_within(frame, slopes, 500);
  const Grid<float> regional_slope = mean_within(frame, slopes, 2000);
  term("slope", [&](Cell c) { return log_slope(slopes[c]); });
  term("cliff", [&](Cell c) { return at_most(slopes[c], 1.2F); });
  term("slope 500", [&](Cell c) { return log_slope(nearby[c]); });
  term("slope 2000", [&](Cell c) { return log_slope(regional_slope[c]); });
  term("mountain slope",
       [&](Cell c) { return mountainous(regional_slope[c]) * log_slope(slopes[c]); });
  term("mountain cliff",
       [&](Cell c) { return mountainous(regional_slope[c]) * at_most(slopes[c], 1.2F); });
  const Grid<float> least_slopes = least_within(frame, slopes, 1);
  term("gentlest slope beside", [&](Cell c) { return log_slope(least_slopes[c]); });
  term("dead level", [&](Cell c) { return slopes[c] == 0 ? 1.0F : 0.0F; });

  const Grid<float> ranks = elevation_percentiles(terrain);
  visit("rank", ranks);
  term("rank by slope", [&](Cell c) { return ranks[c] * log_slope(regional_slope[c]); });
  // The topographic position index at four scales: the height above the mean of the surroundings.
  // It is divided by the relief that is usual there, and squeezed between -1 and 1.
  for (const float metres : {150.0F, 500.0F, 2000.0F, 6000.0F}) {
    const Grid<float> around = mean_within(frame, terrain.elevation, metres);
    const Grid<float> position_index =
        tabulate_rows(frame, by_cell([&, metres](Cell c) {
                        return quick_tanh((terrain.elevation[c] - around[c]) /
                                          (2 + 0.3F * metres * regional_slope[c]));
                      }));
    visit(fmt::format("above {}", metres), position_index);
    term(fmt::format("above {} squared", metres),
         [&](Cell c) { return position_index[c] * position_index[c]; });
  }

  // The position index again, on ground that is level for its region: ridge tops and valley floors.
  const Grid<float> close_by = mean_within(frame, terrain.elevation, 400);
  term("level crest", [&](Cell c) {
    return quick_tanh((terrain.elevation[c] - close_by[c]) / (1 + 60 * regional_slope[c])) *
           quick_exp(-slopes[c] / (0.02F + regional_slope[c]));
  });
  // The relative elevation above the lowest ground within 1.5 km, which stands for the height above
  // the nearest drainage.
  const Grid<float> valley_floors = least_within(
      frame, terrain.elevation, std::clamp(static_cast<int>(1500 / frame.cell_size), 1, 30));
  term("above the floor",
       [&](Cell c) { return quick_log(1 + (terrain.elevation[c] - valley_floors[c]) / 20); });
  term("on the floor",
       [&](Cell c) { return quick_exp((valley_floors[c] - terrain.elevation[c]) / 8); });

  const auto wet = [&](Cell c) { return terrain.water_depth.get(c, 0) > 0; };
  const Grid<float> to_water = distance_to(frame, wet);
  term("river", [&](Cell c) { return wet(c) || terrain.river.get(c, 0) > 0 ? 1.0F : 0.0F; });
  term("waterside",
       [&](Cell c) { return quick_exp(-to_water[c] * static_cast<float>(frame.cell_size) / 300); });
}

Grid<float> passing_traffic(Terrain terrain, const std::string& cost, std::size_t origins) {
  const Frame frame = terrain.frame;
  const Surface surface(travel_cost(std::move(terrain), {.cost = cost}),
                        Neighbourhood::named("16"));
  const auto open =
      std::ranges::count_if(surface.heights(), [](float h) { return !std::isnan(h); });
  if (open == 0) return frame.grid(0.0F);
  const Footfall footfall = random_origins(surface, origins, 1, Team());
  // On even ground, the paths through a cell are about as many as the cells across the area.
  const float usual = static_cast<float>(origins) * std::sqrt(static_cast<float>(open));
  return tabulate(frame, [&](Cell c) {
    return quick_log(0.01F + static_cast<float>(footfall.counts[surface.index(c)]) / usual);
  });
}

// These estimate the betweenness centrality of each cell, from a sample of origins.
void traffic_terms(const Terrain& terrain, std::size_t origins, const TermVisitor& visit) {
  const Frame& frame = terrain.frame;
  const Grid<float> regional_slope = mean_within(frame, slopes_of(terrain), 2000);
  for (const std::string cost : {"footpath", "road"}) {
    Terrain bare = terrain;
    bare.settlement = {};
    Grid<float> betweenness = passing_traffic(std::move(bare), cost, origins);
    betweenness.for_each_cell(
        [&](Cell c) { betweenness[c] = terrain.open(c) ? betweenness[c] : kNoData; });
    visit(cost + " traffic", betweenness);
    const Grid<float> nearby = local_mean(betweenness, 2);
    visit(cost + " traffic nearby", nearby);
    if (cost == "footpath")
      visit("mountain footpath traffic",
            tabulate(frame, [&](Cell c) { return mountainous(regional_slope[c]) * nearby[c]; }));
    for (float& value : betweenness) value = std::max(value, 0.0F);
    visit(cost + " corridor", betweenness);
  }
}

}  // namespace wend
