#include <fmt/format.h>

#include "cost/travel.hpp"
#include "grid/rescale.hpp"
#include "grid/rows.hpp"
#include "grid/smooth.hpp"
#include "likelihood/terms.hpp"
#include "walk/trips.hpp"

namespace wend {

namespace {
/// Nearly linear on gentle ground, and logarithmic beyond a grade of 3%.
float log_slope(float slope) { return std::log1p(slope / 0.03F); }

/// A focal mean with Gaussian weights.
Smooth mean_within(const Frame& frame, const Grid<float>& values, double metres) {
  return Smooth::mean_of(frame, std::max(0.8, 0.6 * metres / frame.cell_size),
                         [&](Cell c) { return values[c]; });
}

/// From 0 in a plain to 1 in mountains, by the mean slope within 2 km.
float mountainous(float mean_slope) { return std::min(1.0F, mean_slope / 0.4F); }

/// A focal minimum: the least value in a square around each cell.
Grid<float> least_within(const Frame& frame, Grid<float> values, int radius) {
  for (const Cell way : {Cell{1, 0}, Cell{0, 1}})
    values = tabulate(frame, [&](Cell c) {
      float least = kNoData;
      for (int i = -radius; i <= radius; ++i)
        least = std::fmin(least, values.get({c.x + i * way.x, c.y + i * way.y}, kNoData));
      return least;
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
  return tabulate(terrain.frame, [&](Cell c) {
    const auto lower = std::ranges::lower_bound(sorted, terrain.elevation[c]) - sorted.begin();
    return static_cast<float>(lower) / static_cast<float>(sorted.size() + 1);
  });
}
}  // namespace

Terrain ground_for_terms(const Terrain& terrain) {
  constexpr double kFittedCellM = 90;
  const Frame& frame = terrain.frame;
  Box open;
  for (int y = 0; y < frame.height; ++y) {
    const auto row = terrain.elevation.row(y);
    const auto known = [](float height) { return !std::isnan(height); };
    const auto first = std::find_if(row.begin(), row.end(), known);
    if (first == row.end()) continue;
    const auto end = std::find_if(row.rbegin(), row.rend(), known).base();
    for (const auto at : {first, end - 1})
      open.add(frame.centre({static_cast<int>(at - row.begin()), y}));
  }
  const Frame part = open.empty() ? frame : frame.part_within(open);
  const auto factor =
      static_cast<int>(std::min(kFittedCellM / frame.cell_size, std::sqrt(part.cells()) / 32));
  if (factor <= 1) return cells_within(terrain, open.empty() ? frame.box() : open);
  return part.cells() == frame.cells() ? merge_cells(terrain, factor)
                                       : merge_cells(cells_within(terrain, open), factor);
}

void landform_terms(const Terrain& terrain, const TermVisitor& visit) {
  const Frame& frame = terrain.frame;
  const auto term = [&](std::string_view name, const std::function<float(Cell)>& value) {
    visit(name, tabulate(frame, value));
  };
  const Grid<float> slopes = slopes_of(terrain);
  const Smooth nearby = mean_within(frame, slopes, 500);
  const Smooth regional_slope = mean_within(frame, slopes, 2000);
  term("slope", [&](Cell c) { return log_slope(slopes[c]); });
  term("cliff", [&](Cell c) { return std::min(slopes[c], 1.2F); });
  term("slope 500", [&](Cell c) { return log_slope(nearby[c]); });
  term("slope 2000", [&](Cell c) { return log_slope(regional_slope[c]); });
  term("mountain slope",
       [&](Cell c) { return mountainous(regional_slope[c]) * log_slope(slopes[c]); });
  term("mountain cliff",
       [&](Cell c) { return mountainous(regional_slope[c]) * std::min(slopes[c], 1.2F); });
  const Grid<float> least_slopes = least_within(frame, slopes, 1);
  term("gentlest slope beside", [&](Cell c) { return log_slope(least_slopes[c]); });
  term("dead level", [&](Cell c) { return slopes[c] == 0 ? 1.0F : 0.0F; });

  const Grid<float> ranks = elevation_percentiles(terrain);
  visit("rank", ranks);
  term("rank by slope", [&](Cell c) { return ranks[c] * log_slope(regional_slope[c]); });
  // The topographic position index at four scales: the height above the mean of the surroundings.
  // It is divided by the relief that is usual there, and squeezed between -1 and 1.
  for (const float metres : {150.0F, 500.0F, 2000.0F, 6000.0F}) {
    const Smooth around = mean_within(frame, terrain.elevation, metres);
    const Grid<float> position_index = tabulate(frame, [&](Cell c) {
      return std::tanh((terrain.elevation[c] - around[c]) /
                       (2 + 0.3F * metres * regional_slope[c]));
    });
    visit(fmt::format("above {}", metres), position_index);
    term(fmt::format("above {} squared", metres),
         [&](Cell c) { return position_index[c] * position_index[c]; });
  }

  // The position index again, on ground that is level for its region: ridge tops and valley floors.
  const Smooth close_by = mean_within(frame, terrain.elevation, 400);
  term("level crest", [&](Cell c) {
    return std::tanh((terrain.elevation[c] - close_by[c]) / (1 + 60 * regional_slope[c])) *
           std::exp(-slopes[c] / (0.02F + regional_slope[c]));
  });
  // The relative elevation above the lowest ground within 1.5 km, which stands for the height above
  // the nearest drainage.
  const Grid<float> valley_floors = least_within(
      frame, terrain.elevation, std::clamp(static_cast<int>(1500 / frame.cell_size), 1, 30));
  term("above the floor",
       [&](Cell c) { return std::log1p((terrain.elevation[c] - valley_floors[c]) / 20); });
  term("on the floor",
       [&](Cell c) { return std::exp((valley_floors[c] - terrain.elevation[c]) / 8); });

  const auto wet = [&](Cell c) { return terrain.water_depth.get(c, 0) > 0; };
  const Grid<float> to_water = distance_to(frame, wet);
  term("river", [&](Cell c) { return wet(c) || terrain.river.get(c, 0) > 0 ? 1.0F : 0.0F; });
  term("waterside",
       [&](Cell c) { return std::exp(-to_water[c] * static_cast<float>(frame.cell_size) / 300); });
}

Grid<float> passing_traffic(Terrain terrain, const std::string& cost) {
  constexpr std::size_t kOrigins = 24;
  const Frame frame = terrain.frame;
  const Surface surface(travel_cost(std::move(terrain), {.cost = cost}),
                        Neighbourhood::named("16"));
  const auto open =
      std::ranges::count_if(surface.heights(), [](float h) { return !std::isnan(h); });
  if (open == 0) return frame.grid(0.0F);
  const Footfall footfall = random_origins(surface, kOrigins, 1, Team());
  // On even ground, the paths through a cell are about as many as the cells across the area.
  const float usual = kOrigins * std::sqrt(static_cast<float>(open));
  return tabulate(frame, [&](Cell c) {
    return std::log(0.01F + static_cast<float>(footfall.counts[surface.index(c)]) / usual);
  });
}

// These estimate the betweenness centrality of each cell, from a sample of origins.
void traffic_terms(const Terrain& terrain, const TermVisitor& visit) {
  const Frame& frame = terrain.frame;
  const Smooth regional_slope = mean_within(frame, slopes_of(terrain), 2000);
  for (const std::string cost : {"footpath", "road"}) {
    Terrain bare = terrain;
    bare.settlement = {};
    Grid<float> betweenness = passing_traffic(std::move(bare), cost);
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
