#include "alignment/route.hpp"

#include "common/shared_options.hpp"
#include "common/standard_options.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "map/long_section.hpp"
#include "read/locations.hpp"
#include "read/terrain.hpp"
#include "recognise/contents.hpp"

namespace {
using namespace wend;

/// The point of a location, which may be a line or an area, that is nearest to another.
Point nearest_point(const Location& location, const Frame& frame, Point other) {
  if (location.cells.size() == 1) return location.point;
  return std::ranges::min(frame.line(location.cells), {},
                          [&](Point p) { return distance(p, other); });
}

/// The points that each route passes through. Each of many ends is joined to the nearest at the
/// other end.
Lines read_requests(const Terrain& terrain, const std::string& from,
                    const std::vector<std::string>& via, const std::string& to,
                    const Placing& placing) {
  const auto starts = read_locations("--from", {from}, terrain, placing);
  const auto ends = read_locations("--to", {to}, terrain, placing);
  Line between;
  for (const Location& location : read_locations("--via", via, terrain, placing))
    between.push_back(location.point);
  const bool inwards = ends.size() == 1;
  Lines requests;
  for (const Location& own : inwards ? starts : ends) {
    Line others;
    for (const Location& other : inwards ? ends : starts)
      others.push_back(nearest_point(other, terrain.frame, own.point));
    const Point other =
        std::ranges::min(others, {}, [&](Point p) { return distance(p, own.point); });
    const Point here = nearest_point(own, terrain.frame, other);
    Line& points = requests.emplace_back(between);
    points.insert(points.begin(), inwards ? here : other);
    points.push_back(inwards ? other : here);
  }
  return requests;
}

Summary summarise(const Route& route) {
  const Alignment& road = route.alignment;
  double climb = 0;
  double cut = 0;
  double fill = 0;
  for (std::size_t i = 0; i < road.structures.size(); ++i) {
    climb += std::max(0.0, road.heights[i + 1] - road.heights[i]);
    if (road.structures[i] != Structure::kSurface) continue;
    cut = std::max(cut, road.ground[i] - road.heights[i]);
    fill = std::max(fill, road.heights[i] - road.ground[i]);
  }
  std::vector<Summary> structures;
  double chainage = 0;
  for (const Road& piece : road.pieces()) {
    if (piece.structure != Structure::kSurface)
      structures.push_back(Summary()
                               .add("structure", name_of(piece.structure))
                               .add("from_m", chainage)
                               .add("length_m", length(piece.line)));
    chainage += length(piece.line);
  }
  const CostTerms& cost = route.cost;
  return Summary()
      .add("length_m", chainage)
      .add("climb_m", climb)
      .add("max_grade", road.steepest_percent())
      .add("min_radius_m", route.tightest_radius_m)
      .add("deepest_cut_m", cut)
      .add("highest_fill_m", fill)
      .add("structures", structures)
      .add("cost", cost.total())
      .add("cost_by_term", Summary()
                               .add("length", cost.length)
                               .add("slope", cost.slope)
                               .add("water", cost.water)
                               .add("vegetation", cost.vegetation)
                               .add("curvature", cost.curvature)
                               .add("bridges", cost.bridges)
                               .add("tunnels", cost.tunnels));
}

std::string chainage_rows(int number, const Alignment& road) {
  std::string rows;
  for (std::size_t i = 0; i < road.stations.size(); ++i) {
    const Station& station = road.stations[i];
    const std::size_t stretch = std::min(i, road.structures.size() - 1);
    rows += fmt::format("{},{:.2f},{:.3f},{:.3f},{:.3f},{:.3f},{:.3f},{:.6f},{}\n", number,
                        station.chainage, station.at.x, station.at.y, road.ground[i],
                        road.heights[i], road.grade_percent(stretch), station.curvature,
                        name_of(road.structures[stretch]));
  }
  return rows;
}

/// What the routes so far come to.
struct Results {
  Layer layer{"roads",
              Shape::kLine,
              {{"route", Field::Type::kInteger},
               {"structure"},
               {"length_m", Field::Type::kReal},
               {"max_grade", Field::Type::kReal},
               {"width_m", Field::Type::kReal}}};
  std::string csv = "route,chainage_m,x,y,ground_m,road_m,grade_percent,curvature,structure\n";
  std::vector<Alignment> alignments;
  std::vector<Summary> summaries;

  void add(int number, const Route& route, double width_m) {
    for (const Road& piece : route.alignment.pieces())
      layer.features.push_back({.values = {number, name_of(piece.structure), length(piece.line),
                                           piece.max_grade, width_m},
                                .lines = {piece.line},
                                .heights = piece.heights});
    csv += chainage_rows(number, route.alignment);
    alignments.push_back(route.alignment);
    summaries.push_back(summarise(route).add("route", number));
  }
};
}  // namespace

int main(int argc, char** argv) {
  std::string terrain_path;
  std::string from;
  std::string to;
  std::vector<std::string> via;
  std::string pairs;
  std::string output;
  std::string section;
  std::string csv;
  std::string neighbours = "32";
  Placing placing;
  const bool& xy = placing.in_terrain_crs;
  bool exhaustive = false;
  RouteOptions options;
  Tool tool({"route", "Engineers one road, with curves, bridges and tunnels",
             "wend route terrain.tif --from 1.521,42.507 --to 1.733,42.542 --bridges --tunnels -o "
             "route.gpkg"});
  tool.terrain(terrain_path);
  tool.text(Kind::kPoint, "from", from, "POINT",
            "the start; also a file of points, lines or polygons");
  tool.text(Kind::kPoint, "to", to, "POINT", "the end; also such a file");
  tool.text(Kind::kPoint, "via", via, "POINT", "a point on the way");
  tool.text(Kind::kVector, "pairs", pairs, "FILE",
            "instead, a line layer: one route through each line's vertices");
  tool.text(Kind::kFile, "towns", placing.towns, "FILE", "places whose names may stand for points");
  add_xy_option(tool, placing.in_terrain_crs);
  tool.text(Kind::kNewVector, "output", output, "route.gpkg", "the road's pieces").required();
  tool.group("More outputs");
  tool.text(Kind::kNewFile, "section", section, "FILE.png", "a picture of the long section");
  tool.text(Kind::kNewFile, "csv", csv, "FILE.csv", "a table by chainage");
  tool.group();
  const StandardOptions standard_options(tool, true);
  tool.group("Speed against exactness");
  tool.choice("neighbours", neighbours, {"8", "16", "32", "48", "80", "96"},
              "directions from a cell: Galin's masks for k = 1 to 6");
  tool.number("samples", options.samples, "N", "bridges and tunnels tried from each cell")
      .range(1, 1e6);
  tool.flag("exhaustive", exhaustive, "try every bridge and tunnel from each cell");
  tool.number("corridor", options.leg.corridor, "CELLS",
              "seek curves this near the best path without them; 0 seeks everywhere")
      .range(0, 1e4);
  return tool.run(argc, argv, [&] {
    if (pairs.empty() ? from.empty() || to.empty() : !from.empty() || !to.empty() || !via.empty())
      throw UsageError("give --from and --to, or --pairs");
    standard_options.note_idle(tool);
    tool.no_effect(!pairs.empty(), "towns", "with --pairs");
    const RoadStandard standard = standard_options.standard();
    const Terrain terrain = load_terrain(terrain_path, kRouteFootprint);
    const Transform to_user(terrain.frame.crs, xy ? terrain.frame.crs : kLonLat);
    options.describe = [&](Point p) {
      return fmt::format("{0:.{2}f},{1:.{2}f}", to_user(p).x, to_user(p).y, xy ? 0 : 5);
    };
    options.mask = Neighbourhood::named(neighbours).radius;
    if (exhaustive) options.samples = 0;
    const Lines requests =
        pairs.empty()
            ? read_requests(terrain, from, via, to, placing)
            : layer_for(pairs, {terrain.frame.crs, terrain.frame.box()}, Role::kRoads,
                        {.shapes = {Shape::kLine}, .own_vertices = true, .keep_rows = true})
                  .lines();
    const bool single = pairs.empty() && requests.size() == 1;
    Results results;

    Progress progress("routing", requests.size());
    for (int number = 1; number <= std::ssize(requests); ++number, progress.advance()) {
      const auto [route, failure] = plan_route(terrain, standard, requests[number - 1], options);
      if (route)
        results.add(number, *route, standard.width_m);
      else if (single)
        throw Error("no route: {}", failure);
      else
        note("no route for pair {}: {}", number, failure);
    }
    if (results.summaries.empty())
      throw Error("no pair of {} has a route", pairs.empty() ? "--from and --to" : pairs);
    write_layers(output, terrain.frame.crs, {results.layer});
    if (!csv.empty()) write_file(csv, results.csv);
    if (!section.empty()) write_file(section, draw_long_sections(results.alignments));
    return single ? results.summaries.front()
                  : Summary()
                        .add("routes", results.summaries)
                        .add("failed", requests.size() - results.summaries.size());
  });
}
