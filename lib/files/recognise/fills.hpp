// Internal: may change in any release.
#pragma once

#include <string>
#include <vector>

#include "grid/survey.hpp"
#include "io/raster.hpp"

namespace wend {

/// What a raster may hold, in its own unit.
struct Possible {
  double least = -kInfinity;
  double most = kInfinity;
  double gap = 0;  ///< Impossible values are fills if they lie this far from all the others.
};

/// The values that stand for nothing though the file does not say so: those that the source names
/// with `|nodata=`, a data type's limit far from the other values, and a few impossible ones.
/// Takes them out of the survey.
std::vector<float> find_fills(const Raster& raster, Survey& survey, Possible possible);

/// Makes the fills nodata, and multiplies the rest.
void clean(std::span<float> values, const std::vector<float>& fills, double factor);

/// The fills in words, for a summary.
std::string describe_fills(const std::vector<float>& fills);

}  // namespace wend
