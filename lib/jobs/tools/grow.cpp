#include "grow/grow.hpp"

#include "geometry/segment_index.hpp"
#include "graph/tidy.hpp"
#include "grow/linking.hpp"
#include "io/crs.hpp"
#include "io/products.hpp"
#include "read/locations.hpp"
#include "read/terrain.hpp"
#include "read/typed_point.hpp"
#include "tools/made_land.hpp"
#include "tools/requests.hpp"

namespace wend {

namespace {
/// For the options that the request leaves empty.
void suit_real_ground(GrowOptions& options, const JobRun& job, double cell_size) {
  const GrowOptions usual = options_for_real_ground(cell_size);
  for (const auto& [name, value] : {std::pair("density", &GrowOptions::starts_per_km2),
                                    {"step", &GrowOptions::step_m},
                                    {"turn", &GrowOptions::turn_rad},
                                    {"length", &GrowOptions::length_m},
                                    {"max_grade", &GrowOptions::max_grade_percent}})
    job.unless_given(name, options.*value, usual.*value);
  job.unless_given("step", options.step_m, std::min(options.step_m, options.length_m));
  job.unless_given("length", options.length_m,
                   std::clamp(options.length_m, options.step_m, 1000 * options.step_m));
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

Summary run_grow_job(const GrowRequest& request, const JobRun& job) {
  std::vector<std::string> starts = paths_of(request.starts);
  const std::vector<std::string> towns = paths_of(request.towns);
  const bool endless = request.terrain.empty();
  if (endless && request.window.empty())
    throw UsageError("give a terrain, or a `window` on the endless one");
  const Terrain terrain =
      endless ? Terrain{{.crs = local_crs()}} : load_terrain(request.terrain.path());
  const std::string& crs = terrain.frame.crs;
  const Box window =
      request.window.empty() ? terrain.frame.box() : to_window(request.window, terrain);
  if (!endless && window.overlap(terrain.frame.box()).empty())
    refuse_disjoint("`window`", window, crs, terrain.frame.box(), crs);
  job.no_effect(!endless, "relief wavelength octaves sea_level", "on a given terrain");
  job.no_effect(!starts.empty(), "density", "with `starts`");
  job.no_effect(towns.empty(), "town_radius", "without `towns`");
  GrowOptions options{.starts_per_km2 = request.density_per_km2.value(),
                      .step_m = request.step_m.value(),
                      .turn_rad = request.turn_rad.value(),
                      .length_m = request.length_m.value(),
                      .seed = request.land.seed,
                      .max_grade_percent = request.max_grade_percent.value_or(0)};
  if (!endless) suit_real_ground(options, job, terrain.frame.cell_size);

  for (std::string& start : starts) {
    if (endless || towns.empty() || !is_place_name(start)) continue;
    const Point named =
        read_locations("`starts`", {start}, terrain, Placing{request.xy, {}, towns.front()})
            .front()
            .point;
    const Point p = request.xy ? named : Transform(crs, kLonLat)(named);
    start = fmt::format("{},{}", p.x, p.y);
  }
  if (!starts.empty()) options.starts = points_of(starts, crs, request.xy);
  Lines centres;
  for (const Point p : points_of(towns, crs, request.xy)) centres.push_back({p});
  const SegmentIndex index(centres, request.town_radius_m);
  const Land ground = endless ? land_of(noise_of(request.land), request.land.sea_level_m)
                              : land_of(terrain, options.max_grade_percent > 0);
  const Land land{
      ground.height, [&](Point a, Point b) {
        const auto town = index.nearest(b, request.town_radius_m);
        // A road that starts in a town may leave it.
        return ground.passable(a, b) &&
               (!town || (options.starts && distance(b, town->point) >= distance(a, town->point)));
      }};
  Network network = !endless && options.max_grade_percent > 0
                        ? grow_network(terrain, land, window, options)
                        : grow_roads(land, window, options);
  for (Road& road : network.roads) road.max_grade = steepest_step(land, road.line, options.step_m);
  write_layers(request.output, crs,
               {roads_layer(network),
                junctions_layer(network),
                {"area", Shape::kPolygon, {}, {{.polygons = {window.outline()}}}}});
  return Summary()
      .add("roads", network.roads.size())
      .add("junctions", network.nodes.size())
      .add("length_km", length(network.lines()) / 1000)
      .add("joined_share", joined_share(network));
}
}  // namespace

JobParameters parameters_of(GrowRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("grow");
  all.add("terrain", &request.terrain, kRaster);
  all.add("output", &request.output, kNewVector).or_temporary("roads.gpkg");
  all.add("window", &request.window);
  all.add("density", &request.density_per_km2).positive().usually(GrowOptions().starts_per_km2);
  all.add("starts", &request.starts, kPoint);
  all.add("step", &request.step_m).range(0.01, 1e5).usually(GrowOptions().step_m);
  all.add("turn", &request.turn_rad).range(0, 1.5).usually(GrowOptions().turn_rad);
  all.add("length", &request.length_m).positive().usually(GrowOptions().length_m);
  all.add("max_grade", &request.max_grade_percent);
  all.add("towns", &request.towns, kPoint);
  all.add("town_radius", &request.town_radius_m).positive();
  all.add("xy", &request.xy);
  add_parameters(all, request.land);
  return all;
}

Dataset grow_contour_roads(const Context& context, const GrowRequest& request) {
  return run_job(context, request, run_grow_job);
}

}  // namespace wend
