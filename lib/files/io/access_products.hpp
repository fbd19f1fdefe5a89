// Internal: may change in any release.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "access/coverage.hpp"
#include "geometry/layer.hpp"

namespace wend {

// The layers and tables of an analysis of access; docs/formats.md describes them.

/// `share_within` is at `main_limit`; `near_road` is empty unless `has_roads`.
Layer zones_layer(std::span<const Zone> zones, std::span<const Coverage> coverages,
                  std::span<const double> limits, std::size_t main_limit, bool has_roads);

/// A layer's fields, without its geometry.
std::string csv_of(const Layer& layer);

}  // namespace wend
