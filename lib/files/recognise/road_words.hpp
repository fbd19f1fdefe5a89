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
    "maxspeed surface road_surface road_flags smoothness impassable duration status proposed "
    "construction abandoned disused collapsed destroyed ruins other_tags all_tags waterway barrier "
    "type kind tracktype seasonal dry_weather_only winter_road ice_road maxwidth maxheight";
/// Numbers that describe a road, and are not its price.
constexpr List kOfARoad =
    "lanes width speed km m aadt traffic priority score grade slope flow zlev";

using Ends = std::pair<const char*, const char*>;
/// The fields that name a line's first and last node, and those that give their levels.
constexpr std::array<Ends, 12> kNodeFields{{{"startnode", "endnode"},
                                            {"start_node", "end_node"},
                                            {"from_node", "to_node"},
                                            {"fromnode", "tonode"},
                                            {"fnode_", "tnode_"},
                                            {"fnode", "tnode"},
                                            {"f_node", "t_node"},
                                            {"f_jnctid", "t_jnctid"},
                                            {"ref_in_id", "nref_in_id"},
                                            {"nodeidfrom", "nodeidto"},
                                            {"source", "target"},
                                            {"u", "v"}}};
constexpr std::array<Ends, 10> kLevelFields{{{"f_zlev", "t_zlev"},
                                             {"f_zlevel", "t_zlevel"},
                                             {"from_zlev", "to_zlev"},
                                             {"zlev_f", "zlev_t"},
                                             {"f_elev", "t_elev"},
                                             {"from_level", "to_level"},
                                             {"fromzlevel", "tozlevel"},
                                             {"ref_zlevel", "nref_zlevel"},
                                             {"startgradeseparation", "endgradeseparation"},
                                             {"startgrade", "endgradese"}}};

/// In a layer with one of these, a line with no class is something else.
constexpr List kOtherLineKeys = "waterway railway barrier aerialway man_made";

constexpr List kUnbuilt =
    "proposed planned construction under_construction abandoned disused razed demolished "
    "dismantled removed collapsed destroyed ruined ruins washed_out";
constexpr List kUnbuiltKeys = "proposed construction abandoned disused collapsed destroyed ruins";
constexpr List kNoRoads =
    "no rail railway transit subway tram light_rail narrow_gauge standard_gauge monorail funicular "
    "aerialway water bus_stop street_lamp rest_area services s2000";
constexpr List kFerries = "ferry l4165";
constexpr List kMotorways = "motorway motorway_link s1100";
constexpr List kOneWayJunctions = "roundabout circular";
constexpr List kStreets = "residential living_street service s1640 s1730 s1780";
/// In the name of a class that is no road, and the US census's codes for such.
constexpr List kTracksAndPaths =
    "track tracks path paths footpath footpaths footway trail trails pedestrian cycleway bridleway "
    "sentier ferry";
constexpr List kCensusTracks = "s1500 l4165";
/// In the name of a class, whoever's it is.
constexpr List kNotAllSeason =
    "track tracks path paths footpath footpaths footway trail trails foot walking pedestrian cycle "
    "cycleway bridleway seasonal dry earth dirt piste sentier ferry";
constexpr List kSeasonalKeys = "seasonal dry_weather_only winter_road ice_road";
constexpr List kSeasons =
    "jan feb mar apr may jun jul aug sep oct nov dec winter spring summer autumn season snow wet "
    "flood";

/// The most specific first.
constexpr List kCarKeys = "motorcar motor_vehicle motor_vehi vehicle access";
constexpr List kBicycleKeys = "bicycle vehicle access";
constexpr List kOpen =
    "yes true designated permissive destination customers official public unknown discouraged "
    "permit use_sidepath optional_sidepath residents limited";
constexpr List kClosed = "no false private";
constexpr List kOtherUsers =
    "agricultural forestry bus psv taxi foot bicycle horse hgv goods delivery emergency military "
    "motorcycle moped dismount service official_use";
constexpr List kAlong = "yes true 1 t f";
constexpr List kAgainst = "-1 reverse";
constexpr List kBothWays = "no false 0 b n alternating none nan null";

/// On a node, any barrier but these stops cars, unless its tags let them through.
constexpr List kOpenBarriers =
    "no cattle_grid border_control toll_booth sally_port gate lift_gate swing_gate sliding_gate "
    "bump_gate hampshire_gate "
    "entrance height_restrictor arch kerb coupure checkpoint";
/// These stop bicycles too.
constexpr List kNarrowBarriers =
    "retaining_wall city_wall stile horse_stile kissing_gate turnstile full-height_turnstile wall "
    "fence ditch hedge "
    "guard_rail";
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
/// As OSRM's profile for cars has them.
constexpr std::array<SpeedCap, 6> kSmoothnesses{{{"very_horrible", 5},
                                                 {"horrible", 10},
                                                 {"very_bad", 20},
                                                 {"bad", 40},
                                                 {"intermediate", 80},
                                                 {"good excellent impassable", 1000}}};
constexpr std::array<SpeedCap, 5> kTrackTypes{
    {{"grade5", 20}, {"grade4", 25}, {"grade3", 30}, {"grade2", 40}, {"grade1", 60}}};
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
