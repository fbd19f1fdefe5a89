#include "reach/dem_error.hpp"

#include <array>

#include "core/random.hpp"

namespace wend {

namespace {
constexpr int kKnotsInReach = 6;

/// What the knots along one axis give to a cell. The weights keep the variance at one.
struct KnotWeights {
  int first = 0;
  std::array<float, kKnotsInReach> weights{};
};

std::vector<KnotWeights> knot_weights(int first_cell, int cells, double spacing, double sigma) {
  std::vector<KnotWeights> all(cells);
  for (int i = 0; i < cells; ++i) {
    const double place = (first_cell + i) / spacing;
    KnotWeights& own = all[i];
    own.first = static_cast<int>(std::floor(place)) + 1 - kKnotsInReach / 2;
    double squares = 0;
    for (int k = 0; k < kKnotsInReach; ++k) {
      const double away = (own.first + k - place) * spacing / sigma;
      squares += std::pow(own.weights.at(k) = static_cast<float>(std::exp(-away * away / 2)), 2);
    }
    for (float& weight : own.weights) weight /= static_cast<float>(std::sqrt(squares));
  }
  return all;
}
}  // namespace

Grid<float> draw_error(const DemError& error, const Frame& part, Cell corner, std::uint64_t seed) {
  const double sigma = error.length_m / 2 / part.cell_size;
  const double spacing = std::max(sigma, 1.0);  // Of the knots of white noise, in cells.
  const auto across = knot_weights(corner.x, part.width, spacing, sigma);
  const auto down = knot_weights(corner.y, part.height, spacing, sigma);
  const Cell first{across.front().first, down.front().first};
  const double widest = std::sqrt(3) * error.rms_m;
  Grid<float> rows(part.width, down.back().first + kKnotsInReach - first.y, 0);
  std::vector<float> knots(across.back().first + kKnotsInReach - first.x);
  for (int y = 0; y < rows.height(); ++y) {
    for (int x = 0; x < std::ssize(knots); ++x)
      knots[x] =
          static_cast<float>(Random(seed, first.x + x, first.y + y).uniform(-widest, widest));
    for (int x = 0; x < part.width; ++x)
      for (int k = 0; k < kKnotsInReach; ++k)
        rows[Cell{x, y}] += across[x].weights[k] * knots[across[x].first - first.x + k];
  }
  Grid<float> errors = part.grid(0.0F);
  for (int y = 0; y < part.height; ++y)
    for (int k = 0; k < kKnotsInReach; ++k)
      std::ranges::transform(
          errors.row(y), rows.row(down[y].first - first.y + k), errors.row(y).begin(),
          [weight = down[y].weights[k]](float sum, float value) { return sum + weight * value; });
  return errors;
}

}  // namespace wend
