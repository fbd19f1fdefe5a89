#pragma once

#include "fetch/providers.hpp"

namespace wend {

struct FetchedRaster {
  Frame frame;
  Grid<float> values;
};

/// The path of a raster in the cache; nothing if the provider has no such tile.
std::optional<std::string> fetch_tile(const std::string& url, const std::string& extension,
                                      const Providers& providers);

/// ESA WorldCover's classes of 2021, each cell with the commonest. The tiles have 12,000 to a
/// degree.
FetchedRaster fetch_cover(const Box& box, int cells_a_degree, const Providers& providers);

/// GHS-POP's people of 2025, on their own cells, so that none is resampled.
FetchedRaster fetch_people(const Box& box, const Providers& providers);

}  // namespace wend
