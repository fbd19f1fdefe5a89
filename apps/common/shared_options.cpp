#include "common/shared_options.hpp"

#include "tools/network_model.hpp"

namespace wend {

void add_class_options(Tool& tool, std::string& classes, std::string& class_field,
                       const std::string& usual) {
  tool.option(classes, "A,B", "road classes to keep; if not given, " + usual);
  tool.option(class_field, "FIELD", "where the class is, if not in highway, fclass or MTFCC");
}

void add_height_range_option(Tool& tool, std::string& range) {
  tool.option(range, "LOW,HIGH",
              "the metres that black and white stand for in a .png, .r16 or .raw height map");
}

void add_xy_option(Tool& tool, bool& xy) {
  tool.option(xy, "points are X,Y in the terrain's CRS, not LON,LAT");
}

constexpr const char* kNeighboursHelp =
    "the steps from a cell, as Galin's mask of that size or Real's disc of that radius (disc is "
    "disc5)";

void add_step_options(Tool& tool, StepPricing& step) {
  tool.option(step.cost_table, "FILE",
              "a cost of your own: the columns grade, in percent, and cost of a metre");
  tool.group("The cost of a step");
  tool.option(step.neighbours, kNeighboursHelp);
  tool.option(step.k, "K", "weight of height in weighted-height");
  tool.option(step.beta, "B", "weight of slope in mizdal");
  tool.option(step.critical_slope_percent, "PERCENT", "the grade that doubles the cost in wheeled");
  tool.option(step.wading_depth_m, "M", "deeper water is closed");
}

void add_model_options(Tool& tool, NetworkModel& model) {
  tool.option(model.method, "how roads are chosen");
  tool.option(model.trails,
              "which links are trails: those that do not pay for a road, none or all");
  tool.option(model.hamlets,
              "give each cluster of houses in the settlement band a lane or a trail");
  tool.group("Choosing roads");
  tool.option(model.minor, "how minor towns are joined (rrt is for tree)");
  tool.option(model.unpruned, "tree: keep the random roads that lead to no town");
  tool.option(model.neighbours, kNeighboursHelp);
  tool.seed(model.seed);
  NetworkOptions fitted;
  for (const Parameter& parameter : parameters_of(fitted)) {
    tool.group(fmt::format("Parameters of --method {}", parameter.method));
    tool.option(model.parameters.at(name_in_request(parameter)), parameter.unit, parameter.help);
  }
}

void add_road_kind_options(Tool& tool, RoadKind& road) {
  tool.option(road.preset, "the kind of road");
  tool.option(road.bridges, "allow bridges over valleys and wide water; rivers always get one");
  tool.option(road.tunnels, "allow tunnels");
  tool.group("Bridges and tunnels");
  tool.option(road.min_span_m, "M", "a bridge or tunnel is longer than this");
  tool.option(road.max_span_m, "M",
              "and shorter than this; if not given, spans of up to 300 m or six cells are sought, "
              "and 4 km for a highway");
  tool.option(road.bridge_height_m, "M", "a higher embankment is a bridge");
  tool.option(road.tunnel_depth_m, "M", "a deeper cutting is a tunnel");
}

void add_travel_options(Tool& tool, TravelRules& travel) {
  tool.option(travel.cover, "FILE", "a raster of classes of ground; all is walked if not given");
  tool.option(travel.speeds, "FILE",
              "a table of class, speed and mode; built in for WorldCover and OSM");
  tool.option(
      travel.closed, "FILE",
      "shut what lies under these areas, lines or water depths, and the road at each point");
  tool.option(travel.kinds, "A,B",
              "take only these facilities, such as hospital,clinic from an OSM file");
  tool.group("Travel");
  tool.option(travel.wait_minutes, "MINUTES", "to leave one vehicle and find another");
  tool.option(travel.vehicle_share_percent, "PERCENT", "of the people can ride, and the rest walk");
  tool.option(travel.closing_depth_m, "M", "deeper water in a raster of --closed shuts the way");
  tool.option(travel.neighbours, kNeighboursHelp);
  tool.option(travel.open_corners, "let a step pass between two closed cells, as AccessMod does");
  tool.option(travel.wading_depth_m, "M", "deeper water is closed");
  add_class_options(tool, travel.classes, travel.class_field, "all");
  add_xy_option(tool, travel.xy);
  tool.group();
}

void add_land_options(Tool& tool, MadeLand& land) {
  tool.option(land.relief_m, "M", "made terrain: about its range of heights");
  tool.option(land.wavelength_m, "M", "fbm: the size of the largest hills");
  tool.option(land.octaves, "N", "fbm: levels of detail");
  tool.option(land.sea_level_m, "M", "made terrain: lower ground is under water");
  tool.seed(land.seed);
}

}  // namespace wend
