#include "villages/likelihood.hpp"

#include <limits>
#include <numeric>

#include "grid/filters.hpp"
#include "grid/rescale.hpp"

namespace wend {
namespace {

/// From scripts/fit-sites, in the order of its terms.
constexpr std::array kWeights{-0.011, -0.216, 1.252,  0.548,  0.149,
                              -1.403, 0.063,  -0.120, -0.299, -0.758};
/// The weights were fitted on cells of about this size.
constexpr double kFittedCellM = 75;

/// Means over squares, without the cells that have no value.
class Sums {
 public:
  explicit Sums(const Grid<float>& values)
      : sums_(values.width() + 1, values.height() + 1, Point{}) {
    for (int y = 0; y < values.height(); ++y) {
      Point row;
      for (int x = 0; x < values.width(); ++x) {
        if (const float value = values[Cell{x, y}]; !std::isnan(value)) row = row + Point{value, 1};
        sums_[Cell{x + 1, y + 1}] = sums_[Cell{x + 1, y}] + row;
      }
    }
  }

  double mean(Cell centre, int radius) const {
    const auto corner = [&](int x, int y) {
      return sums_[Cell{std::clamp(centre.x + x, 0, sums_.width() - 1),
                        std::clamp(centre.y + y, 0, sums_.height() - 1)}];
    };
    const Point sum = corner(radius + 1, radius + 1) - corner(-radius, radius + 1) -
                      corner(radius + 1, -radius) + corner(-radius, -radius);
    return sum.x / std::max(1.0, sum.y);
  }

 private:
  Grid<Point> sums_;  ///< Of the values, and of their number.
};

}  // namespace

Likelihood::Likelihood(const Terrain& terrain) {
  const int factor = static_cast<int>(kFittedCellM / terrain.frame.cell_size);
  const Terrain merged = factor > 1 ? merge_cells(terrain, factor) : Terrain();
  const Terrain& coarse = factor > 1 ? merged : terrain;
  frame_ = coarse.frame;
  const Grid<float> slopes = tabulate(frame_, [&](Cell c) {
    return coarse.open(c) ? static_cast<float>(norm(coarse.gradient(c))) : kNoData;
  });
  const Sums slope_sums(slopes);
  const Sums height_sums(coarse.elevation);
  std::vector<float> sorted;
  std::ranges::copy_if(coarse.elevation, std::back_inserter(sorted),
                       [](float z) { return !std::isnan(z); });
  std::ranges::sort(sorted);
  const auto cells = [&](double metres) {
    return std::max(1, static_cast<int>(std::lround(metres / frame_.cell_size)));
  };
  scores_ = tabulate(frame_, [&](Cell c) {
    if (!coarse.open(c)) return std::numeric_limits<float>::lowest();
    const float z = coarse.elevation[c];
    const double rank = static_cast<double>(std::ranges::lower_bound(sorted, z) - sorted.begin()) /
                        static_cast<double>(sorted.size());
    const double rugged = slope_sums.mean(c, cells(2000));
    const auto steep = [](double slope) { return std::log1p(slope / 0.03); };
    const auto above = [&](double metres) {
      return std::tanh((z - height_sums.mean(c, cells(metres))) / (2 + 0.3 * metres * rugged));
    };
    const std::array terms{steep(slopes[c]), steep(slope_sums.mean(c, cells(500))),
                           steep(rugged),    rank,
                           rank * rank,      rank * steep(rugged),
                           above(500),       above(2000),
                           above(6000),      slopes[c] == 0 ? 1.0 : 0.0};
    return static_cast<float>(
        std::inner_product(terms.begin(), terms.end(), kWeights.begin(), 0.0));
  });
}

}  // namespace wend
