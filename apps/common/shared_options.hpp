// Groups of options that more than one tool has.
#pragma once

#include "common/tool.hpp"

namespace wend {

/// `usual` says which classes of road are kept if none are given.
void add_class_options(
    Tool& tool, std::string& classes, std::string& class_field,
    const std::string& usual = "all of a layer, or motorway to tertiary of an OSM file");
void add_height_range_option(Tool& tool, std::string& range);
void add_xy_option(Tool& tool, bool& xy);
void add_step_options(Tool& tool, StepPricing& step);
void add_model_options(Tool& tool, NetworkModel& model);
void add_road_kind_options(Tool& tool, RoadKind& road);
void add_travel_options(Tool& tool, TravelRules& travel);
void add_land_options(Tool& tool, MadeLand& land);

}  // namespace wend
