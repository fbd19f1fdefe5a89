#pragma once

#include <span>
#include <vector>

#include "core/parallel.hpp"
#include "grid/frame.hpp"
#include "search/search.hpp"

namespace wend {

/// The quickest way from one place to another.
struct Trip {
  float minutes = kUnreached;
  float km = 0;
  Path path{};  ///< Only on request.
};

/// The trip from each origin to each destination, origin by origin. A place is any set of cells.
/// There is one search for each place of the shorter list, which stops at the last of the other.
/// The surface is turned round for a while, so nothing else may be searching it.
std::vector<Trip> trips_between(Surface& surface, std::span<const Path> origins,
                                std::span<const Path> destinations, bool with_paths,
                                const Team& team);

}  // namespace wend
