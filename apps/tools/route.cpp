#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool route_tool() {
  Tool tool({"route", "Engineers one road, with curves, bridges and tunnels",
             "wend route terrain.tif --from 1.521,42.507 --to 1.733,42.542 --bridges --tunnels -o "
             "route.gpkg"});
  RouteRequest& request = tool.calls(design_route);
  tool.terrain(request.terrain);
  tool.option(request.from, "POINT", "the start; also a file of points, lines or polygons");
  tool.option(request.to, "POINT", "the end; also such a file");
  tool.option(request.via, "POINT", "a point on the way");
  tool.option(request.pairs, "FILE",
              "instead, a line layer: one route through each line's vertices");
  tool.option(request.towns, "FILE", "places whose names may stand for points");
  add_xy_option(tool, request.xy);
  tool.option(request.output, "route.gpkg",
              "the road's pieces; or LandXML (.xml), .dxf, .kml or .gpx");
  tool.option(request.prices, "FILE", "a table of item and price; assumed ones if not given");
  tool.option(request.buildings, "FILE",
              "footprints or an OSM file; the road goes round them or pays for them");
  tool.option(request.roads, "FILE", "existing roads, which it may upgrade");
  tool.option(request.water, "FILE",
              "the true lines of streams and rivers; those of an OSM file above if not given");
  tool.option(request.alternatives, "N", "find up to this many routes that really differ");
  tool.group("More outputs");
  tool.option(request.name, "TEXT", "of the road, in its files");
  tool.option(request.section, "FILE.png", "a picture of the long section");
  tool.option(request.csv, "FILE.csv", "a table by chainage");
  tool.group();
  add_road_kind_options(tool, request.road);
  tool.group();
  tool.option(request.rules.width_m, "M", "of the road; the preset's if not given");
  tool.option(request.rules.max_grade_percent, "PERCENT",
              "steepest grade; the preset's if not given");
  tool.option(request.rules.min_radius_m, "M",
              "tightest curve; the preset's if not given, and 0 leaves turns free");
  tool.option(request.rules.min_k, "M",
              "least length of a vertical curve for each percent of change in grade; the preset's "
              "if not given");
  tool.option(request.rules.max_cut_m, "M", "deepest cutting; the preset's if not given");
  tool.option(request.rules.max_fill_m, "M", "highest fill; the preset's if not given");
  tool.group("Costs");
  tool.option(request.rules.cost, "how slope is priced; mizdal has no limits but those given");
  tool.option(request.rules.beta, "B", "weight of slope in mizdal");
  const auto curve = [&](std::string& field, const char* quantity) {
    tool.option(field, "V:COST,...",
                fmt::format("extra cost of a metre by {}; closed beyond the last knot", quantity));
  };
  curve(request.rules.slope_curve, "grade in percent");
  curve(request.rules.water_curve, "depth of water");
  curve(request.rules.vegetation_curve, "density of vegetation");
  curve(request.rules.curvature_curve, "1 / radius");
  curve(request.rules.bridge_curve, "a bridge's height");
  curve(request.rules.tunnel_curve, "a tunnel's depth");
  curve(request.rules.span_water_curve, "depth of water at a bridge or tunnel");
  tool.group("Speed against exactness");
  tool.option(request.neighbours, "directions from a cell: Galin's masks for k = 1 to 6");
  tool.option(request.samples, "N", "bridges and tunnels tried from each cell");
  tool.option(request.exhaustive, "try every bridge and tunnel from each cell");
  tool.option(request.corridor_cells, "CELLS",
              "seek curves this near the best path without them; 0 seeks everywhere");
  return tool;
}

}  // namespace wend
