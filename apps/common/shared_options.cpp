#include "common/shared_options.hpp"

#include "network/parameters.hpp"

namespace wend {

void add_neighbours_option(Tool& tool, std::string& neighbours) {
  tool.choice("neighbours", neighbours,
              {"8", "16", "32", "48", "80", "96", "disc", "disc1", "disc2", "disc3", "disc4",
               "disc5", "disc6", "disc7"},
              "the steps from a cell, as Galin's mask of that size or Real's disc of that radius "
              "(disc is disc5)");
}

void add_travel_options(Tool& tool, TravelOptions& options) {
  tool.choice("cost", options.cost, travel_cost_names(), "what a step costs");
  tool.group("The cost of a step");
  add_neighbours_option(tool, options.neighbours);
  tool.number("k", options.height_weight, "K", "weight of height in weighted-height").range(0, 1e6);
  tool.number("beta", options.beta, "B", "weight of slope in mizdal").range(0, 1e6);
  tool.number("wading-depth", options.wading_depth_m, "M", "deeper water is closed");
}

void add_road_filter_options(Tool& tool, RoadFilter& filter, const std::string& usual) {
  tool.text(Kind::kText, "classes", filter.classes, "A,B",
            "road classes to keep; if not given, " + usual);
  tool.text(Kind::kText, "class-field", filter.class_field, "FIELD",
            "where the class is, if not in highway, fclass or MTFCC");
}

void add_network_options(Tool& tool, NetworkOptions& options) {
  tool.choice("method", options.method, method_names(), "how roads are chosen");
  tool.group("Choosing roads");
  tool.choice("minor", options.tree.minor, {"nearest", "rrt", "none"},
              "how minor towns are joined (rrt is for tree)");
  tool.flag("unpruned", options.tree.unpruned, "tree: keep the random roads that lead to no town");
  add_neighbours_option(tool, options.neighbours);
  tool.seed(options.seed);
  for (const Parameter& parameter : parameters_of(options)) {
    tool.group(fmt::format("Parameters of --method {}", parameter.method));
    tool.number(parameter.name, *parameter.value, parameter.unit, parameter.help)
        .range(parameter.least, parameter.most);
  }
}

void note_idle_travel_options(const Tool& tool, const TravelOptions& options) {
  const std::string when = "with --cost " + options.cost;
  tool.no_effect(options.cost != "weighted-height", "k", when);
  tool.no_effect(options.cost != "mizdal", "beta", when);
  tool.no_effect(options.cost == "road", "wading-depth", when);
}

void note_idle_network_options(const Tool& tool, NetworkOptions options) {
  for (const Parameter& parameter : parameters_of(options))
    if (const std::string why = why_idle(parameter, options); !why.empty())
      tool.no_effect(true, parameter.name, why);
  tool.no_effect(options.chosen_method() != Method::kTree || options.minor() != Minor::kRandomTree,
                 "unpruned", "without --method tree --minor rrt");
  tool.no_effect(options.chosen_method() >= Method::kStraightTree, "neighbours",
                 "with --method " + options.method);
  tool.no_effect(
      options.chosen_method() >= Method::kStraightTree && options.minor() == Minor::kRandomTree,
      "minor", "with --method " + options.method);
}

void add_xy_option(Tool& tool, bool& xy) {
  tool.flag("xy", xy, "points are X,Y in the terrain's CRS, not LON,LAT");
}

}  // namespace wend
