// Internal: may change in any release.
#pragma once

#include "read/places.hpp"

namespace wend {

/// Gives places the people of their nearest namesakes in `options.join`, each row once. Returns
/// false, and changes nothing, unless that is a table with degrees in which some place is found.
bool join_gazetteer(std::vector<Place>& places, const Window& window, const PlaceOptions& options,
                    Tally& tally);

}  // namespace wend
