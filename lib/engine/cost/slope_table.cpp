#include "cost/slope_table.hpp"

#include "core/preconditions.hpp"
#include "geometry/measure.hpp"

namespace wend {

namespace {
struct OwnedTable : SlopeTable {
  std::vector<float> owned;
};

/// The steps are round numbers, so that a row at a round grade is met exactly.
std::shared_ptr<SlopeTable> sampled(const std::function<double(double)>& cost, double least,
                                    double most) {
  constexpr double kMostSteps = 20'000;
  double step = 1e-4;
  for (int i = 0; (most - least) / step > kMostSteps; ++i) step *= i % 3 == 1 ? 2.5 : 2;
  const double first = std::floor(least / step);
  const int steps = std::max(1, static_cast<int>(std::ceil(most / step) - first));
  const auto table = std::make_shared<OwnedTable>();
  for (int i = 0; i <= steps; ++i)
    table->owned.push_back(static_cast<float>(cost((first + i) * step)));
  constexpr float kOpen = std::numeric_limits<float>::max();
  static_cast<SlopeTable&>(*table) = {table->owned.data(),
                                      static_cast<float>(steps),
                                      static_cast<float>(first * step),
                                      static_cast<float>(1 / step),
                                      -kOpen,
                                      kOpen};
  return table;
}

double polynomial(std::initializer_list<double> highest_first, double x) {
  double sum = 0;
  for (const double coefficient : highest_first) sum = sum * x + coefficient;
  return sum;
}
}  // namespace

SlopeCost table_of_function(const std::function<double(double)>& cost) {
  constexpr double kCliff = 4;
  return {sampled(cost, -kCliff, kCliff)};
}

SlopeCost table_of_rows(const Line& rows) {
  require(rows.size() > 1 &&
              std::ranges::adjacent_find(rows, std::greater_equal(), &Point::x) == rows.end() &&
              std::ranges::all_of(
                  rows, [](Point row) { return row.y >= 0 && std::isfinite(row.x + row.y); }),
          "a table of costs needs two rows or more, with rising grades and no negative cost");
  // A slope that is at a limit must not be closed by the rounding of its heights.
  constexpr double kSlack = 1e-5;
  const double least = rows.front().x / 100;
  const double most = rows.back().x / 100;
  const auto table =
      sampled([&](double slope) { return value_at(rows, 100 * slope); }, least, most);
  table->least_slope = static_cast<float>(least - kSlack);
  table->most_slope = static_cast<float>(most + kSlack);
  return {table};
}

double herzog_cost(double slope) {
  return polynomial({1337.8, 278.19, -517.39, -78.199, 93.419, 19.825, 1.64}, slope);
}

double llobera_cost(double slope) {
  return polynomial({14.93, -21.43, 42.37, 17.37, 2.635}, slope);
}

}  // namespace wend
