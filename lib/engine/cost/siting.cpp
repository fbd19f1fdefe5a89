#include "cost/siting.hpp"

#include <numeric>

#include "geometry/geos.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
constexpr float kMostProminence = 2;
constexpr int kClasses = 41;
constexpr double kClassesPerUnit = 6;  // Of prominence, and of the logarithm of steepness.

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
  surroundings_ = Smooth::mean_of(frame, sigma, [&](Cell c) { return terrain.elevation[c]; });
  variance_ = Smooth::mean_of(frame, 2 * sigma, [&](Cell c) {
    if (std::isnan(terrain.elevation[c])) return kNoData;
    const float above = terrain.elevation[c] - surroundings_[c];
    return above * above;
  });
  Path sites;
  for (const Town& town : towns)
    if (const Cell c = frame.cell_at(town.place); terrain.open(c)) sites.push_back(c);
  if (!sites.empty()) spread_towns(sites, town_spacing(towns, frame.cell_size) / frame.cell_size);
  compare_kinds(sites);
}

float Siting::prominence(Cell c) const {
  constexpr float kFlatM = 12.5;  // Less relief than this makes no valley.
  return std::clamp(
      (terrain_.elevation[c] - surroundings_[c]) / std::sqrt(variance_[c] + kFlatM * kFlatM),
      -kMostProminence, kMostProminence);
}

Cell Siting::kind_of(Cell c, double slope) const {
  constexpr float kLevel = 0.005F;  // Gentler slopes than this are all alike.
  const auto class_of = [](float value) {
    return value > 0 ? static_cast<int>(std::min(4.5 + kClassesPerUnit * value, kClasses - 1.0))
                     : 4;
  };
  return {class_of(prominence(c) + kMostProminence),
          class_of(std::log(1 + static_cast<float>(slope) / kLevel))};
}

double Siting::height_above_towns(Cell c) const {
  constexpr float kFar = 0.02F;  // Below this density, the level tends to that of all the towns.
  if (std::isnan(mean_level_)) return 0;
  return terrain_.elevation[c] - mean_level_ - levels_[c] / (density_[c] + kFar);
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
