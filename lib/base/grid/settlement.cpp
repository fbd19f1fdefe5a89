#include "grid/settlement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/fitted.hpp"
#include "grid/filters.hpp"
#include "grid/sparse_grid.hpp"

namespace wend {

namespace {
/// A blur's peak, times this area, is the whole of a small settlement.
double people_at_peak(float percent, double sigma_m) {
  return percent / 100 * 2 * std::numbers::pi * sigma_m * sigma_m / kBuiltM2PerPerson;
}
}  // namespace

void remove_background(Grid<float>& built, const Terrain& terrain) {
  constexpr std::size_t kSamples = 10'000;
  constexpr float kClear = 2;  // Times the lower quartile.
  std::vector<float> sample;
  for (std::size_t i = 0; i < built.size(); i += 1 + built.size() / kSamples)
    if (terrain.dry(built.cell(i))) sample.push_back(terrain.settlement[i]);
  if (sample.empty()) return;
  std::ranges::sort(sample);
  const float background = kClear * sample[sample.size() / 4];
  for (float& percent : built) percent = std::max(0.0F, percent - background);
}

Settlements::Settlements(const Terrain& terrain) : terrain_(terrain) {
  static const double kWidthM = fitted("settlement.width-m", 300);
  sigma_m_ = std::max(kWidthM, terrain.frame.cell_size);
  if (!terrain.settlement.empty()) {
    built_ = blur(terrain.settlement, sigma_m_ / terrain.frame.cell_size);
    remove_background(built_, terrain);
  }
}

double Settlements::people_around(Cell c) const {
  return people_at_peak(built_.get(c, 0), sigma_m_);
}

std::vector<Town> Settlements::unlisted(std::span<const Town> towns) const {
  static const double kApartM = fitted("settlement.apart-m", 850);
  static const double kLeastPeople = fitted("settlement.least-people", 120);
  // In empty country, any house may be the sign of a road.
  static const double kFewestPeople = fitted("settlement.fewest-people", 2);
  static const double kLonelyM = fitted("settlement.lonely-m", 6000);

  static const double kCityPercent = fitted("settlement.city-percent", 11);
  static const double kCityApartM = fitted("settlement.city-apart-m", 730);
  static const double kOutskirts =
      fitted("settlement.outskirts", 1.3);  // Those further out use a settlement's roads too.
  const Frame& frame = terrain_.frame;
  struct Site {
    float emptiness;  ///< The negative of its percentage, so that the densest sorts first.
    Cell cell;
    auto operator<=>(const Site&) const = default;
  };
  LargeVector<Site> sites;
  built_.for_each_cell([&](Cell c) {
    bool fit = people_around(c) >= kFewestPeople && terrain_.dry(c);
    if (fit && built_[c] < kCityPercent)
      for_each_offset(
          1, [&](Cell o) { fit = fit && (!terrain_.dry(c + o) || built_[c + o] <= built_[c]); });
    if (fit) sites.push_back({-built_[c], c});
  });
  std::sort(sites.begin(), sites.end());

  SparseGrid<std::uint8_t> taken(frame.width, frame.height, 0);
  for (const Town& town : towns)
    if (const Cell c = frame.cell_at(town.place); built_.contains(c)) taken.at(c) = 1;
  std::vector<Town> found;
  for (const auto& [emptiness, c] : sites) {
    const double people = people_at_peak(-emptiness, sigma_m_);
    const double apart_m = -emptiness >= kCityPercent ? kCityApartM
                           : people >= kLeastPeople   ? kApartM
                                                      : kLonelyM;
    const int radius = static_cast<int>(std::max(4.0, apart_m / frame.cell_size));
    bool free = true;
    for (Cell o{0, -radius}; free && o.y <= radius; ++o.y)
      for (o.x = -radius; free && o.x <= radius; ++o.x)
        free = taken[c + o] == 0 || squared(o) > radius * radius;
    if (!free) continue;
    taken.at(c) = 1;
    found.push_back(
        {fmt::format("Settlement {}", found.size() + 1), frame.centre(c), kOutskirts * people});
  }
  return found;
}

}  // namespace wend
