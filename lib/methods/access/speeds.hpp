#pragma once

#include <map>
#include <optional>
#include <string>

#include "cost/pace.hpp"

namespace wend {

/// By class: a code as a number is written, or a name in lower case.
using Speeds = std::map<std::string, Speed>;

/// AccessMod numbers the classes of roads from here, and adds this to those of a road layer.
constexpr float kFirstRoadCode = 1000;

/// Assumed for the ground where there is no cover.
constexpr Speed kUsualWalk{5, Mode::kWalking};

/// Assumed for ESA WorldCover's classes.
const Speeds& world_cover_speeds();

/// Assumed for OpenStreetMap's classes of road, TIGER's and Wend's own.
const Speeds& usual_road_speeds();

/// That of a class of road, or else of the class that it is a kind of, as primary_link is.
std::optional<Speed> road_speed(const Speeds& speeds, const std::string& kind);

}  // namespace wend
