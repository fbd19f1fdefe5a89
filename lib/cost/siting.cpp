#include "cost/siting.hpp"

#include <numeric>

#include "geometry/geos.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
constexpr float kMostProminence = 2;
constexpr int kClasses = 41;
constexpr double kClassesPerUnit = 6;  // Of prominence, and of the logarithm of steepness.

/// Height above the surroundings, in units of the relief there: about -1 in a valley, 1 on a ridge.
Grid<float> prominence(const Terrain& terrain, double width_m) {
  constexpr float kFlatM = 12.5;  // Less relief than this makes no valley.
  const double sigma = width_m / terrain.frame.cell_size;
  Grid<float> above = local_mean(terrain.elevation, sigma);
  for (std::size_t i = 0; i < above.size(); ++i) above[i] = terrain.elevation[i] - above[i];
  const Grid<float> variance =
      local_mean(tabulate(terrain.frame, [&](Cell c) { return above[c] * above[c]; }), 2 * sigma);
  for (std::size_t i = 0; i < above.size(); ++i)
    above[i] = std::clamp(above[i] / std::sqrt(variance[i] + kFlatM * kFlatM), -kMostProminence,
                          kMostProminence);
  return above;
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
    : terrain_(terrain),
      prominence_(prominence(terrain, valley_width_m)),
      density_(terrain.frame.grid(0.0F)) {
  const Frame& frame = terrain.frame;
  Path sites;
  for (const Town& town : towns)
    if (const Cell c = frame.cell_at(town.place); terrain.open(c)) sites.push_back(c);
  if (!sites.empty()) spread_towns(sites, town_spacing(towns, frame.cell_size) / frame.cell_size);
  compare_kinds(sites);
}

Cell Siting::kind_of(Cell c) const {
  constexpr double kLevel = 0.005;  // Gentler slopes than this are all alike.
  const auto class_of = [](double value) {
    return static_cast<int>(std::fmin(std::fmax(4.5 + kClassesPerUnit * value, 0), kClasses - 1));
  };
  return {class_of(prominence_[c] + kMostProminence),
          class_of(std::log(1 + norm(terrain_.gradient(c)) / kLevel))};
}

void Siting::spread_towns(const Path& sites, double sigma_cells) {
  constexpr float kFar = 0.02F;  // Below this density, the level tends to that of all the towns.
  const auto count = static_cast<float>(sites.size());
  const auto ground =
      std::ranges::count_if(terrain_.elevation, [](float h) { return !std::isnan(h); });
  const float weight = static_cast<float>(ground) / count;
  float mean = 0;
  for (const Cell c : sites) mean += terrain_.elevation[c] / count;
  levels_ = terrain_.frame.grid(0.0F);
  for (const Cell c : sites) {
    density_[c] += weight;
    levels_[c] += weight * (terrain_.elevation[c] - mean);
  }
  density_ = blur(std::move(density_), sigma_cells);
  levels_ = blur(std::move(levels_), sigma_cells);
  for (std::size_t i = 0; i < levels_.size(); ++i)
    levels_[i] = mean + levels_[i] / (density_[i] + kFar);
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
  for (const Cell c : sites) ++found[kind_of(c)];
  for (std::size_t i = 0; i < density_.size(); i += 1 + density_.size() / kSamples) {
    const Cell c = density_.cell(i);
    if (!terrain_.open(c)) continue;
    const auto weight = static_cast<float>(sites.empty() ? 1 : nearness(c));
    const Cell kind = kind_of(c);
    expected[kind] += weight;
    imagined[kind] += weight * std::exp(-prominence_[c]);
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
