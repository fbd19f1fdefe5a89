#include "grid/smooth.hpp"

#include <cmath>

#include "core/parallel.hpp"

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

void Smooth::gather(const Frame& frame, const std::function<float(Cell)>& value,
                    Grid<float>* weights) {
  const float fraction = 1 / static_cast<float>(block_ * block_);
  parallel_rows(knots_.height() - 2, [&](int row) {
    for (int y = row * block_; y < std::min(frame.height, (row + 1) * block_); ++y)
      for (Cell knot{1, row + 1}, c{0, y}; c.x < frame.width; ++knot.x)
        for (; c.x < std::min(frame.width, knot.x * block_); ++c.x)
          if (const float own = value(c); !std::isnan(own)) {
            knots_[knot] += fraction * own;
            if (weights != nullptr) (*weights)[knot] += fraction;
          }
  });
}

Smooth Smooth::of(const Frame& frame, double sigma_cells, const std::function<float(Cell)>& value) {
  Smooth smooth(frame, sigma_cells);
  smooth.gather(frame, value, nullptr);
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
  Smooth smooth(frame, sigma_cells);
  Grid<float> weights = smooth.knots_;
  smooth.gather(frame, value, &weights);
  smooth.knots_ = blur(std::move(smooth.knots_), smooth.sigma_knots_);
  weights = blur(std::move(weights), smooth.sigma_knots_);
  for (std::size_t i = 0; i < weights.size(); ++i) smooth.knots_[i] /= weights[i];
  return smooth;
}

}  // namespace wend
