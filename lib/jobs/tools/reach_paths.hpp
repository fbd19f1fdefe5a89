#pragma once

#include "read/locations.hpp"
#include "search/search.hpp"
#include "tools/requests.hpp"

namespace wend {

/// Gives each destination the path from its nearest source, and writes those if they are asked for.
Summary paths_to_destinations(const ReachRequest& request, const Search& search, const Frame& frame,
                              std::span<const Location> sources,
                              std::span<const Location> destinations);

/// Writes the matrix, and the paths of its pairs if they are asked for.
Summary paths_between_pairs(const ReachRequest& request, const Surface& surface, const Frame& frame,
                            std::span<const Location> sources,
                            std::span<const Location> destinations);

}  // namespace wend
