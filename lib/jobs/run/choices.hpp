#pragma once

#include <wend/wend.hpp>

namespace wend {

// The words for an enum's values, in its order, as files record them and tools take them.

using Words = std::vector<std::string>;

Words words_for(RasterCompression /*any*/);
Words words_for(Neighbours /*any*/);
Words words_for(RoadPreset /*any*/);
Words words_for(ElevationUnit /*any*/);
Words words_for(DecimalMark /*any*/);
Words words_for(Fetched /*any*/);
Words words_for(DemResolution /*any*/);
Words words_for(TownsSource /*any*/);
Words words_for(NetworkMethod /*any*/);
Words words_for(MinorRoads /*any*/);
Words words_for(Trails /*any*/);
Words words_for(TravelCost /*any*/);
Words words_for(PlanningGoal /*any*/);
Words words_for(SlopePricing /*any*/);
Words words_for(NoiseMethod /*any*/);
Words words_for(SynthPreset /*any*/);
Words words_for(SiteRanking /*any*/);

template <class Enum>
std::string word_for(Enum value) {
  return words_for(value).at(static_cast<std::size_t>(value));
}

/// Empty if there is no value.
template <class Enum>
std::string word_for(std::optional<Enum> value) {
  return value ? word_for(*value) : "";
}

}  // namespace wend
