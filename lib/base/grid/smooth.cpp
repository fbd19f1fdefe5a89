#include "grid/smooth.hpp"

#include <cmath>
#include <numeric>

#include "core/parallel.hpp"
#include "grid/rows.hpp"

namespace wend {

Smooth::Smooth(const Frame& frame, double sigma_cells) {
  constexpr double kKnotsPerSigma = 2.5;
  block_ = static_cast<int>(std::clamp(sigma_cells / kKnotsPerSigma, 1.0, 1e3));
  sigma_knots_ = sigma_cells / block_;
  knots_ = Grid<float>((frame.width - 1) / block_ + 3, (frame.height - 1) / block_ + 3, 0);
  for (int i = 0; i < std::max(frame.width, frame.height); ++i) {
    const double at = (i + 0.5) / block_ + 0.5;
    between_.push_back({static_cast<int>(at), static_cast<float>(at - std::floor(at))});
  }
}

void Smooth::gather(const Frame& frame, const Rows& rows, Grid<float>* weights) {
  const float fraction = 1 / static_cast<float>(block_ * block_);
  const int width = frame.width;
  parallel_rows(knots_.height() - 2, [&](int row) {
    std::vector<float> values(width);
    std::vector<float> sums(width);
    std::vector<float> counts(width);
    for (int y = row * block_; y < std::min(frame.height, (row + 1) * block_); ++y) {
      rows({0, y}, values);
      for (int x = 0; x < width; ++x) {
        sums[x] += std::isnan(values[x]) ? 0 : values[x];
        counts[x] += std::isnan(values[x]) ? 0.0F : 1.0F;
      }
    }
    const auto spread = [&](const std::vector<float>& columns, float* knot) {
      for (int x = 0; x < width; x += block_)
        *++knot = fraction * std::accumulate(columns.begin() + x,
                                             columns.begin() + std::min(width, x + block_), 0.0F);
    };
    spread(sums, knots_.row(row + 1).data());
    if (weights != nullptr) spread(counts, weights->row(row + 1).data());
  });
}

std::vector<float> Smooth::row(Cell first, std::size_t count) const {
  std::vector<float> values(count);
  if (knots_.empty() || count == 0) return values;
  const Between* columns = &between_[first.x];
  const int first_knot = columns[0].knot;
  const auto [knot_row, down] = between_[first.y];
  const float* above = &knots_[Cell{first_knot, knot_row}];
  const float* below = above + knots_.width();
  std::vector<float> knots(columns[count - 1].knot + 2 - first_knot);
  for (std::size_t i = 0; i < knots.size(); ++i) knots[i] = above[i] + down * (below[i] - above[i]);
  for (std::size_t x = 0; x < count; ++x) {
    const float* left = &knots[columns[x].knot - first_knot];
    values[x] = left[0] + columns[x].t * (left[1] - left[0]);
  }
  return values;
}

Grid<float> Smooth::grid(const Frame& frame) const {
  return tabulate_rows(frame, [this](Cell first, std::span<float> values) {
    std::ranges::copy(row(first, values.size()), values.begin());
  });
}

Smooth Smooth::of(const Frame& frame, double sigma_cells, const std::function<float(Cell)>& value) {
  return of(frame, sigma_cells, by_cell(value));
}

Smooth Smooth::of(const Frame& frame, double sigma_cells, const Rows& rows) {
  Smooth smooth(frame, sigma_cells);
  smooth.gather(frame, rows, nullptr);
  smooth.knots_ = blur(std::move(smooth.knots_), smooth.sigma_knots_);
  return smooth;
}

Smooth Smooth::of(const Frame& frame, double sigma_cells,
                  std::span<const std::pair<Cell, float>> values) {
  Smooth smooth(frame, sigma_cells);
  for (const auto& [c, value] : values) {
    const Between x = smooth.between_[c.x];
    const Between y = smooth.between_[c.y];
    for (const Cell o : {Cell{0, 0}, Cell{1, 0}, Cell{0, 1}, Cell{1, 1}})
      smooth.knots_[Cell{x.knot, y.knot} + o] += value * (o.x == 1 ? x.t : 1 - x.t) *
                                                 (o.y == 1 ? y.t : 1 - y.t) /
                                                 static_cast<float>(smooth.block_ * smooth.block_);
  }
  smooth.knots_ = blur(std::move(smooth.knots_), smooth.sigma_knots_);
  return smooth;
}

Smooth Smooth::mean_of(const Frame& frame, double sigma_cells,
                       const std::function<float(Cell)>& value) {
  return mean_of(frame, sigma_cells, by_cell(value));
}

Smooth Smooth::mean_of(const Frame& frame, double sigma_cells, const Rows& rows) {
  Smooth smooth(frame, sigma_cells);
  Grid<float> weights = smooth.knots_;
  smooth.gather(frame, rows, &weights);
  smooth.knots_ = blur(std::move(smooth.knots_), smooth.sigma_knots_);
  weights = blur(std::move(weights), smooth.sigma_knots_);
  for (std::size_t i = 0; i < weights.size(); ++i) smooth.knots_[i] /= weights[i];
  return smooth;
}

}  // namespace wend
