#pragma once

#include "map/canvas.hpp"

namespace wend {

/// A pair of axes on a canvas, with round numbers along them.
class Chart {
 public:
  /// `area` is in pixels, and leaves room for the numbers and titles around it.
  Chart(Canvas& canvas, const Box& area, const Box& data, const std::string& x_title,
        const std::string& y_title);

  Point place(Point value) const;
  Line place(Line values) const;

 private:
  Box area_;
  Box data_;
};

/// A picture of the benefit so far against the money so far, with a numbered point for each step.
std::string draw_benefit_curve(const Line& steps, const std::string& benefit, double budget,
                               bool assumed_prices);

}  // namespace wend
