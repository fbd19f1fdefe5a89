#pragma once

#include "common/tool.hpp"
#include "cost/travel.hpp"
#include "network/build.hpp"
#include "read/roads.hpp"

namespace wend {

// Groups of options that more than one tool has.

void add_neighbours_option(Tool& tool, std::string& neighbours);
void add_travel_options(Tool& tool, TravelOptions& options);
/// `usual` says which classes are kept if none are given.
void add_road_filter_options(
    Tool& tool, RoadFilter& filter,
    const std::string& usual = "all of a layer, or motorway to tertiary of an OSM file");
void add_network_options(Tool& tool, NetworkOptions& options);
void add_xy_option(Tool& tool, bool& xy);

// These note the options that were given in vain.

void note_idle_travel_options(const Tool& tool, const TravelOptions& options);
void note_idle_network_options(const Tool& tool, NetworkOptions options);

}  // namespace wend
