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

/// Several on one grid, which does not depend on their order: the finest of theirs, where all have
/// cells. `band` is read of those that have it, and it is an error if none does.
std::vector<Prediction> read_predictions(const std::vector<std::string>& paths,
                                         const std::string& band);

}  // namespace wend
