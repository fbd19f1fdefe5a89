#pragma once

#include <string>

#include "geometry/shapes.hpp"

namespace wend {

/// Galin's transfer function: a piecewise-linear cost of some quantity, closed beyond its last
/// knot.
class Transfer {
 public:
  /// From text such as "0:0,4:0.5,8:3": each knot is a value and its cost, values rising from zero.
  explicit Transfer(const std::string& knots);

  double threshold() const { return knots_.back().x; }

  /// Infinite beyond the threshold.
  double operator()(double value) const { return value > threshold() ? kInfinity : capped(value); }

  /// The last knot's cost beyond the threshold.
  double capped(double value) const {
    for (std::size_t i = 1; i < knots_.size(); ++i)
      if (value < knots_[i].x) return knots_[i - 1].y + (value - knots_[i - 1].x) * rates_[i - 1];
    return knots_.back().y;
  }

  double least() const { return std::ranges::min(knots_, {}, &Point::y).y; }

  /// These costs up to another threshold: cut short, or carried on along the last piece.
  Transfer closed_at(double threshold) const;

 private:
  void find_rates();

  Line knots_;
  std::vector<double> rates_;
};

}  // namespace wend
