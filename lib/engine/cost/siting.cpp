#include "cost/siting.hpp"

#include <numeric>

#include "core/quick_math.hpp"
#include "geometry/geos.hpp"
#include "grid/filters.hpp"
#include "grid/rows.hpp"

namespace wend {

namespace {
constexpr float kMostProminence = 2;
constexpr int kClasses = 41;
constexpr float kClassesPerUnit = 6;  // Of prominence, and of the logarithm of steepness.

float prominence_of(float above, float variance) {
  constexpr float kFlatM = 12.5;  // Less relief than this makes no valley.
  const float ratio = above / std::sqrt(variance + kFlatM * kFlatM);
  return ratio < -kMostProminence  ? -kMostProminence
         : ratio > kMostProminence ? kMostProminence
                                   : ratio;
}

int class_of(float value) {
  const float place = 4.5F + kClassesPerUnit * (value > 0 ? value : 0);
  return static_cast<int>(place < kClasses - 1 ? place : kClasses - 1);
}

inline Cell kind_for(float prominence, float slope) {
  constexpr float kLevel = 0.005F;  // Gentler slopes than this are all alike.
  return {class_of(prominence + kMostProminence), class_of(quick_log(1 + slope / kLevel))};
}

float level_for(float levels, float density) {
  constexpr float kFar = 0.02F;  // Below this density, the level tends to that of all the towns.
  return levels / (density + kFar);
}

}  // namespace

double town_spacing(std::span<const Town> towns, double least_m) {
  Line places;
  for (const Town& town : towns) places.push_back(town.place);
  std::vector<double> nearest(towns.size(), kInfinity);
  for (const auto& [a, b] : delaunay_edges(places))
    for (const int end : {a, b})
      nearest[end] = std::min(nearest[end], distance(places[a], places[b]));
  std::erase(nearest, kInfinity);
  std::sort(nearest.begin(), nearest.end());
  return nearest.empty() ? least_m : std::max(least_m, nearest[nearest.size() / 2]);
}

Siting::Siting(const Terrain& terrain, std::span<const Town> towns, double valley_width_m)
    : terrain_(terrain) {
  const Frame& frame = terrain.frame;
  const double sigma = valley_width_m / frame.cell_size;
  surroundings_ =
      Smooth::mean_of(frame, sigma, by_cell([&](Cell c) { return terrain.elevation[c]; }));
  variance_ = Smooth::mean_of(frame, 2 * sigma, [&](Cell first, std::span<float> squares) {
    const float* heights = &terrain.elevation[first];
    const std::vector<float> around = surroundings_.row(first, squares.size());
    for (std::size_t x = 0; x < squares.size(); ++x)
      squares[x] = (heights[x] - around[x]) * (heights[x] - around[x]);
  });
  Path sites;
  for (const Town& town : towns)
    if (const Cell c = frame.cell_at(town.place); terrain.open(c)) sites.push_back(c);
  if (!sites.empty()) spread_towns(sites, town_spacing(towns, frame.cell_size) / frame.cell_size);
  compare_kinds(sites);
}

float Siting::prominence(Cell c) const {
  return prominence_of(terrain_.elevation[c] - surroundings_[c], variance_[c]);
}

Cell Siting::kind_of(Cell c, double slope) const {
  return kind_for(prominence(c), static_cast<float>(slope));
}

double Siting::height_above_towns(Cell c) const {
  if (std::isnan(mean_level_)) return 0;
  return terrain_.elevation[c] - mean_level_ - level_for(levels_[c], density_[c]);
}

Siting::Row Siting::row(Cell first, std::span<const float> slopes) const {
  const std::size_t count = slopes.size();
  const float* heights = &terrain_.elevation[first];
  const std::vector<float> around = surroundings_.row(first, count);
  const std::vector<float> variances = variance_.row(first, count);
  std::vector<int> kinds(count);
  for (std::size_t x = 0; x < count; ++x) {
    const Cell kind = kind_for(prominence_of(heights[x] - around[x], variances[x]), slopes[x]);
    kinds[x] = kind.y * kClasses + kind.x;
  }
  Row row{density_.row(first, count), std::vector<float>(count), levels_.row(first, count)};
  for (std::size_t x = 0; x < count; ++x)
    row.favours[x] = favours_[static_cast<std::size_t>(kinds[x])];
  if (const float mean = mean_level_; !std::isnan(mean))
    for (std::size_t x = 0; x < count; ++x)
      row.heights_above_towns[x] =
          heights[x] - mean - level_for(row.heights_above_towns[x], row.nearness[x]);
  for (float& density : row.nearness) density = 1 - 1 / (density + 1);
  return row;
}

void Siting::spread_towns(const Path& sites, double sigma_cells) {
  const auto count = static_cast<float>(sites.size());
  const auto ground =
      std::ranges::count_if(terrain_.elevation, [](float h) { return !std::isnan(h); });
  mean_level_ = 0;
  std::vector<std::pair<Cell, float>> weights;
  for (const Cell c : sites) {
    mean_level_ += terrain_.elevation[c] / count;
    weights.emplace_back(c, static_cast<float>(ground) / count);
  }
  density_ = Smooth::of(terrain_.frame, sigma_cells, weights);
  for (auto& [c, weight] : weights) weight *= terrain_.elevation[c] - mean_level_;
  levels_ = Smooth::of(terrain_.frame, sigma_cells, weights);
}

/// Compares the towns on each kind of ground with those expected from how much of it lies near
/// towns. A few imagined valley towns decide where there are few real ones.
void Siting::compare_kinds(const Path& sites) {
  constexpr float kImagined = 5;
  constexpr float kDoubt = 0.02F;   // Towns in a class; rarer kinds are taken as ordinary.
  constexpr double kSmoothing = 2;  // Classes.
  constexpr std::size_t kSamples = 100'000;
  Grid<float> found(kClasses, kClasses);
  Grid<float> expected(kClasses, kClasses);
  Grid<float> imagined(kClasses, kClasses);
  const auto kind_at = [&](Cell c) { return kind_of(c, norm(terrain_.gradient(c))); };
  for (const Cell c : sites) ++found[kind_at(c)];
  const Grid<float>& heights = terrain_.elevation;
  for (std::size_t i = 0; i < heights.size(); i += 1 + heights.size() / kSamples) {
    const Cell c = heights.cell(i);
    if (!terrain_.open(c)) continue;
    const auto weight = static_cast<float>(sites.empty() ? 1 : nearness(c));
    const Cell kind = kind_at(c);
    expected[kind] += weight;
    imagined[kind] += weight * std::exp(-prominence(c));
  }
  const auto smoothed = [&](Grid<float> counts, float total) {
    const float sum = std::accumulate(counts.begin(), counts.end(), 0.0F);
    for (float& count : counts) count *= sum > 0 ? total / sum : 0;
    return blur(std::move(counts), kSmoothing);
  };
  const auto count = static_cast<float>(sites.size());
  favours_ = smoothed(found, count);
  imagined = smoothed(imagined, kImagined);
  expected = smoothed(expected, count + kImagined);
  for (std::size_t i = 0; i < favours_.size(); ++i)
    favours_[i] = std::log((favours_[i] + imagined[i] + kDoubt) / (expected[i] + kDoubt));
}

}  // namespace wend
