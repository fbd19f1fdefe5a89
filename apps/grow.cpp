#include "grow/grow.hpp"

#include "common/noise_options.hpp"
#include "common/shared_options.hpp"
#include "geometry/segment_index.hpp"
#include "graph/tidy.hpp"
#include "grow/linking.hpp"
#include "io/crs.hpp"
#include "io/products.hpp"
#include "read/locations.hpp"
#include "read/terrain.hpp"

namespace {
using namespace wend;

/// For the options that were not typed.
void suit_real_ground(GrowOptions& options, const Tool& tool, double cell_size) {
  const GrowOptions usual = options_for_real_ground(cell_size);
  for (const auto& [name, value] : {std::pair("density", &GrowOptions::starts_per_km2),
                                    {"step", &GrowOptions::step_m},
                                    {"turn", &GrowOptions::turn_rad},
                                    {"length", &GrowOptions::length_m},
                                    {"max-grade", &GrowOptions::max_grade_percent}})
    if (!tool.given(name)) options.*value = usual.*value;
  if (!tool.given("step")) options.step_m = std::min(options.step_m, options.length_m);
  if (!tool.given("length"))
    options.length_m = std::clamp(options.length_m, options.step_m, 1000 * options.step_m);
}

/// With a limit on the grade, narrow rivers are bridged.
Land land_of(const Terrain& terrain, bool limited) {
  return {[&terrain](Point p) { return terrain.height_at(p); },
          [&terrain, limited](Point a, Point b) {
            return terrain.frame.clear(a, b, [&](Cell c) {
              return limited ? terrain.open(c) && wide_depth(terrain, c) == 0
                             : terrain.dry(c) && terrain.river.get(c, 0) == 0;
            });
          }};
}

Land land_of(const Fbm& noise, std::optional<double> sea_level_m) {
  return {noise,
          [=](Point /*from*/, Point to) { return !sea_level_m || noise(to) >= *sea_level_m; }};
}

/// The share of the length that is in the largest connected part.
double joined_share(const Network& network) {
  const std::vector<double> lengths = part_lengths(network);
  return lengths.empty() ? 0 : std::ranges::max(lengths) / length(network.lines());
}

/// The points of POINTs and files, wherever they are: a start outside the window still matters.
Line points_of(const std::vector<std::string>& texts, const std::string& crs, bool xy) {
  Line points;
  for (const std::string& text : texts)
    for (const Feature& feature : read_features(text, {crs}, xy).features) {
      points.insert(points.end(), feature.points.begin(), feature.points.end());
      if (!feature.polygons.empty()) points.push_back(bounds(feature.polygons).centre());
    }
  std::erase_if(points, [](Point p) { return !std::isfinite(p.x); });
  return points;
}
}  // namespace

int main(int argc, char** argv) {
  std::string terrain_path;
  std::string output;
  std::string window_text;
  std::vector<std::string> starts;
  std::vector<std::string> towns;
  double town_radius_m = 100;
  bool xy = false;
  Fbm noise;
  std::optional<double> sea_level_m;
  GrowOptions options;
  Tool tool({"grow", "Grows roads along the contours, the same in any window",
             "wend grow --window 0,0,3000,2000 --sea-level 100 -o roads.gpkg"});
  tool.text(Kind::kRaster, "terrain", terrain_path, "[TERRAIN]",
            "a terrain or a plain DEM; wend synth's endless one if not given")
      .positional = true;
  tool.text(Kind::kNewVector, "output", output, "roads.gpkg", "the roads and their junctions")
      .required();
  tool.text(Kind::kText, "window", window_text, "XMIN,YMIN,XMAX,YMAX",
            "the part to write, in the terrain's CRS");
  tool.number("density", options.starts_per_km2, "N",
              "starts in each square kilometre; like the growing, suited to a given terrain if not "
              "given")
      .positive();
  tool.text(Kind::kPoint, "starts", starts, "POINT|FILE", "instead, start here");
  tool.group("Growing");
  tool.number("step", options.step_m, "M", "length of a step").range(0.01, 1e5);
  tool.number("turn", options.turn_rad, "RADIANS",
              "how far a step may turn; five times that where the grade limit forces it")
      .range(0, 1.5);
  tool.number("length", options.length_m, "M", "of the longest road").positive();
  tool.number("max-grade", options.max_grade_percent, "PERCENT",
              "roads stop where they would be steeper; 0 for no limit, and 12 on a given terrain");
  tool.text(Kind::kPoint, "towns", towns, "POINT|FILE", "roads stop at these towns");
  tool.number("town-radius", town_radius_m, "M", "this far from their centres").positive();
  add_xy_option(tool, xy);
  tool.group("The endless terrain");
  add_noise_options(tool, noise, sea_level_m);
  return tool.run(argc, argv, [&] {
    const bool endless = terrain_path.empty();
    if (endless && window_text.empty())
      throw UsageError("give a terrain, or a --window on the endless one");
    const Terrain terrain = endless ? Terrain{{.crs = local_crs()}} : load_terrain(terrain_path);
    const std::string& crs = terrain.frame.crs;
    const Box window =
        window_text.empty() ? terrain.frame.box() : to_box(window_text, "XMIN,YMIN,XMAX,YMAX");
    if (!endless && window.overlap(terrain.frame.box()).empty())
      refuse_disjoint("--window", window, crs, terrain.frame.box(), crs);
    tool.no_effect(!endless, "relief wavelength octaves sea-level", "on a given terrain");
    tool.no_effect(!starts.empty(), "density", "with --starts");
    tool.no_effect(towns.empty(), "town-radius", "without --towns");
    if (!endless) suit_real_ground(options, tool, terrain.frame.cell_size);
    options.seed = noise.seed;
    for (std::string& start : starts) {
      if (endless || towns.empty() || !is_place_name(start)) continue;
      const Point named =
          read_locations("--starts", {start}, terrain, Placing{xy, {}, towns.front()})
              .front()
              .point;
      const Point p = xy ? named : Transform(crs, kLonLat)(named);
      start = fmt::format("{},{}", p.x, p.y);
    }
    if (!starts.empty()) options.starts = points_of(starts, crs, xy);
    Lines centres;
    for (const Point p : points_of(towns, crs, xy)) centres.push_back({p});
    const SegmentIndex index(centres, town_radius_m);
    const Land ground =
        endless ? land_of(noise, sea_level_m) : land_of(terrain, options.max_grade_percent > 0);
    const Land land{ground.height, [&](Point a, Point b) {
                      const auto town = index.nearest(b, town_radius_m);
                      // A road that starts in a town may leave it.
                      return ground.passable(a, b) &&
                             (!town || (options.starts &&
                                        distance(b, town->point) >= distance(a, town->point)));
                    }};
    Network network = !endless && options.max_grade_percent > 0
                          ? grow_network(terrain, land, window, options)
                          : grow_roads(land, window, options);
    for (Road& road : network.roads)
      road.max_grade = steepest_step(land, road.line, options.step_m);
    write_layers(output, crs,
                 {roads_layer(network),
                  junctions_layer(network),
                  {"area", Shape::kPolygon, {}, {{.polygons = {window.outline()}}}}});
    return Summary()
        .add("roads", network.roads.size())
        .add("junctions", network.nodes.size())
        .add("length_km", length(network.lines()) / 1000)
        .add("joined_share", joined_share(network));
  });
}
