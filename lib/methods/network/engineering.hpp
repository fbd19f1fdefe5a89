#pragma once

#include <map>

#include "alignment/standard.hpp"
#include "network/build.hpp"

namespace wend {

/// What a standard allows a smooth road; a grade that the user gave comes first.
RoadLimits limits_of(const RoadStandard& standard, std::optional<double> max_grade);

/// Gives a network heights and spans, and with `smooth` curves, each road by its own standard.
Network engineered(const Terrain& terrain, std::span<const Town> towns, Network network,
                   const NetworkOptions& options, const RoadStandard& standard,
                   const RoadStandard& lower, bool smooth);

struct Spans {
  std::size_t count = 0;
  double length_m = 0;
};
/// A span counts once, though it is stored as several roads where others cut it.
Spans spans_of(const Network& network, Structure structure);

struct RankedLink {
  double length_m = 0;
  double benefit = 0;
};
/// The links that were added to existing roads, by their rank.
std::map<int, RankedLink> ranked_links(const Network& network);

}  // namespace wend
