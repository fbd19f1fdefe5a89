#pragma once

#include <array>

#include "recognise/words.hpp"

/// The words by which the rules of roads are recognised: OpenStreetMap's, and those of its exports,
/// of Overture and of TIGER.
namespace wend::words {

/// The fields of a road's class, the likeliest first.
constexpr List kClassKeys = "highway fclass mtfcc class";
/// The keys that bear on a road's rules, also with more after a colon.
constexpr List kRuleKeys =
    "highway fclass mtfcc class subtype route ferry railway area bridge tunnel brunnel structure "
    "layer ford access vehicle motor_vehicle motor_vehi motorcar bicycle foot oneway junction "
    "maxspeed surface "
    "road_surface road_flags smoothness impassable duration status proposed construction abandoned "
    "disused "
    "collapsed destroyed ruins other_tags all_tags waterway barrier type kind";
/// In a layer with one of these, a line with no class is something else.
constexpr List kOtherLineKeys = "waterway railway barrier aerialway man_made";

constexpr List kUnbuilt =
    "proposed planned construction under_construction abandoned disused razed demolished "
    "dismantled "
    "removed collapsed destroyed ruined ruins washed_out";
constexpr List kUnbuiltKeys = "proposed construction abandoned disused collapsed destroyed ruins";
constexpr List kNoRoads =
    "no rail railway transit subway tram light_rail narrow_gauge standard_gauge monorail funicular "
    "aerialway water bus_stop street_lamp rest_area services s2000";
constexpr List kFerries = "ferry l4165";
constexpr List kMotorways = "motorway motorway_link s1100";
constexpr List kOneWayJunctions = "roundabout circular";
constexpr List kStreets = "residential living_street service s1640 s1730 s1780";
constexpr List kRoughClasses = "track s1500";

/// The most specific first.
constexpr List kCarKeys = "motorcar motor_vehicle motor_vehi vehicle access";
constexpr List kBicycleKeys = "bicycle vehicle access";
constexpr List kOpen =
    "yes true designated permissive destination customers official public unknown discouraged "
    "permit "
    "use_sidepath optional_sidepath residents limited";
constexpr List kClosed = "no false private";
constexpr List kOtherUsers =
    "agricultural forestry bus psv taxi foot bicycle horse hgv goods delivery emergency military "
    "motorcycle moped dismount service official_use";
constexpr List kAlong = "yes true 1 t f";
constexpr List kAgainst = "-1 reverse";
constexpr List kBothWays = "no false 0 b n reversible alternating none nan null";

/// On a node, these stop cars unless its tags let them through; the second stop bicycles too.
constexpr List kCarBarriers =
    "bollard block cycle_barrier jersey_barrier chain rope log debris bus_trap motorcycle_barrier "
    "planter tank_trap sump_buster kerb_barrier";
constexpr List kNarrowBarriers =
    "stile horse_stile kissing_gate turnstile full-height_turnstile wall fence";
constexpr List kImpassable = "impassable";

struct SpeedCap {
  List words;
  double kmh;
};
/// Assumed for a vehicle on each surface. The last are all-weather and cap nothing.
constexpr std::array<SpeedCap, 5> kSurfaces{{
    {"mud", 10},
    {"sand grass woodchips snow ice", 20},
    {"dirt earth ground soil clay rock cobblestone unhewn_cobblestone pebblestone grass_paver", 30},
    {"unpaved gravel fine_gravel compacted laterite sett", 40},
    {"paved asphalt concrete paving_stones chipseal metal wood bricks brick tarmac unknown", 1000},
}};
/// Roads of these are lost in the rains.
constexpr List kFairWeather = "mud sand grass dirt earth ground soil clay";
/// Limits that are given as a word, perhaps after a country's code.
constexpr std::array<SpeedCap, 5> kNamedLimits{{
    {"walk living_street", 7},
    {"urban", 50},
    {"rural nsl_single", 90},
    {"motorway nsl_dual trunk national", 110},
    {"none signals variable no unposted implicit unknown nan", 1000},
}};

}  // namespace wend::words
