// Internal: may change in any release.
#pragma once

#include <string>
#include <vector>

#include "geometry/shapes.hpp"
#include "style/style.hpp"

namespace wend {

struct Series {
  std::string label;
  Colour colour;
  Line points;  ///< With y a share, from 0 to 1.
};

/// An SVG element with the curves over an axis from zero.
std::string plot_shares(const std::vector<Series>& curves, const std::string& x_title);

}  // namespace wend
