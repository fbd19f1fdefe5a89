// Internal: may change in any release.
#pragma once

#include <string>

#include "grid/frame.hpp"

namespace wend {

/// A raster that says where ways are, by higher values.
struct Prediction {
  Frame frame;
  std::string band;
  Grid<float> values;
};

/// The band of that name or number, or else the one that a map would show. It comes on the given
/// grid, or else on its own if that is metric.
Prediction read_prediction(const std::string& path, const std::string& band,
                           const std::optional<Frame>& grid);

}  // namespace wend
